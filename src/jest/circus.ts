import fs from "node:fs";
import path from "node:path";

/** Where Jest 30 and Jest 29 keep it, from the file that the `testRunner` option names. */
const PLACES = ["jestAdapterInit.js", "build/legacy-code-todo-rewrite/jestAdapterInit.js"];

/** The part of jest-circus that runs tests inside a sandbox. Another test framework has none. */
export function findCircusCore(testRunner: string): string | undefined {
  if (!/[\\/]jest-circus[\\/]/.test(testRunner)) return undefined;
  return PLACES.map((place) => path.join(path.dirname(testRunner), place)).find(fs.existsSync);
}
