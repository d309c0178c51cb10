import { findMissing } from "../../../../src/assertions/compare/contains";
import {
  IMBO1_RULES,
  IMBO6_RULES,
  MATCHER_RULES,
  STRICT_RULES,
  STRICT_SUPERSET_RULES,
  SUPERSET_RULES,
} from "../../../../src/assertions/compare/contains-rules";
import { STRICT_FUNCTIONS } from "../../../../src/assertions/compare/matcher-functions";
import { lenientReader } from "../../../../src/assertions/compare/matcher-reader";
import { json, lines } from "../helpers";

const RULES = {
  strict: STRICT_RULES,
  imbo1: IMBO1_RULES,
  imbo6: IMBO6_RULES,
  matcher: MATCHER_RULES,
  superset: SUPERSET_RULES,
  strictSuperset: STRICT_SUPERSET_RULES,
};
const ALL = Object.keys(RULES).join(" ");

const missing = (expected: string, actual: string, rules = STRICT_RULES) =>
  lines(findMissing(json(expected), json(actual), rules, lenientReader(STRICT_FUNCTIONS)));

test.each([
  ['{"a": {"b": 1}}', '{"a": {"b": 1.0, "c": 2}, "d": 3}', ALL],
  ['{"a": null}', "{}", ""],
  ["1", '"1"', ""],
  ["1", "2", ""],
  ["1", "[1]", ""],
  ["[1]", "1", ""],
  ["[1]", '{"0": 1}', ""],
  ['{"0": 1}', "[1]", ""],
  ['"a"', '"a"', ALL],
  ["1.5", "1.50", ALL],
  ["1", "1", ALL],
  ["1.0", "1", "strict imbo1 matcher superset strictSuperset"],
  ["0.1", "0.10000000000000001", "imbo1 imbo6 matcher superset"],
  ["99999999999999999998", "99999999999999999999", "imbo1 imbo6"],
  ["[]", "[]", ALL],
  ["{}", "{}", ALL],
  ["[]", "1", ""],
  ["[]", "{}", "imbo1 imbo6"],
  ["{}", "[1]", "imbo1 imbo6"],
  ["[]", "[1]", "imbo1 imbo6 matcher superset"],
  ["{}", '{"a": 1}', "imbo1 matcher superset"],
  ["[1]", "[1, 2]", ALL],
  ['["a"]', '["a"]', ALL],
  ["[2, 1]", "[1, 2, 3]", "strict imbo1 imbo6 matcher"],
  ["[1, 1]", "[1, 2]", "imbo1 imbo6 matcher"],
  ["[2]", '["2"]', "imbo1"],
  ["[[]]", "[{}]", "imbo1 imbo6"],
  ['[{"a": 1}]', '[{"a": 1, "b": 2}]', "strict imbo6 matcher superset strictSuperset"],
  ['["@gt(1)"]', "[1, 2]", "strict"],
  ['["@gt(1)"]', "[2, 3]", "strict imbo6 matcher superset strictSuperset"],
  ['["@gt(1)"]', "[]", ""],
  ['{"a[10]": 1}', '{"a": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]}', "strict imbo1 imbo6 matcher"],
  ['{"[1]": 2}', "[1, 2]", "strict imbo1 imbo6 matcher"],
  ['{"a[0]": 1}', '{"a[0]": 1}', "strict superset strictSuperset"],
  ['{"a[0]b": 1}', '{"a[0]b": 1}', ALL],
  ['{"a\\nb[0]": 1}', '{"a\\nb": [1]}', "strict imbo1 imbo6 matcher"],
  ['{"a[0]": [2]}', '{"a": [[1, 2]]}', "strict imbo6 matcher"],
  ['{"a": [2]}', '{"a": [1, 2]}', "strict imbo1 imbo6 matcher"],
  // A matcher under an index key is a matcher, and never the string that spells it.
  ['{"a[0]": "@gt(1)"}', '{"a": [2]}', "strict imbo1 imbo6 matcher"],
  ['{"a[0]": ["@gt(1)"]}', '{"a": [[2]]}', "strict imbo1 imbo6 matcher"],
  ['{"a[0]": ["@gt(1)"]}', '{"a": [["@gt(1)"]]}', ""],
])("%s is in %s for: %s", (expected, actual, names) => {
  const holding = Object.entries(RULES).filter(
    ([, rules]) => missing(expected, actual, rules).length === 0,
  );
  expect(holding.map(([name]) => name).join(" ")).toBe(names);
});

test("each difference has its path", () => {
  const expected = '{"a[1]": 1, "b[0]": 1, "c": {"d": 1}, "e[0]": 1, "f": {"g": 1}}';
  expect(missing(expected, '{"a": [1], "c": {"d": 2}, "e": [2], "f": 1}')).toEqual([
    "a[1]: missing (its parent is a list of 1 item)",
    "b: missing (has: a, c, e, f)",
    "c.d: expected 1, received 2",
    "e[0]: expected 1, received 2",
    'f: expected {"g":1}, received 1',
  ]);
});

test("in imbo 6 a matcher that is an item holds for every item", () => {
  expect(missing('["@gt(1)", 5]', "[2, 1]", IMBO6_RULES)).toEqual([
    "[1]: expected @gt(1), received 1",
    ": no item matches 5 in [2,1]",
  ]);
  expect(missing('["@gt(1)"]', "[]", IMBO6_RULES)).toEqual([
    ": expected items that match @gt(1), received an empty list",
  ]);
});

test("without a reader every string is literal", () => {
  expect([
    findMissing("@gt(1)", "@gt(1)", SUPERSET_RULES).length,
    findMissing("@gt(1)", 2, SUPERSET_RULES).length,
  ]).toEqual([0, 1]);
});
