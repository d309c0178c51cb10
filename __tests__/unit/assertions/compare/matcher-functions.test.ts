import { type Predicate } from "../../../../src/assertions/compare/expected";
import {
  IMBO1_FUNCTIONS,
  IMBO6_FUNCTIONS,
  STRICT_FUNCTIONS,
} from "../../../../src/assertions/compare/matcher-functions";
import { lenientReader } from "../../../../src/assertions/compare/matcher-reader";
import { expectError, json } from "../helpers";

const VALUES = [
  "1",
  "2",
  "2.0",
  "2.5",
  '"3"',
  '"a"',
  "true",
  "null",
  "[]",
  "[1]",
  "[1,2]",
  "{}",
  '{"a":1}',
];
const behat = (text: string) =>
  lenientReader(new Map([...IMBO1_FUNCTIONS, ...IMBO6_FUNCTIONS]))(text) as Predicate;
const strict = (text: string) => lenientReader(STRICT_FUNCTIONS)(text) as Predicate;
const takenBy = (matcher: Predicate) =>
  VALUES.filter((value) => matcher.test(json(value)) === true).join(" ");

test.each([
  ["@length(1)", '[1] {"a":1}'],
  ["@atLeast(1)", '[1] [1,2] {"a":1}'],
  ["@atMost(10)", '[] [1] [1,2] {} {"a":1}'],
  ["@arrayLength(1)", "[1]"],
  ["@arrayMinLength(1)", "[1] [1,2]"],
  ["@lt(2)", "1"],
  ["@regExp(/^/)", '1 2 2.0 2.5 "3" "a"'],
  ["<re>/^/</re>", '1 2 2.0 2.5 "3" "a" true'],
  ["@variableType(int)", "1 2 2.0"],
  ["@variableType(integer)", "1 2 2.0"],
  ["@variableType(float)", "2.5"],
  ["@variableType(double)", "2.5"],
  ["@variableType(bool)", "true"],
  ["@variableType(boolean)", "true"],
  ["@variableType(String | null)", '"3" "a" null'],
  ["@variableType(array)", "[] [1] [1,2]"],
  ["@variableType(object)", '{} {"a":1}'],
  ["@variableType(scalar)", '1 2 2.0 2.5 "3" "a" true'],
  ["@variableType(any)", VALUES.join(" ")],
])("%s takes %s", (matcher, taken) => {
  expect([takenBy(strict(matcher)), takenBy(behat(matcher))]).toEqual([taken, taken]);
});

test.each([
  ["@gt(2)", "2.5", '2.5 "3"'],
  ["@arrayMaxLength(1)", "[] [1]", "[] [1] {}"],
  ["<re>/^1$/</re>", "1", "1 true"],
  ["@regExp(/^2$/)", "2", "2 2.0"],
  ["@lt(2.0000000000000000001)", "1 2 2.0", "1"],
])("%s takes %s, and in Behat %s", (matcher, byStrict, byBehat) => {
  expect([takenBy(strict(matcher)), takenBy(behat(matcher))]).toEqual([byStrict, byBehat]);
});

test("the strict dialect has the type number", () => {
  expect(takenBy(strict("@variableType(number)"))).toBe("1 2 2.0 2.5");
});

test("a length says what it found", () => {
  expect([[1], "a"].map(strict("@length(2)").test)).toEqual([
    "received 1 item",
    'expected a list, received "a"',
  ]);
});

test.each(["@length(x1)", "@length(1x)"])("%s is no matcher", (text) => {
  expect(behat(text)).toBe(text);
});

test.each([
  ["@gt(x)", '@gt and @lt need a number, and "x" is none.'],
  ["@arrayLength(x)", '"x" is not a whole number.'],
  ["@regExp(^up$)", 'The pattern "^up$" is invalid: it needs delimiters, as in /^up$/.'],
  [
    "@variableType(int| text)",
    '@variableType does not know the type "text". The types are: int, integer, float, double, bool, boolean, string, array, object, null, scalar, any.',
  ],
])("%s is malformed", (text, message) => {
  expectError(() => behat(text), message);
});
