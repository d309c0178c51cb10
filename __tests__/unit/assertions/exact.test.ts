import { EXACT_VALUES } from "../../../src/assertions/exact";
import { type JsonNumber, type JsonScalar } from "../../../src/json/value";
import { json } from "./helpers";

test.each([
  ['"a"', "a", true],
  ['"a"', "A", false],
  ['"0150"', "150", false],
  ['"1.0"', "1", false],
  ["10.00", "10", true],
  ["10", "1e1", true],
  ["150", "0150", false],
  ["1", " 1", false],
  ["1", "2", false],
  ["0", "", false],
  ["0", "-0.0", true],
  ["0.1", "0.10000000000000001", false],
  ["9007199254740993", "9007199254740992", false],
  ["1e999", "1e998", false],
  ["true", "true", true],
  ["true", "1", false],
  ["true", "banana", false],
  ["false", "false", true],
  ["false", "", false],
  ["null", "null", true],
  ["null", "0", false],
  ["null", "", false],
  ["[]", "", false],
  ["[1]", "1", false],
])("%s equals %j: %s", (value, text, verdict) => {
  expect(EXACT_VALUES.equals(json(value), text)).toBe(verdict);
});

test("a scalar reads as it is written, and null not at all", () => {
  const scalars = json('["a", 2.50, true, false, null]') as JsonScalar[];
  expect(scalars.map(EXACT_VALUES.asText)).toEqual(["a", "2.50", "true", "false", undefined]);
});

test("only a number is a number, and only a container has a size", () => {
  expect([5, "5"].map(EXACT_VALUES.asNumber)).toEqual([5, undefined]);
  expect(["[1, 2]", '{"a": 1}', '"a"', "null"].map(json).map(EXACT_VALUES.sizeOf)).toEqual([
    2,
    1,
    undefined,
    undefined,
  ]);
});

test("an integer is one by its value", () => {
  const numbers = json(
    "[0, 7, 4.0, 1e30, 120e-1, 0.5, 12.5, 1.0000000000000000001]",
  ) as JsonNumber[];
  expect(numbers.map(EXACT_VALUES.isInteger)).toEqual([
    true,
    true,
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});
