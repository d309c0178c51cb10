import { count, listSome } from "../text/words";
import { malformedPath, refuseNearMiss } from "./path-advice";
import { childOf, isObject, kindOf, type Json } from "./value";

/** A node, or where the way to it ends and what is there. */
export type Lookup = { found: true; value: Json } | { found: false; reason: string };

export function childPath(parent: string, key: string | number): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  return parent === "" ? key : `${parent}.${key}`;
}

export const pathOf = (steps: readonly (string | number)[]): string =>
  steps.reduce<string>(childPath, "");

/** What a value has to offer, for a message about something that it lacks. */
export function describeContents(value: Json): string {
  if (Array.isArray(value)) return `is a list of ${count(value.length, "item")}`;
  if (!isObject(value)) return `is ${kindOf(value)}`;
  return value.size === 0 ? "is an empty object" : `has: ${listSome([...value.keys()])}`;
}

function stepsOf(path: string): (string | number)[] {
  const parts = path
    .replaceAll("->", ".")
    .replace(/^(root|\$)(?=$|[.[])/, "")
    .replace(/^(?=[^.[])/, ".");
  const steps = [...parts.matchAll(/\.([^.[]+)|\.?\[(\d+)\]/gy)];
  if (steps.map(([text]) => text).join("") !== parts) throw malformedPath(path, parts);
  return steps.map(([, key, index]) => key ?? Number(index));
}

/** Follows keys of objects and positions of lists as far as they lead. */
export function descend(
  root: Json,
  steps: readonly (string | number)[],
): { value: Json; taken: number } {
  let value = root;
  let taken = 0;
  for (const step of steps) {
    const child =
      Array.isArray(value) === (typeof step === "number")
        ? childOf(value, String(step))
        : undefined;
    if (child === undefined) break;
    value = child;
    taken++;
  }
  return { value, taken };
}

/** The keys and positions that a node path names. A top-level key such as `a.b` stays whole. */
export function stepsIn(root: Json, path: string): (string | number)[] {
  const wholeKey = [path, path.replace(/^root\./, "")].find(
    (key) => isObject(root) && root.has(key),
  );
  return wholeKey === undefined ? stepsOf(path) : [wholeKey];
}

/** Follows a node path such as `hydra:member[0].@id`. A malformed one fails. */
export function followNodePath(root: Json, path: string): Lookup {
  const steps = stepsIn(root, path);
  const { value, taken } = descend(root, steps);
  if (taken === steps.length) return { found: true, value };
  if (steps.slice(taken).join().includes("]")) throw malformedPath(path, pathOf(steps));
  refuseNearMiss(path, steps.slice(0, taken), value, steps.slice(taken));
  return {
    found: false,
    reason: `${pathOf(steps.slice(0, taken)) || "the root"} ${describeContents(value)}`,
  };
}
