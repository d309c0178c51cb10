import { matchesPattern } from "../../../../src/assertions/patterns/match";
import { expectError, expectFails, node } from "../helpers";

const UUID = "3f2b8c1e-5d4a-4b6f-9a7e-0c1d2e3f4a5b";
const ULID = "01ARZ3NDEKTSV4RRFFQ69G5FAV";

const match = (pattern: string, value: unknown) =>
  matchesPattern(node(JSON.stringify(value)), JSON.stringify(pattern));

function expectSplit(pattern: string, taken: unknown[], refused: unknown[]) {
  expect([...taken, ...refused].filter((value) => match(pattern, value).holds)).toEqual(taken);
}

test.each([
  ["@string@", ["", "a"], [1, null]],
  ["@STRING@", ["a"], [1]],
  ["@integer@", [7, -7, "-12"], [7.5, "7.5", "", "7x", "x7", [7], 1e30]],
  ["@number@", [7, 7.5, "7.5"], ["x", "", true]],
  ["@double@", [7.5], [7, "7.5", null]],
  ["@boolean@", [true, false], [0, "true"]],
  ["@null@", [null], ["", false]],
  ["@array@", [[], { a: 1 }], ["a", null]],
  ["@json@", [[], {}, null, "[1]"], ["x", 1]],
  ["@*@", [null, [], ""], []],
  ["@wildcard@", [null], []],
  ["@uuid@", [UUID], [UUID.toUpperCase(), `${UUID}0`, [UUID]]],
  ["@ulid@", [ULID], [`8${ULID.slice(1)}`, ULID.slice(1)]],
  ["@date@", ["2031-04-09"], ["2031-02-30", 20310409]],
  ["@datetime@", ["2031-04-09 10:20"], ["soonish"]],
  ["@time@", ["23:59", "01:02:03.45"], ["24:00"]],
  ["@string@||@null@", ["a", null], [1]],
  ["open  ||  closed", ["open", "closed", "open  ||  closed"], ["shut"]],
  ["a|b c", ["a|b c"], ["a"]],
  ["ada@example.test", ["ada@example.test"], ["a"]],
  ["a@b@c", ["a@b@c"], ["a"]],
  ["a@b@", ["a@b@"], ["a"]],
  ["@b@c", ["@b@c"], ["a"]],
  ["an expr(a)", ["an expr(a)"], ["a"]],
  ["expr(a) b", ["expr(a) b"], ["a"]],
  ["", [""], [null]],
])("the type %j", expectSplit);

test.each([
  [
    "/orders/@integer@",
    ["/orders/12"],
    ["/orders/", "/orders/ab", "x/orders/1", "/orders/1/x", ["/orders/1"]],
  ],
  ["@string@.pdf", ["a.pdf"], ["axpdf", ".pdf"]],
  ["a.count@integer@", ["a.count1"], ["a"]],
  [".count@integer@", [".count1"], ["a"]],
  ["@integer@ .count", ["1 .count"], ["a"]],
  ["@integer@-count", ["1-count"], ["a"]],
  ["/u/@uuid@/@*@", [`/u/${UUID}/x`], ["/u/1/x", `/u/${UUID}/`]],
  ["@number@ kg", ["1 kg", "-1.5 kg"], [" kg"]],
  ["@double@ kg", ["1.5 kg"], ["1 kg"]],
  ["on=@boolean@", ["on=true"], ["on=1"]],
  ["since @date@", ["since 2031-04-09"], ["since then"]],
  [
    "@integer@.greaterThan(1).lowerThan(5) of @integer@.greaterThan(8)",
    ["2 of 9"],
    ["1 of 9", "5 of 9", "2 of 8"],
  ],
])("types inside %j", expectSplit);

test.each([
  ["@*@.startsWith('a')", ["ab"], ["Ab", "ba", ["a"]]],
  ["@*@.startsWith(  'a'  ,  TRUE  )", ["Ab"], ["ba"]],
  ['@*@.endsWith("ab", false)', ["cab"], ["abc", "cAB"]],
  ["@*@.contains('a||b')", ["xa||by"], ["a"]],
  ["@*@.notContains('É', true)", ["a"], ["é", 1]],
  ["@*@.matchRegex('/^k\\d+$/')", ["k12"], ["k12x"]],
  ["@*@.isDateTime( )", ["Wed, 09 Apr 2031 10:00:00 +0200"], ["soon"]],
  ["@*@.isIp()", ["127.0.0.1", "::1"], ["1.2.3"]],
  [
    "@*@.isEmail()",
    ["ada@example.test", "a.bc.de+f@x.my-own.test", "a@b.c"],
    ["ada", "ada@test", "a b@c.de", "a@b.c d", "a..b@c.de", "a@-b.de", "a@b-.de", "a@b.de-"],
  ],
  [
    "@*@.isUrl()",
    ["https://example.test/a", "mailto:a@b.c"],
    ["/a", "a:b", "http://a/b c", " http://a", "http://[", "a:b://c"],
  ],
  ["@*@.isEmpty()", ["", "0", 0, null, false, [], {}], ["a", 1, true, [0]]],
  ["@*@.isNotEmpty()", ["a", "0", 0, true, [0]], ["", null, false, []]],
  ["@*@.greaterThan(-10.25)", [-10, "5"], [-10.25, -11, "a", null]],
  ["@*@.greaterThan(4).lowerThan(6)", [5], [4, 6]],
  ["@*@.after('2031-01-01')", ["2031-01-02"], ["2031-01-01", "2030-01-01", "soon"]],
  ["@*@.before('2031-01-01')", ["2030-01-01"], ["2031-01-01", "2032-01-01"]],
  ["@*@.count(2)", [[1, 2], { a: 1, b: 2 }], [[1], "ab"]],
  ["@*@.inArray(1)", [[2, 1], { a: 1 }], [["1"], 1]],
  ["@*@.inArray(null)", [[null]], [[false]]],
  ["@*@.inArray({})", [[[]], [{}]], [[1]]],
  ["@*@.hasProperty('a')", [{ a: null }], [{ b: 1 }, "a"]],
  ["@*@.oneOf(contains('a'),  contains('b'), isEmpty())", ["a", "b", ""], ["c"]],
  ["@*@.repeat('@string@')", [[], ["a", "b"]], [["a", 1], "a"]],
  ["@*@.repeat('1', false)", [["1"]], [[1]]],
  [
    '@*@.repeat({"a"  : "@integer@", "b": {"c": 1}  })',
    [[{ a: 1, b: { c: 1 } }]],
    [[{ a: 1 }], [{ a: 1, b: { c: 1 }, d: 1 }]],
  ],
  ['@*@.repeat(\'{"a": "@integer@"}\', false)', [[{ a: 1, d: 1 }]], [[{ d: 1 }]]],
  ["@json@.match({'a': '@string@'})", [{ a: "x" }], [{ a: 1 }]],
])("the expander in %j", expectSplit);

test("one expression makes one difference, but repeat names each item", () => {
  const heading = "The node differs in";
  expectFails(
    match("@string@.isEmail().isUrl()", "a"),
    `${heading} 1 place:\n  (root)   expected @string@.isEmail().isUrl(), received "a"`,
  );
  expectFails(
    match("@array@.repeat('@string@')", [1, "a", 2]),
    `${heading} 2 places:\n  [0]   expected @string@, received 1\n  [2]   expected @string@, received 2`,
  );
});

test("many expanders in a row are not nested", () => {
  expect(match(`@*@${".isEmpty()".repeat(60)}`, "").holds).toBe(true);
});

test.each([
  ["@string@.isEmial()", 'there is no expander isEmial(). Did you mean "isEmail"?'],
  ["@null@||@strng@.isUrl()", 'there is no type @strng@. Did you mean "@string@"?'],
  ["expr(value > 1)", "expr() is not supported. Use an expander, or a step of your own."],
  ["@...@", "@...@ cannot stand here. It is an item of a list."],
  ["@array_previous@", "@array_previous@ cannot stand here. It is an item of a list."],
  [
    "@array_previous_repeat@",
    "@array_previous_repeat@ cannot stand here. It is an item of a list.",
  ],
  ["a @array@", "@array@ cannot stand inside a string."],
  ["@string@.isEmail", "an expander needs its brackets, as in .isEmail()."],
  ["@*@.contains('a'", 'expected "," or ")" at its end.'],
  ["@*@.contains(a)", 'expected a value, such as a string in quotes at "a)".'],
  ["@*@.repeat({'a' 1})", 'expected ":" at " 1})".'],
  ["@*@.repeat({'a': 1)", 'expected "," or "}" at ")".'],
  ["@*@.contains()", "contains() needs a string as argument 1."],
  ["@*@.contains(1)", "contains() needs a string as argument 1."],
  ["@*@.contains('a', 1)", "contains() needs true or false as argument 2."],
  ["@*@.count('2')", "count() needs a number as argument 1."],
  ["@*@.after('soon')", "after() needs an ISO 8601 or RFC 2822 date as argument 1."],
  ["@*@.inArray()", "inArray() needs a value as argument 1."],
  ["@*@.inArray(isUrl())", "inArray() needs a value as argument 1."],
  ["@*@.isUrl(1)", "isUrl() takes 0 arguments."],
  ["@*@.oneOf(isUrl())", "oneOf() needs an expander as argument 2."],
  ["@*@.oneOf('a', 'b')", "oneOf() needs an expander as argument 1."],
])("%j is malformed, whatever the value", (pattern, reason) => {
  expectError(
    () => match(pattern, null),
    `The pattern ${JSON.stringify(pattern)} is invalid: ${reason}`,
  );
});

test("brackets nest 50 deep", () => {
  const nested = (depth: number) =>
    `@*@.inArray(${"{'a':".repeat(depth - 1)}1${"}".repeat(depth - 1)})`;
  expect(match(nested(50), []).holds).toBe(false);
  expect(() => match(nested(51), [])).toThrow("expected at most 50 levels of brackets");
});
