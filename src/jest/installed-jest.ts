import { createRequire } from "node:module";
import path from "node:path";
import { lazy } from "../util/memoize";

const jestPackage = lazy(() => {
  const paths = [
    require.main?.filename && path.dirname(require.main.filename),
    process.cwd(),
    __dirname,
  ].filter((folder): folder is string => Boolean(folder));
  return require.resolve("jest/package.json", { paths });
});

export const jestCommand = (): string => path.join(path.dirname(jestPackage()), "bin/jest.js");

/**
 * A part of the user's own Jest, by the packages that lead to it. A copy of ours could be of
 * another version.
 */
export function fromJest<Module>(...chain: string[]): Module {
  const name = chain.pop() ?? "jest";
  const parent = chain.reduce(
    (from, link) => createRequire(from).resolve(`${link}/package.json`),
    jestPackage(),
  );
  return createRequire(parent)(name) as Module;
}

export const jestUtil = lazy(() => fromJest<typeof import("jest-util")>("@jest/core", "jest-util"));

export const jestMessages = lazy(() =>
  fromJest<typeof import("jest-message-util")>("@jest/core", "jest-message-util"),
);
