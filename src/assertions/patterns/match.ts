import { Failure } from "../../errors/failure";
import { isEmptyContainer, isObject, type Json, type JsonObject } from "../../json/value";
import { count } from "../../text/words";
import { docStringJson } from "../body";
import { comparisonVerdict, Findings } from "../compare/findings";
import type { JsonNode } from "../nodes";
import type { Verdict } from "../verdict";
import { compileExpression } from "./expression";
import { checkChild, plainValue, type Pattern } from "./pattern";
import { quoteBarePatterns } from "./syntax";

const ANY_KEY = "@*@";
const MORE_ITEMS = "@...@";
const PREVIOUS = "@array_previous@";
const PREVIOUS_FOR_THE_REST = "@array_previous_repeat@";

const ANYTHING: Pattern = { check: () => undefined, optional: true };

function compile(written: Json): Pattern {
  if (typeof written === "string") return compileExpression(written, compile);
  if (Array.isArray(written)) return compileList(written);
  return isObject(written) ? compileObject(written) : plainValue(written);
}

/** PHP reads `{}` and `[]` as the same empty array. */
const asObject = (value: Json): Json => (isEmptyContainer(value) ? new Map() : value);
const asList = (value: Json): Json => (isEmptyContainer(value) ? [] : value);

function compileObject(written: JsonObject): Pattern {
  const entries = new Map<string, Pattern>();
  for (const [key, child] of written)
    entries.set(key, child === MORE_ITEMS ? ANYTHING : compile(child));
  const others = entries.get(ANY_KEY);
  entries.delete(ANY_KEY);
  return {
    check(value, findings) {
      const actual = asObject(value);
      if (!isObject(actual)) return findings.mismatch(written, actual);
      for (const [key, child] of actual) {
        const pattern = entries.get(key) ?? others;
        if (pattern) checkChild(pattern, key, child, findings);
        else findings.unexpected(key, child);
      }
      for (const [key, { optional }] of entries) {
        if (optional || actual.has(key)) continue;
        findings.enter(key);
        findings.missingFrom(value);
        findings.leave();
      }
    },
  };
}

/** The patterns for a list's positions, and the one for all further items if it may have more. */
function compileItems(written: Json[]): { items: Pattern[]; rest?: Pattern } {
  const items: Pattern[] = [];
  const previous = (marker: string): Pattern => {
    const pattern = items.at(-1);
    if (!pattern) throw new Failure(`The pattern is invalid: ${marker} needs an item before it.`);
    return pattern;
  };
  for (const [index, item] of written.entries()) {
    if (item !== MORE_ITEMS && item !== PREVIOUS_FOR_THE_REST) {
      items.push(item === PREVIOUS ? previous(item) : compile(item));
      continue;
    }
    if (index < written.length - 1)
      throw new Failure(`The pattern is invalid: ${item} must be the last item of its list.`);
    return { items, rest: item === MORE_ITEMS ? ANYTHING : previous(item) };
  }
  return { items };
}

function compileList(written: Json[]): Pattern {
  const { items, rest } = compileItems(written);
  const least = items.findLastIndex(({ optional }) => !optional) + 1;
  const most = rest ? Infinity : items.length;
  const wanted = (bound: string, limit: number): string =>
    (least < most ? `${bound} ` : "") + count(limit, "item");
  return {
    check(value, findings) {
      const actual = asList(value);
      if (!Array.isArray(actual)) return findings.mismatch(written, actual);
      if (actual.length < least) findings.wrongLength(wanted("at least", least), actual);
      if (actual.length > most) findings.wrongLength(wanted("at most", most), actual);
      for (const [index, item] of actual.entries()) {
        const pattern = items[index] ?? rest;
        if (pattern) checkChild(pattern, index, item, findings);
      }
    },
  };
}

/** Compares a value with a document of php-matcher's patterns. A malformed one always fails. */
export function matchesPattern({ name, value }: JsonNode, docString: string): Verdict {
  const written = docStringJson(quoteBarePatterns(docString));
  const findings = new Findings();
  compile(written).check(value, findings);
  return comparisonVerdict(name, "match", written, findings.differences);
}
