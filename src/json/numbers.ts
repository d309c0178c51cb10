import { isNumber, SpelledNumber, type Json, type JsonNumber } from "./value";

const INT64_LIMIT = 2n ** 63n;
const NUMERIC_TEXT = /^[ \t\n\r\v\f]*([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)[ \t\n\r\v\f]*$/i;

export const approximate = (value: JsonNumber): number =>
  typeof value === "number" ? value : Number(value.text);

/** Whether it is written without a fraction or an exponent. */
export function isWrittenWhole(value: JsonNumber): boolean {
  return typeof value === "number" ? Number.isInteger(value) : /^[-+]?\d+$/.test(value.text);
}

/** Whether PHP reads it as an integer, and not as a float. */
export function isInt64(value: JsonNumber): boolean {
  if (!isWrittenWhole(value)) return false;
  if (typeof value === "number") return true;
  const integer = BigInt(value.text);
  return integer >= -INT64_LIMIT && integer < INT64_LIMIT;
}

function compare(a: JsonNumber, b: JsonNumber, isExact: (value: JsonNumber) => boolean): number {
  const exact = (typeof a !== "number" || typeof b !== "number") && isExact(a) && isExact(b);
  const [left, right] = exact
    ? [BigInt(String(a)), BigInt(String(b))]
    : [approximate(a), approximate(b)];
  return Number(left > right) - Number(left < right);
}

/** Integers are exact at any size. */
export const compareExactly = (a: JsonNumber, b: JsonNumber): number =>
  compare(a, b, isWrittenWhole);

/** Integers are exact up to 64 bits, and floats beyond. */
export const compareAsPhp = (a: JsonNumber, b: JsonNumber): number => compare(a, b, isInt64);

/** The value of a number, or of a text that PHP calls numeric. */
export function numericValue(value: Json): JsonNumber | undefined {
  if (isNumber(value)) return value;
  const digits = typeof value === "string" ? NUMERIC_TEXT.exec(value)?.[1] : undefined;
  return digits === undefined ? undefined : new SpelledNumber(digits);
}

/** The shortest decimal form: `2.50` is `2.5`, and integers keep every digit. */
export function shortestForm(value: JsonNumber): string {
  return String(isWrittenWhole(value) ? BigInt(String(value)) : approximate(value));
}
