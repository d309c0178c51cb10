import {
  approximate,
  compareAsPhp,
  isInt64,
  isWrittenWhole,
  numericValue,
  shortestForm,
} from "../json/numbers";
import {
  isContainer,
  isNumber,
  sizeOf,
  type Json,
  type JsonNumber,
  type JsonScalar,
} from "../json/value";
import { readPattern } from "../pcre/pattern";
import type { ValueRules } from "./value-rules";

/** Whether both are numbers or numeric strings, of one value. */
export function sameNumericValue(a: Json, b: Json): boolean {
  const [left, right] = [numericValue(a), numericValue(b)];
  if (left === undefined || right === undefined) return false;
  // PHP compares two strings as strings where floats would lose their difference, as with long ids
  // or "1e999".
  const overflows = (value: JsonNumber): boolean =>
    (isWrittenWhole(value) && !isInt64(value)) || !Number.isFinite(approximate(value));
  if (typeof a === "string" && typeof b === "string" && overflows(left) && overflows(right))
    return a === b;
  return compareAsPhp(left, right) === 0;
}

/** PHP 8's `==` against a string, except that a boolean equals its own name. */
function looselyEquals(value: Json, text: string): boolean {
  if (typeof value === "boolean") return value !== ["", "0", "false"].includes(text);
  if (value === null) return text === "" || text === "0";
  return value === text || sameNumericValue(value, text);
}

/** A scalar as PHP writes it into a string. */
function asPhpText(value: JsonScalar): string {
  if (isNumber(value)) return shortestForm(value);
  if (typeof value === "string") return value;
  return value ? "1" : "";
}

function isTruthy(value: JsonScalar): boolean {
  return isNumber(value) ? approximate(value) !== 0 : Boolean(value) && value !== "0";
}

/** PHPUnit's `assertEquals` on two scalars. */
export function phpUnitEquals(a: JsonScalar, b: JsonScalar): boolean {
  if (typeof a === "string" && typeof b === "string") return a === b;
  if (typeof a === "boolean" || typeof b === "boolean") return isTruthy(a) === isTruthy(b);
  if (a === null || b === null) return [a, b].every((value) => value !== "0" && !isTruthy(value));
  return sameNumericValue(a, b);
}

/** `json_encode` writes a whole float below 1e15 as an integer. */
function isInteger(value: JsonNumber): boolean {
  if (isWrittenWhole(value)) return isInt64(value);
  return Number.isInteger(approximate(value)) && Math.abs(approximate(value)) < 1e15;
}

/** PHP's conversions. */
export const PHP_VALUES: ValueRules = {
  equals: looselyEquals,
  asText: asPhpText,
  asNumber: numericValue,
  sizeOf: (value) => (isContainer(value) ? sizeOf(value) : Number(value !== null)),
  isInteger,
  compareNumbers: compareAsPhp,
  readPattern,
};
