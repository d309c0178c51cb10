import { Failure } from "../errors/failure";
import type { Json } from "../json/value";
import { forEachKey } from "../json/walk";
import { count, listSome } from "../text/words";
import type { Verdict } from "./verdict";

/**
 * Holds if any of the keys is there, at any depth. Its message has their paths and never their
 * values.
 */
export function exposesKeys(root: Json, keys: readonly string[], name: string): Verdict {
  if (keys.length === 0) throw new Failure("Name at least one key to look for.");
  const paths: string[] = [];
  forEachKey(root, (key, _value, path) => {
    if (keys.includes(key)) paths.push(path());
  });
  const explain = (): string =>
    paths.length === 0
      ? `Expected ${name} to expose one of the keys ${keys.join(", ")}, but it has none of them.`
      : `Expected ${name} not to expose ${keys.join(", ")}, but it does in ${count(paths.length, "place")}: ${listSome(paths)}.`;
  return { holds: paths.length > 0, explain };
}
