import { lazy } from "../../util/memoize";

const tinyglobby = lazy(() => require("tinyglobby") as typeof import("tinyglobby"));

/** Absolute paths, outside node_modules. */
export function findFiles(globs: string[], cwd: string, ignore: string[]): string[] {
  const options = { cwd, absolute: true, ignore: ["**/node_modules/**", ...ignore] };
  return tinyglobby().globSync(globs, options);
}
