import { PHP_VALUES, phpUnitEquals, sameNumericValue } from "../../../src/assertions/loose";
import { type JsonNumber, type JsonScalar } from "../../../src/json/value";
import { json } from "./helpers";

test.each([
  ['"a"', "a", true],
  ['"a"', "b", false],
  ['"012"', "1.2e1", true],
  ["12", "12.0", true],
  ["12", "13", false],
  ["0", "a", false],
  ['"a"', "0", false],
  ["true", "banana", true],
  ["true", "", false],
  ["true", "0", false],
  ["true", "false", false],
  ["false", "", true],
  ["false", "0", true],
  ["false", "false", true],
  ["false", "no", false],
  ["null", "", true],
  ["null", "0", true],
  ["null", "null", false],
  ["[]", "", false],
])("%s equals %j: %s", (value, text, verdict) => {
  expect(PHP_VALUES.equals(json(value), text)).toBe(verdict);
});

test.each([
  ['"99999999999999999998"', '"99999999999999999999"', false],
  ['"99999999999999999999"', '"99999999999999999999"', true],
  ["99999999999999999998", '"99999999999999999999"', true],
  ['"99999999999999999998"', "99999999999999999999", true],
  ['"99999999999999999999"', '"1e20"', true],
  ['"1e20"', '"99999999999999999999"', true],
  ['"1e999"', '"2e999"', false],
  ['"07"', '"7"', true],
  ['"1.50"', '"1.5"', true],
  ["9007199254740993", '"9007199254740992"', false],
])("%s and %s have one value: %s", (a, b, verdict) => {
  expect(sameNumericValue(json(a), json(b))).toBe(verdict);
});

test.each([
  ["a", "a", true],
  ["1", "1.0", false],
  [1, "1.0", true],
  ["1.0", 1, true],
  [1, 2, false],
  [true, "a", true],
  ["a", true, true],
  [true, "0", false],
  [true, 2, true],
  [false, 0, true],
  [false, "", true],
  [false, null, true],
  [true, false, false],
  [null, null, true],
  [null, 0, true],
  ["", null, true],
  [null, "0", false],
  [null, 1, false],
  ["a", null, false],
])("PHPUnit takes %j for %j: %s", (a, b, verdict) => {
  expect(phpUnitEquals(a, b)).toBe(verdict);
});

test("a spelled zero is false", () => {
  expect(phpUnitEquals(false, json("0.0") as JsonScalar)).toBe(true);
});

test("scalars read as PHP writes them", () => {
  const scalars = json('["a", 2.50, true, false, null]') as JsonScalar[];
  expect(scalars.map(PHP_VALUES.asText)).toEqual(["a", "2.5", "1", "", ""]);
});

test("null has no elements, and another scalar one", () => {
  expect(["[1, 2]", "null", '"a"'].map(json).map(PHP_VALUES.sizeOf)).toEqual([2, 0, 1]);
});

test("an integer is what PHP writes as one", () => {
  const numbers = json(
    "[9223372036854775807, 4.0, 9223372036854775808, 1e15, -1e15, 0.5]",
  ) as JsonNumber[];
  expect(numbers.map(PHP_VALUES.isInteger)).toEqual([true, true, false, false, false, false]);
});
