// Finds the part of jest-circus that runs tests inside a sandbox.
//
// Upstream: packages/jest-circus/src/legacy-code-todo-rewrite/jestAdapterInit.ts. Read in 29.7.0,
// 30.0.0, 30.4.2 and 30.5.2.
import fs from "node:fs";
import path from "node:path";

/** Where Jest 30 and Jest 29 keep it, from the file that the `testRunner` option names. */
const PLACES = ["jestAdapterInit.js", "build/legacy-code-todo-rewrite/jestAdapterInit.js"];

export const isCircus = (testRunner: string): boolean => /[\\/]jest-circus[\\/]/.test(testRunner);

export function findCircusCore(testRunner: string): string | undefined {
  return PLACES.map((place) => path.join(path.dirname(testRunner), place)).find(fs.existsSync);
}
