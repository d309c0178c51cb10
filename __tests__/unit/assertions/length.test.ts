import { atLeast, atMost, exactly, wholeNumber } from "../../../src/assertions/length";
import { expectError } from "./helpers";

test.each([
  ["2 items", exactly, [false, true, false]],
  ["at least 2 items", atLeast, [false, true, true]],
  ["at most 2 items", atMost, [true, true, false]],
])("%s", (words, bound, verdicts) => {
  expect([1, 2, 3].map((length) => bound.holds(length, 2))).toEqual(verdicts);
  expect(bound.describe(2, "item")).toBe(words);
});

test("a count is digits", () => {
  expect(["0", " 12 "].map(wholeNumber)).toEqual([0, 12]);
  for (const written of ["", "-1", "1.5", "2x", "x2"])
    expectError(() => wholeNumber(written), `"${written}" is not a whole number.`);
});
