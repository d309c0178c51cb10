import { Failure } from "../errors/failure";
import type { Json } from "../json/value";
import { forEachKey } from "../json/walk";
import { count, listSome, quote } from "../text/words";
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

/** `user.password` is looked for as one key, so it would pass over the path that it spells. */
export function refusePathsAsKeys(root: Json, keys: readonly string[]): void {
  const withoutPositions = (path: string): string =>
    `.${path}`.replace(/^\.(\$|root)(?=[.[])|\[[\d*]*\]|\.\*/g, "").replace(/\.+/g, ".");
  for (const written of keys.filter((key) => /[.[]/.test(key))) {
    const ending = withoutPositions(written);
    forEachKey(root, (key, _value, path) => {
      if (key === written || !ending.endsWith(`.${key}`)) return;
      if (!withoutPositions(path()).endsWith(ending)) return;
      throw new Failure(
        `${quote(written)} is a path, and this check takes the names of keys. Write ${quote(key)}, which is at ${path()}.`,
      );
    });
  }
}
