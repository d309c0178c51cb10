import { matchesPattern } from "../../../../src/assertions/patterns/match";
import { expectError, expectFails, expectHolds, node } from "../helpers";

test.each([
  ['{"a": 1, "b": "x"}', '{"b": "x", "a": 1}', true],
  ["1", "1.0", false],
  ["1.0", "1", false],
  ["1.5", "1.50", true],
  ["1", "2", false],
  ["7", '"7"', false],
  ["null", "false", false],
  ["true", "true", true],
  ["{}", "[]", true],
  ["[]", "{}", true],
  ["{}", "[1]", false],
  ["[]", '{"a": 1}', false],
  ["[1, 2]", "[2, 1]", false],
  ['{"a": 1, "@*@": "@*@"}', '{"a": 1}', true],
  ['{"a": 1, "@*@": "@string@"}', '{"a": 1, "b": "x"}', true],
  ['{"@*@": "@string@"}', '{"b": 1}', false],
  ['{"a": "@*@"}', "{}", false],
  ['[1, "@...@"]', "[1]", true],
  ['[1, "@...@"]', '[1, "x", null]', true],
  ['["@...@"]', "[]", true],
  ['{"a": @...@, "b": @...@}', '{"a": [1]}', true],
  ['{"a": @...@, "b": 1}', '{"a": 1, "b": 2}', false],
  ['[true, "@integer@", "@array_previous@"]', "[true, 1, 2]", true],
  ['["@integer@", "@array_previous@"]', "[1]", false],
  ['["@integer@", "@array_previous@"]', "[1, 2, 3]", false],
  ['["@integer@", "@array_previous_repeat@"]', "[1]", true],
  ['["@integer@", "@array_previous_repeat@"]', "[1, 2, 3]", true],
  ['["@integer@", "@array_previous_repeat@"]', "[1, 2, true]", false],
  ['{"a": "@string@.optional()"}', "{}", true],
  ['{"a": "@string@.optional()"}', '{"a": null}', false],
  ['{"a": "@null@||@string@.optional()"}', "{}", true],
  ['{"a": "@null@||@string@"}', "{}", false],
  ['[1, "@string@.optional()"]', "[1]", true],
  ['["@integer@.optional()", 1]', "[1]", false],
  ['{"a": @integer@, @*@: @*@}', '{"a": 1, "b": 2}', true],
  ["[1, @...@]", "[1, 2]", true],
  ['@null@  ||  @string@.contains("a")||@integer@', '"a"', true],
  ["@null@||@string@", "1", false],
  ['["a\\"b\\"cd", "@string@", @integer@]', '["a\\"b\\"cd", "x", 1]', true],
])("%s matches %s: %s", (pattern, value, verdict) => {
  expect(matchesPattern(node(value), pattern).holds).toBe(verdict);
});

test("each difference is listed with its path", () => {
  const pattern =
    '{"id": "@uuid@", "rows": [{"n": "@integer@"}, "@array_previous_repeat@"], "gone": 1, "lost": 1}';
  expect(
    matchesPattern(node('{"id": 7, "rows": [{"n": 1}, {"n": "x"}, 3], "more": 1}'), pattern)
      .explain()
      .split("\n"),
  ).toEqual([
    "The node differs in 6 places:",
    "  id          expected @uuid@, received 7",
    '  rows[1].n   expected @integer@, received "x"',
    '  rows[2]     expected {"n":"@integer@"}, received 3',
    "  more        not expected, received 1",
    "  gone        missing (has: id, rows, more)",
    "  lost        missing (has: id, rows, more)",
  ]);
  expectHolds(
    matchesPattern(node("1"), "@integer@"),
    'Expected the node not to match "@integer@", but it does.',
  );
});

test.each([
  ["[1]", "[]", "expected 1 item, received 0: []"],
  ["[1]", "[1,2]", "expected 1 item, received 2: [1,2]"],
  ["[1]", '"a"', 'expected [1], received "a"'],
  ["[1, @...@]", "[]", "expected at least 1 item, received 0: []"],
  ["[@*@.optional()]", "[1,2]", "expected at most 1 item, received 2: [1,2]"],
])("%s against %s is explained", (pattern, value, message) => {
  expectFails(
    matchesPattern(node(value), pattern),
    `The node differs in 1 place:\n  (root)   ${message}`,
  );
});

test.each([
  ["[@...@, 1]", "The pattern is invalid: @...@ must be the last item of its list."],
  [
    "[1, @array_previous_repeat@, 1]",
    "The pattern is invalid: @array_previous_repeat@ must be the last item of its list.",
  ],
  ["[@array_previous@]", "The pattern is invalid: @array_previous@ needs an item before it."],
  [
    "[@array_previous_repeat@]",
    "The pattern is invalid: @array_previous_repeat@ needs an item before it.",
  ],
  ['{"a": @string}', 'The doc string is not valid JSON: expected a value but found "@".'],
  [
    '{"unreached": "@strng@"}',
    'The pattern "@strng@" is invalid: there is no type @strng@. Did you mean "@string@"?',
  ],
])("%s is malformed", (pattern, message) => {
  expectError(() => matchesPattern(node("1"), pattern), message);
});
