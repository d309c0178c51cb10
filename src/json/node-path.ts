import { count, listSome } from "../text/words";
import { isObject, kindOf, type Json } from "./value";

/** A node, or where the way to it ends and what is there. */
export type Lookup = { found: true; value: Json } | { found: false; reason: string };

export function childPath(parent: string, key: string | number): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  return parent === "" ? key : `${parent}.${key}`;
}

/** What a value has to offer, for a message about something that it lacks. */
export function describeContents(value: Json): string {
  if (Array.isArray(value)) return `is a list of ${count(value.length, "item")}`;
  if (!isObject(value)) return `is ${kindOf(value)}`;
  return value.size === 0 ? "is an empty object" : `has: ${listSome([...value.keys()])}`;
}

function stepsOf(path: string): (string | number)[] | undefined {
  const rest = path
    .replaceAll("->", ".")
    .replace(/^root(?=$|[.[])/, "")
    .replace(/^(?=[^.[])/, ".");
  const steps = [...rest.matchAll(/\.([^.[]+)|\.?\[(\d+)\]/gy)];
  if (steps.reduce((length, [text]) => length + text.length, 0) !== rest.length) return undefined;
  return steps.map(([, key, index]) => key ?? Number(index));
}

/** Follows a Behatch path such as `hydra:member[0].@id`. */
export function followNodePath(root: Json, path: string): Lookup {
  const steps = isObject(root) && root.has(path) ? [path] : stepsOf(path);
  if (!steps) return { found: false, reason: "a path is made of .key and [0] parts" };
  let value = root;
  let walked = "";
  for (const step of steps) {
    const child =
      typeof step === "number"
        ? Array.isArray(value)
          ? value[step]
          : undefined
        : isObject(value)
          ? value.get(step)
          : undefined;
    if (child === undefined) return { found: false, reason: `${walked || "the root"} ${describeContents(value)}` };
    value = child;
    walked = childPath(walked, step);
  }
  return { found: true, value };
}
