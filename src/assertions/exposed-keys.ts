import { Failure } from "../errors/failure";
import type { Json } from "../json/value";
import { forEachKey, keysIn } from "../json/walk";
import { count, listSome, quote } from "../text/words";
import { firstNearMiss, type Verdict } from "./verdict";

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
  const nearMiss = (): string | undefined => firstNearMiss("key", keys, keysIn(root));
  return paths.length > 0 ? { holds: true, explain } : { holds: false, explain, nearMiss };
}

const withoutPositions = (path: string): string =>
  `.${path}`.replace(/^\.(\$|root)(?=[.[])|\[[\d*]*\]|\.\*/g, "").replace(/\.+/g, ".");

function refusePath(root: Json, written: string): void {
  const ending = withoutPositions(written);
  forEachKey(root, (key, _value, path) => {
    if (key === written || !ending.endsWith(`.${key}`)) return;
    if (!withoutPositions(path()).endsWith(ending)) return;
    throw new Failure(
      `${quote(written)} is a path, and this check takes the names of keys. Write ${quote(key)}, which is at ${path()}.`,
    );
  });
}

function refuseList(root: Json, written: string): void {
  const names: string[] = written.match(/[^\s,;|'"]+/g) ?? [];
  forEachKey(root, (key, _value, path) => {
    if (key === written || !names.includes(key)) return;
    throw new Failure(
      `${quote(written)} is read as one key. Name each on its own, such as ${quote(key)}, which is at ${path()}.`,
    );
  });
}

/**
 * `user.password` or `password salt` is looked for as one key, and would pass over what it means.
 */
export function refuseMiswrittenKeys(root: Json, keys: readonly string[]): void {
  for (const written of keys) {
    if (/[.[]/.test(written)) refusePath(root, written);
    else if (/\W/.test(written)) refuseList(root, written);
  }
}
