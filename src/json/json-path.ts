import { Failure, messageOf } from "../errors/failure";
import { listSome, quote } from "../text/words";
import { lazy } from "../util/memoize";
import { descend, followNodePath, pathOf, stepsIn, type Lookup } from "./node-path";
import { toApproximate } from "./plain";
import { isObject, type Json } from "./value";

type Library = typeof import("jsonpath-rfc9535");

const loadJsonPath = lazy(() => require("jsonpath-rfc9535") as Library);

const KEYS_AND_POSITIONS = /^\$(?:\.\w+|\[\d+\])+$/;

interface SelectedNode {
  keys: (string | number)[];
  path: string;
  value: Json;
}

// The library reports keys as they stand in a normalised path, with escapes.
const unescapeKey = (key: string): string =>
  key.replace(/\\(?:u[0-9a-f]{4}|.)/g, (escape) =>
    escape === "\\'" ? "'" : (JSON.parse(`"${escape}"`) as string),
  );

function refuseInexactNumbers(expression: string): void {
  const numbers =
    expression.replace(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g, "").match(/\b\d{16,}/g) ?? [];
  const inexact = numbers.find((digits) => !Number.isSafeInteger(Number(digits)));
  if (inexact)
    throw new Failure(
      `JSONPath cannot compare ${inexact} exactly. Select the node another way and compare it in the step.`,
    );
}

/** The nodes that an RFC 9535 JSONPath selects, with their exact values. */
export function selectNodes(root: Json, expression: string): SelectedNode[] {
  refuseInexactNumbers(expression);
  const { exec } = loadJsonPath();
  const nodes: SelectedNode[] = [];
  try {
    exec(toApproximate(root) as Parameters<Library["exec"]>[0], expression, (_value, steps) => {
      const keys = steps.map((step) => (typeof step === "string" ? unescapeKey(step) : step));
      nodes.push({ keys, path: pathOf(keys), value: descend(root, keys).value });
    });
  } catch (error) {
    throw new Failure(`${quote(expression)} is not a valid JSONPath: ${messageOf(error)}`);
  }
  // This fails with advice if, say, `$.items.pin` lacks the `[*]` for a list.
  if (nodes.length === 0 && KEYS_AND_POSITIONS.test(expression)) followNodePath(root, expression);
  return nodes;
}

const isJsonPath = (path: string): boolean => /^\$[.[]/.test(path);

/** One node, by a node path or, if it starts with `$.` or `$[`, by JSONPath. */
export function findNode(root: Json, path: string): Lookup {
  if (!isJsonPath(path)) return followNodePath(root, path);
  const nodes = selectNodes(root, path);
  const [node] = nodes;
  if (nodes.length > 1)
    throw new Failure(
      `The JSONPath ${quote(path)} selects ${nodes.length} nodes, and must select exactly one. It selects ${listSome(nodes.map((each) => each.path))}.`,
    );
  return node
    ? { found: true, value: node.value }
    : { found: false, reason: "the JSONPath selects nothing" };
}

/** The keys that lead to each node that a node path or a JSONPath selects. */
export function locateNodes(root: Json, path: string): (string | number)[][] {
  if (isJsonPath(path)) return selectNodes(root, path).map(({ keys }) => keys);
  return followNodePath(root, path).found ? [stepsIn(root, path)] : [];
}

/** The last key of a JSONPath, with all that comes before it. */
const LAST_KEY = /^(.+?)(\.\.?)?(?:(?<=\.)([\p{L}\d_]+)|\[(?:'([^'\\]*)'|"([^"\\]*)"|\d+|\*)\])$/su;

const keysOf = (value: Json): string[] => (isObject(value) ? [...value.keys()] : []);

/** For a path that leads nowhere: the key at which it ends, and the keys that are there instead. */
export function deadEndOf(root: Json, path: string): [key: string, present: string[]] | undefined {
  if (!isJsonPath(path)) {
    const steps = stepsIn(root, path);
    const { value, taken } = descend(root, steps);
    return [String(steps[taken]), keysOf(value)];
  }
  const [, parent, dots, ...spellings] = LAST_KEY.exec(path) ?? [];
  if (parent === undefined) return undefined;
  let parents = selectNodes(root, parent);
  if (parents.length === 0) return deadEndOf(root, parent);
  if (dots === "..") parents = parents.concat(selectNodes(root, `${parent}..*`));
  const key = spellings.find(Boolean);
  return key === undefined ? undefined : [key, parents.flatMap(({ value }) => keysOf(value))];
}
