import { findMissing, type ContainsRules } from "../../../../src/assertions/compare/contains";
import {
  IMBO1_RULES,
  IMBO6_RULES,
  STRICT_RULES,
} from "../../../../src/assertions/compare/contains-rules";
import { Predicate, type Expected } from "../../../../src/assertions/compare/expected";
import { STRICT_FUNCTIONS } from "../../../../src/assertions/compare/matcher-functions";
import { strictReader } from "../../../../src/assertions/compare/matcher-reader";
import { json, lines } from "../helpers";

const missing = (expected: string, actual: string, rules = STRICT_RULES) =>
  lines(findMissing(json(expected), json(actual), rules, strictReader(STRICT_FUNCTIONS)));

const listOf = (length: number, item: (index: number) => unknown) =>
  JSON.stringify(Array.from({ length }, (_, index) => item(index)));

/** How many scalars are compared on the way to a match. */
function comparisons(expected: string, actual: string, rules: ContainsRules) {
  const scalars = jest.fn(rules.scalars);
  expect(missing(expected, actual, { ...rules, scalars })).toEqual([]);
  return scalars.mock.calls.length;
}

test.each([
  ["[1]", "[]", "no item matches 1: the list is empty"],
  ["[1]", "[[2]]", "no item matches 1 in [[2]]"],
  ['[{"a": 1}]', "[1, [2]]", 'no item matches {"a":1} in [1,[2]]'],
  ["[[1]]", "[1]", "no item matches [1] in [1]"],
  ["[1, 2]", "[1, 3]", "no item matches 2 in [1,3]"],
  [
    "[1, 1.0, 1]",
    "[1, 2, 1]",
    "no item is left for 1: it matches 2 items, and each expected item needs its own",
  ],
  [
    '[{"a": 1, "b": 1}]',
    '[{}, {"a": 1, "b": 2}, {"a": 2, "b": 1}]',
    'no item matches {"a":1,"b":1}\nthe closest of 3 items is [1]:\n  b   expected 1, received 2',
  ],
])("%s is not in %s", (expected, actual, message) => {
  expect(missing(expected, actual)).toEqual([`: ${message}`]);
});

test("of equally close items the first is shown", () => {
  const [message] = missing('[{"a": 1, "b": 1, "c": 1}]', '[{}, {"a": 1}, {"b": 1}, {}]');
  expect(message).toContain("the closest of 4 items is [1]");
});

test("the closest item is followed through three lists", () => {
  expect(missing("[[[[[[1]]]]]]", "[[[[[[2]]]]]]")[0].match(/closest/g)).toHaveLength(3);
});

test.each([STRICT_RULES, IMBO6_RULES])("every missing item is reported: %#", (rules) => {
  expect(missing("[1, 2, 3]", "[2]", rules)).toHaveLength(2);
});

test("an item gives way to one that has no other choice", () => {
  expect(missing('[{"a": 1}, {"a": 1, "b": 2}]', '[{"a": 1, "b": 2}, {"a": 1}]')).toEqual([]);
});

test("predicates with one label are still two", () => {
  const is = (wanted: number) => new Predicate("same", (actual) => actual === wanted);
  expect(findMissing([is(1), is(2)], [2, 1], STRICT_RULES)).toEqual([]);
  expect(findMissing([is(1), is(2)], [1, 1], STRICT_RULES)).toHaveLength(1);
});

describe.each([
  ["strict", STRICT_RULES],
  ["imbo 6", IMBO6_RULES],
])("in a long list, for %s,", (_, rules) => {
  const rows = listOf(100, (id) => ({ kind: "row", id, tags: [`t${id}`], "@at(x)": id }));

  test.each([
    ["a key", (id: number) => ({ kind: "row", id })],
    ["a key before a common one", (id: number) => ({ id, kind: "row" })],
    ["an inner list", (id: number) => ({ tags: [`t${id}`] })],
  ])("items are found through %s without a scan", (_, item) => {
    expect(
      comparisons(
        listOf(100, (index) => item(99 - index)),
        rows,
        rules,
      ),
    ).toBeLessThanOrEqual(200);
  });

  test.each([
    ["a matcher", (id: number) => ({ kind: "@regExp(/^row$/)", id })],
    ["only matchers", (id: number) => ({ id: `@gt(${id - 1})` })],
    ["an index key", (id: number) => ({ "tags[0]": `t${id}` })],
    ["a key that looks like a matcher", (id: number) => ({ "@at(x)": id })],
  ])("%s is not looked up as a literal", (_, item) => {
    expect(missing(listOf(30, item), rows, rules)).toEqual([]);
  });

  test("a predicate is not looked up either", () => {
    const items = Array.from(
      { length: 30 },
      (): Expected => new Map([["id", new Predicate("any", () => true)]]),
    );
    expect(findMissing(items, json(rows), rules)).toEqual([]);
  });

  test("what is not there is missed, whatever stands in its place", () => {
    const odd = listOf(
      100,
      (index) => [null, 7, "s", { id: [1] }, { id: { x: 1 } }, { tags: "t1" }, [1], {}][index % 8],
    );
    expect(
      missing(
        listOf(30, (id) => ({ id, tags: ["t1"] })),
        odd,
        rules,
      ),
    ).toHaveLength(30);
    expect(
      missing(
        listOf(30, (id) => ({ tags: [`t${id}`] })),
        odd,
        rules,
      ),
    ).toHaveLength(30);
  });
});

test("the index keeps numbers and numeric strings together for imbo 1", () => {
  const actual = listOf(100, (id) => ({ "a[0]": id, b: "@gt(1)" }));
  expect(
    missing(
      listOf(30, (id) => ({ "a[0]": `${id}.0`, b: "@gt(1)" })),
      actual,
      IMBO1_RULES,
    ),
  ).toEqual([]);
});

test("long ids that round to one float are still found at once", () => {
  const ids = Array.from({ length: 60 }, (_, index) => 10n ** 19n + BigInt(index));
  expect(comparisons(`[${ids.toReversed()}]`, `[${ids}]`, STRICT_RULES)).toBe(60);
});

test("equal items walk the list once", () => {
  expect(
    comparisons(
      listOf(300, () => 0),
      listOf(300, () => 0),
      STRICT_RULES,
    ),
  ).toBe(300);
});

test("a miss deep in nested lists is not tried twice at each level", () => {
  const nest = (core: number) => "[".repeat(12) + core + ", 0]".repeat(12);
  const scalars = jest.fn(STRICT_RULES.scalars);
  expect(findMissing(json(nest(1)), json(nest(2)), { ...STRICT_RULES, scalars })).toHaveLength(1);
  expect(scalars.mock.calls.length).toBeLessThan(10);
});
