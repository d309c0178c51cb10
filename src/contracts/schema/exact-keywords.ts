import { identical } from "../../assertions/compare/equal";
import { approximate, compareExactly, isWrittenWhole, shortestForm } from "../../json/numbers";
import { showJson } from "../../json/print";
import { isContainer, isNumber, isObject, type Json, type JsonNumber } from "../../json/value";
import type { Place } from "../place";
import type { Draft } from "./drafts";

/** A keyword that Ajv would judge on rounded numbers. It returns what is wrong, if anything. */
export interface ExactKeyword {
  place: Place;
  problemWith(value: Json): string | false;
}

/** Equal values have one fingerprint, whatever their key order or spelling. */
function fingerprint(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (isObject(value))
    return `{${Array.from(value, ([key, child]) => `${JSON.stringify(key)}:${fingerprint(child)}`)
      .sort()
      .join()}}`;
  return isNumber(value) ? shortestForm(value) : JSON.stringify(value);
}

function oneOf(place: Place, allowed: Json[]): ExactKeyword {
  const equals = (a: Json, b: Json): boolean =>
    isContainer(a) || isContainer(b) ? fingerprint(a) === fingerprint(b) : identical(a, b);
  const wanted = (): string =>
    allowed.length === 1 ? showJson(allowed[0] ?? null) : `one of ${showJson(allowed)}`;
  return {
    place,
    problemWith: (value) =>
      !allowed.some((each) => equals(each, value)) &&
      `expected ${wanted()}, received ${showJson(value)}`,
  };
}

function onNumbers(
  place: Place,
  wanted: string,
  holds: (value: JsonNumber) => boolean,
): ExactKeyword {
  return {
    place,
    problemWith: (value) =>
      isNumber(value) && !holds(value) && `expected ${wanted}, received ${showJson(value)}`,
  };
}

function asDecimal(value: JsonNumber): [digits: bigint, exponent: number] {
  const [, whole = "0", fraction = "", exponent = "0"] =
    /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(shortestForm(value)) ?? [];
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

// In floats, 0.07 is no multiple of 0.01.
function isMultiple(value: JsonNumber, divisor: JsonNumber): boolean {
  const [[a, aExponent], [b, bExponent]] = [asDecimal(value), asDecimal(divisor)];
  const lowest = Math.min(aExponent, bExponent);
  return (a * 10n ** BigInt(aExponent - lowest)) % (b * 10n ** BigInt(bExponent - lowest)) === 0n;
}

function firstRepeat(value: Json): string | false {
  const seen = new Map<string, number>();
  for (const [index, item] of Array.isArray(value) ? value.entries() : []) {
    const key = fingerprint(item);
    if (seen.has(key)) return `expected unique items, but [${index}] repeats [${seen.get(key)}]`;
    seen.set(key, index);
  }
  return false;
}

const LIMITS = [
  ["minimum", "exclusiveMinimum", 1, "at least", "more than"],
  ["maximum", "exclusiveMaximum", -1, "at most", "less than"],
] as const;

/** `read` gives a keyword's place if it is there and its value has the right shape. */
export function exactKeywords(
  schema: Place,
  draft: Draft,
  read: (keyword: string, wanted: string, fits: (value: Json) => boolean) => Place | undefined,
): ExactKeyword[] {
  const keywords: ExactKeyword[] = [];
  const allowed = read("enum", "a list", Array.isArray);
  if (allowed) keywords.push(oneOf(allowed, allowed.value as Json[]));
  const constant = draft.version >= 6 && schema.at("const");
  if (constant) keywords.push(oneOf(constant, [constant.value]));

  for (const [inclusiveName, exclusiveName, sign, inclusiveWords, exclusiveWords] of LIMITS) {
    const flagOrLimit = read(
      exclusiveName,
      "a number or a boolean",
      (value) => isNumber(value) || typeof value === "boolean",
    );
    for (const place of [read(inclusiveName, "a number", isNumber), flagOrLimit]) {
      const limit = place?.value;
      if (!place || !isNumber(limit)) continue;
      const exclusive = place === flagOrLimit || flagOrLimit?.value === true;
      const wanted = `${exclusive ? exclusiveWords : inclusiveWords} ${String(limit)}`;
      keywords.push(
        onNumbers(
          place,
          wanted,
          (value) => compareExactly(value, limit) * sign >= Number(exclusive),
        ),
      );
    }
  }

  for (const name of draft.draft3 ? ["multipleOf", "divisibleBy"] : ["multipleOf"]) {
    const place = read(
      name,
      "a number above 0",
      (value) => isNumber(value) && approximate(value) > 0 && approximate(value) < Infinity,
    );
    const divisor = place?.value as JsonNumber;
    if (place)
      keywords.push(
        onNumbers(place, `a multiple of ${String(divisor)}`, (value) => isMultiple(value, divisor)),
      );
  }

  const unique = schema.at("uniqueItems");
  if (unique?.value === true) keywords.push({ place: unique, problemWith: firstRepeat });
  return keywords;
}

/** Behatch's validator sees `2.0` as PHP does: a float. Other fractions are left to Ajv. */
export function writtenAsInteger(type: Place): ExactKeyword {
  return onNumbers(
    type,
    "an integer",
    (value) => isWrittenWhole(value) || !Number.isInteger(approximate(value)),
  );
}
