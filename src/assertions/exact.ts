import { compareDecimals, decimalOf, parseNumber } from "../json/numbers";
import { isContainer, isNumber, sizeOf, type Json, type JsonNumber } from "../json/value";
import { readCharacterPattern } from "../pcre/pattern";
import type { ValueRules } from "./value-rules";

function equals(value: Json, text: string): boolean {
  if (!isNumber(value)) return !isContainer(value) && String(value) === text;
  const number = parseNumber(text);
  return number !== undefined && compareDecimals(value, number) === 0;
}

function isInteger(value: JsonNumber): boolean {
  const { digits, exponent } = decimalOf(value);
  return digits.length <= exponent;
}

/** No value passes for one of another type. */
export const EXACT_VALUES: ValueRules = {
  equals,
  // As the word "null", a missing name would match /^\w+$/.
  asText: (value) => (value === null ? undefined : String(value)),
  asNumber: (value) => (isNumber(value) ? value : undefined),
  sizeOf: (value) => (isContainer(value) ? sizeOf(value) : undefined),
  isInteger,
  compareNumbers: compareDecimals,
  readPattern: readCharacterPattern,
};
