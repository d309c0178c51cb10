import { Failure } from "../errors/failure";
import { deadEndOf, findNode, selectNodes } from "../json/json-path";
import { numericValue } from "../json/numbers";
import { showJson } from "../json/print";
import { isContainer, isNumber, isObject, kindOf, type Json } from "../json/value";
import { count, listSome, quote } from "../text/words";
import { EXACT_VALUES } from "./exact";
import type { Bound } from "./length";
import type { Subject } from "./text";
import type { ValueRules } from "./value-rules";
import {
  claim,
  describeNearMiss,
  listDifferences,
  not,
  type Difference,
  type Verdict,
} from "./verdict";

/** A JSON value under test, with its name for messages. */
export interface JsonNode {
  name: string;
  value: Json;
}

/** A node that is missing, or of a kind that the check cannot read. */
class UnfitNode extends Failure {}

const nameOf = (path: string): string => `the JSON node ${quote(path)}`;

function withNearMiss(verdict: Verdict, root: Json, path: string): Verdict {
  const nearMiss = (): string | undefined => {
    const deadEnd = deadEndOf(root, path);
    return deadEnd && describeNearMiss("key", ...deadEnd);
  };
  return { ...verdict, nearMiss };
}

export function nodeExists(root: Json, path: string): Verdict {
  const lookup = findNode(root, path);
  const verdict = claim(lookup.found, () => [
    nameOf(path),
    "exist",
    lookup.found ? `it is ${showJson(lookup.value)}` : `it is missing (${lookup.reason})`,
  ]);
  return lookup.found ? verdict : withNearMiss(verdict, root, path);
}

export function existingNode(root: Json, path: string): JsonNode {
  const lookup = findNode(root, path);
  if (!lookup.found) throw new UnfitNode(nodeExists(root, path).explain());
  return { name: nameOf(path), value: lookup.value };
}

/** `wanted` reads "a list". */
export function wrongKind({ name, value }: JsonNode, wanted: string): Failure {
  const found = value === null ? "null" : `${kindOf(value)}: ${showJson(value)}`;
  return new UnfitNode(`Expected ${name} to be ${wanted}, but it is ${found}.`);
}

export function nodeClaim({ name, value }: JsonNode, holds: boolean, predicate: string): Verdict {
  return claim(holds, () => [name, predicate, `it is ${showJson(value)}`]);
}

export function nodeEquals(node: JsonNode, text: string, values: ValueRules): Verdict {
  return nodeClaim(node, values.equals(node.value, text), `equal ${quote(text)}`);
}

/** A list or an object would differ from every string, so it fails. */
export function nodeDiffers(node: JsonNode, text: string, values: ValueRules): Verdict {
  if (isContainer(node.value)) throw wrongKind(node, "a string or another scalar");
  // In PHP null differs from "null", which is not what anyone asks here.
  const isSame = values.equals(node.value, text) || EXACT_VALUES.equals(node.value, text);
  return not(nodeClaim(node, isSame, `equal ${quote(text)}`));
}

export function nodeIs(node: JsonNode, expected: string | boolean | null): Verdict {
  return nodeClaim(
    node,
    node.value === expected,
    `be ${typeof expected === "string" ? "the string " : ""}${showJson(expected)}`,
  );
}

export function nodeIsNumber(node: JsonNode, written: string, values: ValueRules): Verdict {
  const expected = numericValue(written);
  if (expected === undefined) throw new Failure(`${quote(written)} is not a number.`);
  return nodeClaim(
    node,
    isNumber(node.value) && values.compareNumbers(node.value, expected) === 0,
    `be the number ${written}`,
  );
}

export function nodeText(node: JsonNode, values: ValueRules): Subject {
  const { name, value } = node;
  const text = isContainer(value) ? undefined : values.asText(value);
  if (text === undefined) throw wrongKind(node, "a string, a number or a boolean");
  return { name, text, fact: `it is ${showJson(value)}` };
}

export function nodeHasElements(node: JsonNode, expected: number, values: ValueRules): Verdict {
  const size = values.sizeOf(node.value);
  if (size === undefined) throw wrongKind(node, "a list or an object");
  return claim(size === expected, () => [
    node.name,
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
      if (!(error instanceof UnfitNode)) throw error;
      return [{ path: item.path, message: error.message }];
    }
  });
  const shorten = ({ path, message }: Difference): Difference => ({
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

export function selectsNodes(root: Json, jsonPath: string, expected: number): Verdict {
  const paths = selectNodes(root, jsonPath).map(({ path }) => path || "the root");
  const verdict = claim(paths.length === expected, () => [
    `the JSONPath ${quote(jsonPath)}`,
    `select ${count(expected, "node")}`,
    paths.length === 0 ? "it selects nothing" : `it selects ${paths.length}: ${listSome(paths)}`,
  ]);
  return paths.length > 0 ? verdict : withNearMiss(verdict, root, jsonPath);
}
