import { Failure } from "../errors/failure";
import { findNode } from "../json/json-path";
import { compareDecimals, parseNumber } from "../json/numbers";
import { showJson } from "../json/print";
import { isNumber, kindOf, type Json, type JsonNumber } from "../json/value";
import { count, quote } from "../text/words";
import { compareInstants, isoInstant } from "./dates";
import { nodeClaim, wrongKind, type JsonNode } from "./nodes";
import { claim, type Verdict } from "./verdict";

/** -1, 0 or 1: the node against a number or a date that a step names. */
function compareWith(node: JsonNode, written: string): number {
  const { value } = node;
  const number = parseNumber(written);
  if (number !== undefined) {
    if (!isNumber(value)) throw wrongKind(node, "a number");
    return compareDecimals(value, number);
  }
  const limit = isoInstant(written);
  if (!limit) throw new Failure(`${quote(written)} is neither a number nor an ISO 8601 date.`);
  const instant = typeof value === "string" && isoInstant(value);
  if (!instant) throw wrongKind(node, "an ISO 8601 date");
  return compareInstants(instant, limit);
}

export function nodeIsGreater(node: JsonNode, written: string): Verdict {
  return nodeClaim(node, compareWith(node, written) > 0, `be greater than ${written}`);
}

export function nodeIsLess(node: JsonNode, written: string): Verdict {
  return nodeClaim(node, compareWith(node, written) < 0, `be less than ${written}`);
}

export interface SortOrder {
  /** A node path inside each item. Without one, the items themselves are compared. */
  key?: string;
  descending?: boolean;
}

type Sortable = string | JsonNumber;

function compareSortables(a: Sortable, b: Sortable): number {
  if (isNumber(a)) return compareDecimals(a, b as JsonNumber);
  // UTF-8 has the order of the code points, and JavaScript's UTF-16 does not.
  return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
}

/** What the list is sorted by: all numbers or all strings. */
function sortablesOf(
  list: Json[],
  key: string | undefined,
  fail: (fact: string) => never,
): Sortable[] {
  if (list.length < 2) fail(`it has ${count(list.length, "item")}, which shows no order`);
  const values = list.map((item, index) => {
    if (key === undefined) return item;
    const lookup = findNode(item, key);
    return lookup.found ? lookup.value : fail(`[${index}] has no such key (${lookup.reason})`);
  });
  const first = values[0] as Json;
  return values.map((value, index): Sortable => {
    if (typeof value !== "string" && !isNumber(value))
      fail(`[${index}] has ${showJson(value)}, which is neither a number nor a string`);
    if (kindOf(value) !== kindOf(first))
      fail(`[0] has ${kindOf(first)} and [${index}] has ${kindOf(value)}`);
    return value;
  });
}

/** Equal neighbours are in order. */
export function nodeIsSorted(node: JsonNode, { key, descending }: SortOrder): Verdict {
  if (!Array.isArray(node.value)) throw wrongKind(node, "a list");
  const by = key === undefined ? "" : ` by ${quote(key)}`;
  const predicate = `be sorted${by}${descending ? " descending" : ""}`;
  const values = sortablesOf(node.value, key, (fact) => {
    throw new Failure(`Expected ${node.name} to ${predicate}, but ${fact}.`);
  });
  const wrongWay = descending ? -1 : 1;
  const at = (index: number): Sortable => values[index] as Sortable;
  const index = values.slice(1).findIndex((next, i) => compareSortables(at(i), next) === wrongWay);
  return claim(index < 0, () => [
    node.name,
    predicate,
    index < 0
      ? "it is"
      : `${showJson(at(index))} at [${index}] comes before ${showJson(at(index + 1))}`,
  ]);
}
