import { Failure } from "../errors/failure";
import { findNode, selectNodes } from "../json/json-path";
import { compareAsPhp, numericValue } from "../json/numbers";
import { showJson } from "../json/print";
import { isContainer, isNumber, isObject, kindOf, sizeOf, type Json } from "../json/value";
import { count, quote } from "../text/words";
import type { Bound } from "./length";
import { asPhpText, looselyEquals } from "./loose";
import type { Subject } from "./text";
import { claim, listDifferences, type Verdict } from "./verdict";

/** A JSON value under test, with its name for messages. */
export interface JsonNode {
  name: string;
  value: Json;
}

const nameOf = (path: string): string => `the JSON node ${quote(path)}`;

export function nodeExists(root: Json, path: string): Verdict {
  const lookup = findNode(root, path);
  return claim(lookup.found, () => [
    nameOf(path),
    "exist",
    lookup.found ? `it is ${showJson(lookup.value)}` : `it is missing (${lookup.reason})`,
  ]);
}

export function existingNode(root: Json, path: string): JsonNode {
  const lookup = findNode(root, path);
  if (!lookup.found) throw new Failure(nodeExists(root, path).explain());
  return { name: nameOf(path), value: lookup.value };
}

function nodeClaim({ name, value }: JsonNode, holds: boolean, predicate: string): Verdict {
  return claim(holds, () => [name, predicate, `it is ${showJson(value)}`]);
}

export function nodeLooselyEquals(node: JsonNode, text: string): Verdict {
  return nodeClaim(node, looselyEquals(node.value, text), `equal ${quote(text)}`);
}

export function nodeIs(node: JsonNode, expected: string | boolean | null): Verdict {
  return nodeClaim(
    node,
    node.value === expected,
    `be ${typeof expected === "string" ? "the string " : ""}${showJson(expected)}`,
  );
}

export function nodeIsNumber(node: JsonNode, written: string): Verdict {
  const expected = numericValue(written);
  if (expected === undefined) throw new Failure(`${quote(written)} is not a number.`);
  return nodeClaim(
    node,
    isNumber(node.value) && compareAsPhp(node.value, expected) === 0,
    `be the number ${written}`,
  );
}

export function nodeText({ name, value }: JsonNode): Subject {
  if (isContainer(value))
    throw new Failure(
      `Expected ${name} to be a text or another scalar, but it is ${kindOf(value)}: ${showJson(value)}.`,
    );
  return { name, text: asPhpText(value), fact: `it is ${showJson(value)}` };
}

export function nodeHasElements({ name, value }: JsonNode, expected: number): Verdict {
  const size = isContainer(value) ? sizeOf(value) : Number(value !== null);
  return claim(size === expected, () => [
    name,
    `have ${count(expected, "element")}`,
    `it has ${size}`,
  ]);
}

export function listHasLength({ name, value }: JsonNode, bound: Bound, limit: number): Verdict {
  const fact = Array.isArray(value) ? `it has ${value.length}` : `it is ${kindOf(value)}`;
  return claim(Array.isArray(value) && bound.holds(value.length, limit), () => [
    name,
    `be a list of ${bound.describe(limit, "item")}`,
    fact,
  ]);
}

export function isEmptyObject(node: JsonNode): Verdict {
  return nodeClaim(node, isObject(node.value) && node.value.size === 0, "be an empty object");
}

/**
 * Holds if `check` does for each path. A missing node is one more difference, so that all are
 * reported at once.
 */
export function eachNodeHolds<Item extends { path: string }>(
  items: Item[],
  check: (item: Item) => Verdict,
): Verdict {
  const failed = items.flatMap((item) => {
    try {
      const verdict = check(item);
      return verdict.holds ? [] : [{ path: item.path, message: verdict.explain() }];
    } catch (error) {
      // Any other fault, such as a bad pattern, would only repeat itself.
      if (error instanceof Failure && error.message.includes(nameOf(item.path)))
        return [{ path: item.path, message: error.message }];
      throw error;
    }
  });
  const shorten = ({ path, message }: (typeof failed)[number]) => ({
    path,
    message: message.replace(`Expected ${nameOf(path)}`, "expected"),
  });
  return {
    holds: failed.length === 0,
    explain: () =>
      `${failed.length} of ${count(items.length, "JSON node")} failed:\n${listDifferences(failed.map(shorten))}`,
  };
}

export function everySelectedNode(
  root: Json,
  jsonPath: string,
  check: (node: JsonNode) => Verdict,
): Verdict {
  const nodes = selectNodes(root, jsonPath);
  if (nodes.length === 0) throw new Failure(`The JSONPath ${quote(jsonPath)} selects nothing.`);
  return eachNodeHolds(nodes, ({ path, value }) => check({ name: nameOf(path), value }));
}
