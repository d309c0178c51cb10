import { Failure } from "../../errors/failure";
import { descend } from "../../json/node-path";
import { isEmptyContainer, isObject, type Json } from "../../json/value";
import { quote } from "../../text/words";
import type { JsonNode } from "../nodes";
import { INDEX_KEY } from "./contains";
import type { Expected } from "./expected";

function refuseOtherKind({ name, value }: JsonNode, expected: Expected): void {
  if (Array.isArray(expected) && isObject(value) && !isEmptyContainer(value))
    throw new Failure(
      `This check could never fail: ${name} is an object, and no object contains a list. Put the list under its key.`,
    );
  if (!(expected instanceof Map) || !Array.isArray(value)) return;
  if ([...expected.keys()].every((key) => INDEX_KEY.exec(key)?.[1] === "")) return;
  throw new Failure(
    `This check could never fail: ${name} is a list, and no list contains an object's keys. For an item of it, write [{…}].`,
  );
}

function isPathIn(actual: Json, key: string): boolean {
  if (key.includes("[*]")) return true;
  if (!key.includes(".")) return false;
  const parts = key.matchAll(/\[(\d+)\]|[^.[]+/g);
  const steps = Array.from(parts, ([name, index]) => (index ? Number(index) : name));
  return descend(actual, steps).taken === steps.length;
}

function refusePathKeys(expected: Expected, actual: Json): void {
  if (!(expected instanceof Map)) return;
  for (const [key, wanted] of expected) {
    const child = isObject(actual) ? actual.get(key) : undefined;
    if (child !== undefined) refusePathKeys(wanted, child);
    else if (isPathIn(actual, key))
      throw new Failure(
        `This check could never fail: ${quote(key)} is read as one key, and not as a path. Nest objects and lists instead.`,
      );
  }
}

/** For a negated check: fails if the subset has a shape that the value could never contain. */
export function refuseUnmatchable(node: JsonNode, expected: Expected): void {
  refusePathKeys(expected, node.value);
  refuseOtherKind(node, expected);
}
