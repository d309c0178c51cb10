// ts-jest requires "typescript" whatever its `compiler` option says. Hoisted beside a project's
// TypeScript 7, as under `--legacy-peer-deps`, it would get a package that has no API.
import { createRequire } from "node:module";
import type ts from "typescript";
import { compiler } from "./tsconfig";

export function loadTsJest(): typeof import("ts-jest") {
  const requireBeside = createRequire(require.resolve("ts-jest"));
  if ((requireBeside("typescript") as Partial<typeof ts>).transpileModule)
    return require("ts-jest");
  const found = require.cache[requireBeside.resolve("typescript")] as NodeJS.Module;
  const { exports } = found;
  found.exports = compiler();
  try {
    return require("ts-jest");
  } finally {
    found.exports = exports;
  }
}
