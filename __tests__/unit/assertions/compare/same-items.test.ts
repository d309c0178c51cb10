import { hasExactlyItems } from "../../../../src/assertions/compare/same-items";
import { expectError, expectFails, expectHolds, json, node } from "../helpers";

test.each([
  ['[1, {"a": 1, "b": [2]}, 1]', '[{"b": [2.0], "a": 1}, 1e0, 10e-1]', true],
  ["[]", "[]", true],
  ["[0]", "[-0.0]", true],
  ["[1, 1, 2]", "[1, 2, 2]", false],
  ["[1]", '["1"]', false],
  ["[1]", "[-1]", false],
  ["[1]", "[10]", false],
  ["[null]", '["null"]', false],
  ['[{"a": 1}]', '[{"a": 1, "b": 2}]', false],
  ['[{"a": 1}]', '[{"b": 1}]', false],
  ['[{"a": 1}]', '[{"a": 2}]', false],
  ["[[1, 2]]", "[[2, 1]]", false],
  ["[[]]", "[{}]", false],
  ["[9007199254740993]", "[9007199254740992]", false],
])("%s and %s have the same items: %s", (expected, actual, verdict) => {
  expect(hasExactlyItems(node(actual), json(expected)).holds).toBe(verdict);
});

test("missing and extra items are listed", () => {
  expectFails(
    hasExactlyItems(node("[2, 3]"), [1, 2]),
    "The node differs in 2 places:\n  (root)   lacks the item 1\n  [1]      not expected, received 3",
  );
  expectHolds(
    hasExactlyItems(node("[1]"), [1]),
    "Expected the node not to equal [1], but it does.",
  );
});

test("both must be lists", () => {
  expectError(
    () => hasExactlyItems(node("[]"), 1),
    "The doc string must be a JSON list, and it is a number.",
  );
  expectError(
    () => hasExactlyItems(node("{}"), []),
    "Expected the node to be a list, but it is an object: {}.",
  );
});
