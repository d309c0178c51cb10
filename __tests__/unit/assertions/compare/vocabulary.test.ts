import {
  BOTH_IMBOS,
  containsAsImbo1,
  containsAsImbo6,
  containsAsWebApi,
} from "../../../../src/assertions/compare/behat-contains";
import { SUPERSET_RULES } from "../../../../src/assertions/compare/contains-rules";
import { equalByValue } from "../../../../src/assertions/compare/equal";
import { STRICT, strictDifferences } from "../../../../src/assertions/compare/strict-contains";
import { containsIn, equalsIn, supersetBy } from "../../../../src/assertions/compare/vocabulary";
import { expectError, expectFails, expectHolds, json, lines, node } from "../helpers";

const negated = { negated: true };
const HINT = '"@gte(1)" is no matcher here. Did you mean @gt(1)?';

test.each([
  ["imbo 1", containsAsImbo1],
  ["imbo 6", containsAsImbo6],
  ["WebApi", containsAsWebApi],
  ["strict", containsIn(STRICT)],
  ["superset", supersetBy(SUPERSET_RULES)],
])("%s words its verdict", (_, contains) => {
  expectHolds(
    contains(node('{"a": 1, "b": 2}'), json('{"a": 1}'), {}),
    'Expected the node not to contain {"a":1}, but it does.',
  );
  expectFails(
    contains(node('{"a": 2}'), json('{"a": 1}'), {}),
    "The node differs in 1 place:\n  a   expected 1, received 2",
  );
});

test("imbo 1 needs an object", () => {
  expectError(
    () => containsAsImbo1(node("[1]"), [1], {}),
    'The doc string must be a JSON object. For the items of a list, use keys such as "[0]".',
  );
});

test("a misspelt matcher is a string in Behat, and its failure names the right one", () => {
  const expected = json('{"a": "@gte(1)"}');
  for (const contains of [containsAsImbo1, containsAsImbo6, containsIn(BOTH_IMBOS)])
    expect(contains(node('{"a": "@gte(1)"}'), expected, {}).holds).toBe(true);
  expectFails(
    containsAsImbo6(node('{"a": 2}'), expected, {}),
    `The node differs in 1 place:\n  a   expected "@gte(1)", received 2\n${HINT}`,
  );
});

test("it is an error in a negated check and in the strict dialect, reached or not", () => {
  const expected = json('{"absent": ["@gte(1)"]}');
  expect(() => containsAsImbo6(node("{}"), expected, negated)).toThrow(HINT);
  expect(() => containsIn(STRICT)(node("{}"), expected, {})).toThrow(HINT);
  expect(() => strictDifferences(expected, json("{}"))).toThrow(HINT);
});

test("imbo 1 reads a matcher only when it gets there", () => {
  expect(
    containsAsImbo1(node('{"a": ["<re>x</re>"]}'), json('{"a": ["<re>x</re>"]}'), {}).holds,
  ).toBe(true);
});

test("only imbo 1 lacks @jwt", () => {
  const [body, expected] = [node('{"a": "@jwt(t)"}'), json('{"a": "@jwt(t)"}')];
  expect(containsAsImbo1(body, expected, {}).holds).toBe(true);
  for (const contains of [containsAsImbo6, containsIn(BOTH_IMBOS), containsIn(STRICT)])
    expect(() => contains(body, expected, { jwts: new Map() })).toThrow("No JWT is registered");
});

test("the matchers have the functions of both versions", () => {
  expect(
    containsIn(BOTH_IMBOS)(
      node('{"a": [1], "b": 2}'),
      json('{"a": "@length(1)", "b": "@gt(1)"}'),
      {},
    ).holds,
  ).toBe(true);
});

test("a user's matcher goes before a built-in one", () => {
  const own = new Map([["gt", (argument: string) => () => `own ${argument}`]]);
  expect(lines(strictDifferences("@gt(1)", 2, own))).toEqual([": @gt(1): own 1"]);
  expect(strictDifferences("@gt(1)", 2)).toEqual([]);
});

test("in Behat's equality a matcher stands only for the whole value, unless it is negated", () => {
  const [lenient, strict] = [equalsIn(BOTH_IMBOS, equalByValue), equalsIn(STRICT, equalByValue)];
  const inner = json('{"a": ["@gt(1)"]}');
  expectHolds(
    lenient(node("2"), "@gt(1)", {}),
    'Expected the node not to equal "@gt(1)", but it does.',
  );
  expect(
    [
      lenient(node('{"a": [2]}'), inner, {}),
      lenient(node('{"a": [2]}'), inner, negated),
      strict(node('{"a": [2]}'), inner, {}),
    ].map(({ holds }) => holds),
  ).toEqual([false, true, true]);
  expect(lenient(node("2"), "@gte(1)", {}).explain()).toContain(HINT);
});

const asPath = (key: string) =>
  `"${key}" is read as one key, and not as a path. Nest objects and lists instead.`;
const FOR_AN_ITEM =
  "the node is a list, and no list contains an object's keys. For an item of it, write [{…}].";

test.each([
  ['{"a": 1}', '[{"a": 1}]', FOR_AN_ITEM],
  ['{"[0]": 1, "a[0]": 1}', "[]", FOR_AN_ITEM],
  [
    "[1]",
    '{"a": [1]}',
    "the node is an object, and no object contains a list. Put the list under its key.",
  ],
  ['{"a[*]": 1}', "{}", asPath("a[*]")],
  ['{"a.bc": 1}', '{"a": {"bc": 2}}', asPath("a.bc")],
  [
    '{"x": {"a[10].b": 1}}',
    '{"x": {"a": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, {"b": 1}]}}',
    asPath("a[10].b"),
  ],
])("%s could never be in %s", (expected, actual, reason) => {
  expectError(
    () => containsAsImbo6(node(actual), json(expected), negated),
    `This check could never fail: ${reason}`,
  );
  expect(containsAsImbo6(node(actual), json(expected), {}).holds).toBe(false);
});

test.each([
  ['{"[0]": 1}', "[2]"],
  ["[1]", "[2]"],
  ["[1]", "{}"],
  ['{"a.b": 1}', '{"a": {"c": 1}}'],
  ['{"a.b": 1}', '{"a.b": 2, "a": {"b": 1}}'],
  ['{"a[0]": 1}', '{"a": [2]}'],
])("%s is merely not in %s", (expected, actual) => {
  expect(containsAsImbo6(node(actual), json(expected), negated).holds).toBe(false);
});

test("a negated check that finds its subset says so", () => {
  expect(containsAsImbo6(node("[1]"), json('{"[0]": 1}'), negated).holds).toBe(true);
});
