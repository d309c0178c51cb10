import { EXACT_VALUES } from "../../../src/assertions/exact";
import { atLeast, exactly } from "../../../src/assertions/length";
import { PHP_VALUES } from "../../../src/assertions/loose";
import {
  eachNodeHolds,
  everySelectedNode,
  existingNode,
  isEmptyObject,
  listHasLength,
  nodeDiffers,
  nodeEquals,
  nodeExists,
  nodeHasElements,
  nodeIs,
  nodeIsNumber,
  nodeText,
  selectsNodes,
} from "../../../src/assertions/nodes";
import { expectError, expectFails, expectHolds, json, node } from "./helpers";

const body = () => json('{"a": null, "rows": [{"n": 1}, {"n": 2}]}');
const MISSING = "to exist, but it is missing (the root has: a, rows).";

test("a null node exists, and a missing one says where the path ends", () => {
  expectHolds(nodeExists(body(), "a"), 'Expected the JSON node "a" not to exist, but it is null.');
  expectFails(nodeExists(body(), "b"), `Expected the JSON node "b" ${MISSING}`);
  expect(existingNode(body(), "rows[1].n")).toEqual({
    name: 'the JSON node "rows[1].n"',
    value: 2,
  });
  expectError(() => existingNode(body(), "b"), `Expected the JSON node "b" ${MISSING}`);
});

test("equality is the dialect's", () => {
  expectFails(
    nodeEquals(node("true"), "1", EXACT_VALUES),
    'Expected the node to equal "1", but it is true.',
  );
  expect(nodeEquals(node("true"), "1", PHP_VALUES).holds).toBe(true);
});

test("a node differs only if it is a scalar that equals the string in no way", () => {
  expect(nodeDiffers(node("1"), "2", EXACT_VALUES).holds).toBe(true);
  expect(nodeDiffers(node('"01"'), "1", PHP_VALUES).holds).toBe(false);
  expectFails(
    nodeDiffers(node("null"), "null", PHP_VALUES),
    'Expected the node not to equal "null", but it is null.',
  );
  expectError(
    () => nodeDiffers(node("[]"), "[]", EXACT_VALUES),
    "Expected the node to be a string or another scalar, but it is a list: [].",
  );
});

test("nodeIs needs the type too", () => {
  expect(nodeIs(node("null"), null).holds).toBe(true);
  expectFails(nodeIs(node("1"), "1"), 'Expected the node to be the string "1", but it is 1.');
  expectFails(nodeIs(node('"true"'), true), 'Expected the node to be true, but it is "true".');
});

test("nodeIsNumber needs a number of that value", () => {
  expect(nodeIsNumber(node("2.50"), "2.5", EXACT_VALUES).holds).toBe(true);
  expect(nodeIsNumber(node("0.1"), "0.10000000000000001", EXACT_VALUES).holds).toBe(false);
  expectFails(
    nodeIsNumber(node('"2"'), "2", EXACT_VALUES),
    'Expected the node to be the number 2, but it is "2".',
  );
  expectError(() => nodeIsNumber(node("2"), "two", EXACT_VALUES), '"two" is not a number.');
});

test("not every node can be read as a string", () => {
  const wanted = "Expected the node to be a string, a number or a boolean, but it is";
  expect(nodeText(node("true"), PHP_VALUES)).toEqual({
    name: "the node",
    text: "1",
    fact: "it is true",
  });
  expectError(() => nodeText(node("{}"), PHP_VALUES), `${wanted} an object: {}.`);
  expectError(() => nodeText(node("null"), EXACT_VALUES), `${wanted} null.`);
});

test("elements are counted", () => {
  expect(nodeHasElements(node('"a"'), 1, PHP_VALUES).holds).toBe(true);
  expectFails(
    nodeHasElements(node("[1]"), 2, EXACT_VALUES),
    "Expected the node to have 2 elements, but it has 1.",
  );
  expectError(
    () => nodeHasElements(node('"a"'), 1, EXACT_VALUES),
    'Expected the node to be a list or an object, but it is a string: "a".',
  );
});

test("only a list has a length, and only {} is an empty object", () => {
  expect(listHasLength(node("[1]"), exactly, 1).holds).toBe(true);
  expectFails(
    listHasLength(node("[1]"), atLeast, 2),
    "Expected the node to be a list of at least 2 items, but it has 1.",
  );
  expectFails(
    listHasLength(node('"a"'), exactly, 1),
    "Expected the node to be a list of 1 item, but it is a string.",
  );
  expect(["{}", '{"a": 1}', "null"].map((text) => isEmptyObject(node(text)).holds)).toEqual([
    true,
    false,
    false,
  ]);
  expectFails(isEmptyObject(node("[]")), "Expected the node to be an empty object, but it is [].");
});

test("every row that fails is reported, a missing node too", () => {
  const isNull = (...paths: string[]) =>
    eachNodeHolds(
      paths.map((path) => ({ path })),
      ({ path }) => nodeIs(existingNode(body(), path), null),
    );
  expect(isNull("a").holds).toBe(true);
  expectFails(
    isNull("a", "b", "rows[0].n"),
    `2 of 3 JSON nodes failed:\n  b           expected ${MISSING}\n  rows[0].n   expected to be null, but it is 1.`,
  );
  expect(() => isNull("a..b")).toThrow("is not a node path");
});

test("every selected node is checked, and there must be one", () => {
  const isOne = (path: string) =>
    everySelectedNode(body(), path, (each) => nodeEquals(each, "1", EXACT_VALUES));
  expectFails(
    isOne("$..n"),
    '1 of 2 JSON nodes failed:\n  rows[1].n   expected to equal "1", but it is 2.',
  );
  expectError(() => isOne("$..m"), 'The JSONPath "$..m" selects nothing.');
});

test("a selection is counted", () => {
  expectHolds(
    selectsNodes(body(), "$..m", 0),
    'Expected the JSONPath "$..m" not to select 0 nodes, but it selects nothing.',
  );
  expectFails(
    selectsNodes(body(), "$..n", 1),
    'Expected the JSONPath "$..n" to select 1 node, but it selects 2: rows[0].n, rows[1].n.',
  );
  expectFails(
    selectsNodes(body(), "$", 2),
    'Expected the JSONPath "$" to select 2 nodes, but it selects 1: the root.',
  );
});
