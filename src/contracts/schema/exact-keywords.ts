// The keywords that Ajv would judge on rounded numbers.
import { fingerprint } from "../../assertions/compare/fingerprint";
import { approximate, compareDecimals, decimalOf, isWrittenWhole } from "../../json/numbers";
import { showJson } from "../../json/print";
import { isNumber, numberFrom, type Json, type JsonNumber } from "../../json/value";
import type { Place } from "../place";
import type { Draft } from "./drafts";
import { NUMBER, type Keywords, type Shape } from "./keywords";
import type { OwnKeyword } from "./visit";

const FLAG_OR_NUMBER: Shape = [
  "a number or a boolean",
  (value) => isNumber(value) || typeof value === "boolean",
];
const DIVISOR: Shape = [
  "a number above 0",
  (value) => isNumber(value) && decimalOf(value).sign > 0,
];

/** Behatch's validator reads a fraction as a float. */
function asRead<Value extends Json>(value: Value, { asBehatch }: Draft): Value | number {
  if (!asBehatch || !isNumber(value) || isWrittenWhole(value)) return value;
  return Number.isFinite(approximate(value)) ? approximate(value) : value;
}

/** The size of a number as `whole` × 10^`power`, where `whole` ends in no zero. */
function scaled(value: JsonNumber): { whole: bigint; power: bigint } {
  const { digits, exponent } = decimalOf(value);
  return { whole: BigInt(digits), power: exponent - BigInt(digits.length) };
}

const isInteger = (value: JsonNumber): boolean => scaled(value).power >= 0n;

// In floats, 0.07 is no multiple of 0.01.
function isMultiple(value: JsonNumber, divisor: JsonNumber): boolean {
  const [a, b] = [scaled(value), scaled(divisor)];
  if (a.power < b.power) return a.whole === 0n;
  // 1e999999999 cannot be written out, and needs no more tens than the divisor has twos or fives.
  const tens = Math.min(Number(a.power - b.power), 4 * String(b.whole).length);
  return (a.whole * 10n ** BigInt(tens)) % b.whole === 0n;
}

function expecting(
  place: Place,
  wanted: () => string,
  holds: (value: Json) => boolean,
): OwnKeyword {
  return ({ value }) => {
    if (holds(value)) return [];
    const message = (): string => `expected ${wanted()}, received ${showJson(value)}`;
    return [{ pointer: "", place, message }];
  };
}

function onNumbers(place: Place, wanted: string, holds: (value: JsonNumber) => boolean) {
  return expecting(
    place,
    () => wanted,
    (value) => !isNumber(value) || holds(value),
  );
}

function allowedValues(keywords: Keywords): OwnKeyword[] {
  const { schema, draft } = keywords;
  const oneOf = (place: Place, allowed: Json[]): OwnKeyword => {
    const fingerprints = new Set(allowed.map((value) => fingerprint(asRead(value, draft))));
    const wanted = (): string =>
      allowed.length === 1 ? showJson(allowed[0] ?? null) : `one of ${showJson(allowed)}`;
    return expecting(place, wanted, (value) => fingerprints.has(fingerprint(asRead(value, draft))));
  };
  const list = keywords.read("enum", ["a list", Array.isArray]);
  const constant = draft.version >= 6 ? schema.at("const") : undefined;
  return [
    ...(list ? [oneOf(list, list.value as Json[])] : []),
    ...(constant ? [oneOf(constant, [constant.value])] : []),
  ];
}

const BOUNDS = [
  { names: ["minimum", "exclusiveMinimum"], sign: 1, words: ["at least", "more than"] },
  { names: ["maximum", "exclusiveMaximum"], sign: -1, words: ["at most", "less than"] },
] as const;

function limits(keywords: Keywords, { names, sign, words }: (typeof BOUNDS)[number]): OwnKeyword[] {
  const { draft } = keywords;
  const inclusive = keywords.read(names[0], NUMBER);
  // Up to draft 4 it is a flag on the other keyword.
  const exclusive = keywords.read(names[1], FLAG_OR_NUMBER);
  return [inclusive, exclusive].flatMap((place) => {
    if (!place || !isNumber(place.value)) return [];
    const limit = asRead(place.value, draft);
    const isExclusive = place === exclusive || exclusive?.value === true;
    return onNumbers(place, `${words[isExclusive ? 1 : 0]} ${String(place.value)}`, (value) => {
      const margin = sign * compareDecimals(asRead(value, draft), limit);
      return isExclusive ? margin > 0 : margin >= 0;
    });
  });
}

function multiples(keywords: Keywords): OwnKeyword[] {
  const { draft } = keywords;
  return (draft.draft3 ? ["multipleOf", "divisibleBy"] : ["multipleOf"]).flatMap((name) => {
    const place = keywords.read(name, DIVISOR);
    if (!place) return [];
    const divisor = place.value as JsonNumber;
    return onNumbers(place, `a multiple of ${String(place.value)}`, (value) =>
      isMultiple(asRead(value, draft), divisor),
    );
  });
}

function uniqueItems(place: Place, draft: Draft): OwnKeyword {
  return ({ value }) => {
    const seen = new Map<string, number>();
    for (const [index, item] of Array.isArray(value) ? value.entries() : []) {
      const key = fingerprint(asRead(item, draft));
      const first = seen.get(key);
      const message = (): string => `expected unique items, but [${index}] repeats [${first}]`;
      if (first !== undefined) return [{ pointer: "", place, message }];
      seen.set(key, index);
    }
    return [];
  };
}

export function exactKeywords(keywords: Keywords): OwnKeyword[] {
  const unique = keywords.schema.at("uniqueItems");
  return [
    ...allowedValues(keywords),
    ...BOUNDS.flatMap((bound) => limits(keywords, bound)),
    ...multiples(keywords),
    ...(unique?.value === true ? [uniqueItems(unique, keywords.draft)] : []),
  ];
}

/** Refuses what only looks whole once it is rounded. Other fractions are left to Ajv. */
export function exactInteger(type: Place, { asBehatch }: Draft): OwnKeyword {
  return onNumbers(type, "an integer", (value) => {
    if (typeof value === "number" || isWrittenWhole(value)) return true;
    if (!Number.isInteger(approximate(value))) return true;
    // PHP reads 2.0 as a float.
    return !asBehatch && isInteger(value);
  });
}

/** OpenAPI's `int32` and `int64`. */
export function integerFormat(format: Place, bits: number): OwnKeyword {
  const half = 2n ** BigInt(bits - 1);
  const limit = Number(half);
  const [lowest, beyond] = [numberFrom(String(-half)), numberFrom(String(half))];
  return onNumbers(format, `an integer of the format "int${bits}"`, (value) => {
    if (typeof value === "number")
      return Number.isInteger(value) && -limit <= value && value < limit;
    const isInRange = compareDecimals(value, lowest) >= 0 && compareDecimals(value, beyond) < 0;
    return isInteger(value) && isInRange;
  });
}
