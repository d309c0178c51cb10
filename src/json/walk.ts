import { pathOf } from "./node-path";
import { isContainer, type Json, type JsonContainer } from "./value";

/** Calls `visit` for each key of each object, at any depth. The path is built only on demand. */
export function forEachKey(
  root: Json,
  visit: (key: string, value: Json, path: () => string) => void,
): void {
  const keys: (string | number)[] = [];
  const path = (): string => pathOf(keys);
  const walk = (container: JsonContainer): void =>
    container.forEach((child: Json, key: string | number) => {
      keys.push(key);
      if (typeof key === "string") visit(key, child, path);
      if (isContainer(child)) walk(child);
      keys.pop();
    });
  if (isContainer(root)) walk(root);
}

/** The keys of all objects, at any depth. */
export function keysIn(root: Json): Set<string> {
  const keys = new Set<string>();
  forEachKey(root, (key) => void keys.add(key));
  return keys;
}
