import { nodeIsGreater, nodeIsLess, nodeIsSorted } from "../../../src/assertions/order";
import { expectError, expectFails, expectHolds, node } from "./helpers";

test.each([
  ["10", "9", 1],
  ["10.00", "10", 0],
  ["-2", "-1.5", -1],
  ["9007199254740993", "9007199254740992", 1],
  ["0.1", "0.10000000000000000001", -1],
  ["-1e999", "-1e998", -1],
  ['"2031-04-09T10:00:00+02:00"', "2031-04-09T09:00:00Z", -1],
  ['"2031-04-09T10:00:00+02:00"', "2031-04-09T08:00:00Z", 0],
])("%s against %s is %i", (value, limit, sign) => {
  expect([nodeIsGreater(node(value), limit).holds, nodeIsLess(node(value), limit).holds]).toEqual([
    sign > 0,
    sign < 0,
  ]);
});

test("a comparison says what it wanted", () => {
  expectFails(
    nodeIsGreater(node("1"), "1"),
    "Expected the node to be greater than 1, but it is 1.",
  );
  expectFails(nodeIsLess(node("1"), "1"), "Expected the node to be less than 1, but it is 1.");
});

test.each([
  ['"5"', "1", 'Expected the node to be a number, but it is a string: "5".'],
  ["null", "1", "Expected the node to be a number, but it is null."],
  [
    '["2032-01-01"]',
    "2031-04-09",
    'Expected the node to be an ISO 8601 date, but it is a list: ["2032-01-01"].',
  ],
  ['"soon"', "2031-04-09", 'Expected the node to be an ISO 8601 date, but it is a string: "soon".'],
  ['"b"', "a", '"a" is neither a number nor an ISO 8601 date.'],
])("%s cannot be compared with %s", (value, limit, message) => {
  expectError(() => nodeIsGreater(node(value), limit), message);
});

test.each([
  ["[2, 10, 10.0]", true, false],
  ["[3, 1]", false, true],
  ["[1, 3, 2]", false, false],
  ["[1, 1]", true, true],
  ['["10", "2", "Z", "a", "é"]', true, false],
  ['["\\uff5e", "😀"]', true, false],
  ["[9007199254740993, 9007199254740992]", false, true],
])("%s ascends: %s, descends: %s", (list, ascends, descends) => {
  expect([
    nodeIsSorted(node(list), {}).holds,
    nodeIsSorted(node(list), { descending: true }).holds,
  ]).toEqual([ascends, descends]);
});

test("the first pair out of order is named", () => {
  const rows = node('[{"a": {"n": 3}}, {"a": {"n": 1}}, {"a": {"n": 2}}]');
  expectFails(
    nodeIsSorted(rows, { key: "a.n", descending: true }),
    'Expected the node to be sorted by "a.n" descending, but 1 at [1] comes before 2.',
  );
  expectFails(
    nodeIsSorted(node("[2, 1]"), {}),
    "Expected the node to be sorted, but 2 at [0] comes before 1.",
  );
  expectHolds(nodeIsSorted(node("[1, 2]"), {}), "Expected the node not to be sorted, but it is.");
});

test.each([
  ["{}", undefined, "a list, but it is an object: {}"],
  ["[1]", undefined, "sorted, but it has 1 item, which shows no order"],
  ['[1, "2"]', undefined, "sorted, but [0] has a number and [1] has a string"],
  ["[null, null]", undefined, "sorted, but [0] has null, which is neither a number nor a string"],
  ['[{"n": 1}, {"m": 2}]', "n", 'sorted by "n", but [1] has no such key (the root has: m)'],
])("%s has no order", (list, key, message) => {
  expectError(() => nodeIsSorted(node(list), { key }), `Expected the node to be ${message}.`);
});
