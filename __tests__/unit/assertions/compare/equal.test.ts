import {
  equalByValue,
  findUnequalEntries,
  sameDocument,
  strictlyEqual,
} from "../../../../src/assertions/compare/equal";
import { Predicate } from "../../../../src/assertions/compare/expected";
import {
  comparisonVerdict,
  differencesOf,
  Findings,
} from "../../../../src/assertions/compare/findings";
import { type JsonContainer } from "../../../../src/json/value";
import { expectFails, expectHolds, json, lines } from "../helpers";

test.each([
  ['{"a": 1, "b": [2.0]}', '{"b": [2], "a": 1}', []],
  ["1", '"1"', [': expected 1, received "1"']],
  ['"1"', "1", [': expected "1", received 1']],
  ["0.1", "0.10000000000000001", [": expected 0.1, received 0.10000000000000001"]],
  ["{}", "[]", [": expected {}, received []"]],
  ["[]", "{}", [": expected [], received {}"]],
  ["1", "[1]", [": expected 1, received [1]"]],
  ["[1, 2]", "[3]", [": expected 2 items, received 1: [3]", "[0]: expected 1, received 3"]],
  ["[1]", "[1, 2]", [": expected 1 item, received 2: [1,2]"]],
  [
    '{"a": {"b": 1}, "c": 2}',
    '{"a": {"x": 1, "y": 2}, "c": 3}',
    [
      "a.b: missing (has: x, y)",
      "a.x: not expected, received 1",
      "a.y: not expected, received 2",
      "c: expected 2, received 3",
    ],
  ],
  ['{"a": 1}', "{}", ["a: missing (its parent is an empty object)"]],
  ['{"a": 1}', '{"is": 1}', ["a: missing (has: is)", "is: not expected, received 1"]],
])("%s against %s", (expected, actual, differences) => {
  expect(lines(differencesOf(equalByValue, json(expected), json(actual)))).toEqual(differences);
});

test("Behatch's document needs its keys in order", () => {
  const differing = (actual: string) =>
    lines(differencesOf(sameDocument, json('{"a": 1, "b": 2, "c": 3}'), json(actual)));
  expect(differing('{"a": 1.0, "b": 2, "c": 3}')).toEqual([]);
  expect(differing('{"a": 1, "c": 3, "b": 2}')).toEqual([
    ": expected the keys in the order a, b, c, received a, c, b",
  ]);
  expect(differing('{"x": 0, "b": 2, "c": 3}')).toEqual([
    "a: missing (has: x, b, c)",
    "x: not expected, received 0",
  ]);
});

test("a predicate gives its reason, or its label", () => {
  const results = [true, false, "too short"].map((result) => new Predicate("@p", () => result));
  expect(lines(differencesOf(strictlyEqual, results, [1, 2, 3]))).toEqual([
    "[1]: expected @p, received 2",
    "[2]: @p: too short",
  ]);
});

test("a trial stops at the first difference", () => {
  const trial = new Findings({ firstOnly: true });
  strictlyEqual(json('{"a": 1, "b": 1}'), json('{"a": 2, "b": 2, "c": 2}'), trial);
  expect([trial.done, lines(trial.differences)]).toEqual([true, ["a: expected 1, received 2"]]);
});

test.each([
  ['{"a": "7", "b": []}', '{"a": 7, "b": {}, "c": 1}', 0],
  ['{"a": {"b": 1}}', '{"a": {"b": 1, "c": 2}}', 1],
  ['{"a": []}', '{"a": [1]}', 1],
  ['{"a": [1]}', '{"a": []}', 1],
  ['{"a": true}', '{"a": [1]}', 1],
  ['{"a": [1]}', '{"a": true}', 1],
])("WebApi finds in %s and %s %i differences", (expected, actual, count) => {
  expect(
    findUnequalEntries(json(expected) as JsonContainer, json(actual) as JsonContainer),
  ).toHaveLength(count);
});

test("the verdict names the value", () => {
  expectHolds(
    comparisonVerdict("the value", "equal", [1], []),
    "Expected the value not to equal [1], but it does.",
  );
  expectFails(
    comparisonVerdict("the value", "equal", 1, [{ path: "a", message: "bad" }]),
    "The value differs in 1 place:\n  a   bad",
  );
});
