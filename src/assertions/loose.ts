import {
  approximate,
  compareAsPhp,
  isInt64,
  isWrittenWhole,
  numericValue,
  shortestForm,
} from "../json/numbers";
import { isNumber, type Json, type JsonScalar } from "../json/value";

/** Whether both are numbers or numeric texts, of one value. */
export function sameNumericValue(a: Json, b: Json): boolean {
  const [left, right] = [numericValue(a), numericValue(b)];
  if (left === undefined || right === undefined) return false;
  // PHP compares two texts as texts where floats would lose their difference, as with long ids or
  // "1e999".
  const overflows = (value: typeof left): boolean =>
    (isWrittenWhole(value) && !isInt64(value)) || !Number.isFinite(approximate(value));
  if (typeof a === "string" && typeof b === "string" && overflows(left) && overflows(right))
    return a === b;
  return compareAsPhp(left, right) === 0;
}

/** PHP 8's `==` against a text, except that a boolean equals its own name. */
export function looselyEquals(value: Json, text: string): boolean {
  if (typeof value === "boolean") return value !== ["", "0", "false"].includes(text);
  if (value === null) return text === "" || text === "0";
  return value === text || sameNumericValue(value, text);
}

/** A scalar as PHP writes it into a text. */
export function asPhpText(value: JsonScalar): string {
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
