import { isNumber, numberFrom, SpelledNumber, type Json, type JsonNumber } from "./value";

const INT64_LIMIT = 2n ** 63n;
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i;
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

/** -1, 0 or 1. */
export function order<T extends number | bigint | string>(a: T, b: T): number {
  return Number(a > b) - Number(a < b);
}

function compare(a: JsonNumber, b: JsonNumber, isExact: (value: JsonNumber) => boolean): number {
  const exact = (typeof a !== "number" || typeof b !== "number") && isExact(a) && isExact(b);
  const [left, right] = exact
    ? [BigInt(String(a)), BigInt(String(b))]
    : [approximate(a), approximate(b)];
  return order(left, right);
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

/** The number that a string spells in JSON's own syntax. */
export function parseNumber(text: string): JsonNumber | undefined {
  return JSON_NUMBER.test(text) ? numberFrom(text) : undefined;
}

/** The value is `sign` × 0.`digits` × 10^`exponent`, and no other decimal has that value. */
export function decimalOf(value: JsonNumber): { sign: number; digits: string; exponent: bigint } {
  const [, minus, whole = "", fraction = "", power = "0"] =
    /^(?:(-)|\+)?(\d*)\.?(\d*)(?:e(.+))?$/i.exec(String(value)) ?? [];
  const written = whole + fraction;
  const start = written.search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: "", exponent: 0n };
  return {
    sign: minus ? -1 : 1,
    digits: written.slice(start, written.search(/[1-9]0*$/) + 1),
    exponent: BigInt(power) + BigInt(whole.length - start),
  };
}

/** Exact for any number of digits, before or after the point. */
export function compareDecimals(a: JsonNumber, b: JsonNumber): number {
  if (typeof a === "number" && typeof b === "number") return order(a, b);
  const [left, right] = [decimalOf(a), decimalOf(b)];
  if (left.sign !== right.sign) return order(left.sign, right.sign);
  const [first, second] = left.sign < 0 ? [right, left] : [left, right];
  return order(first.exponent, second.exponent) || order(first.digits, second.digits);
}
