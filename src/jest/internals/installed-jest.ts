// The parts of the Jest that started the run. Another copy of Jest can lie nearer to this package
// or to a worker, and parts of two versions do not work together.
//
// Relies on which of Jest's packages depends on which, and on classes that Jest does not document.
//
// Upstream: packages/{jest-core,jest-config,jest-runner}/package.json,
// jest-core/src/SearchSource.ts. Read in 29.7.0, 30.0.0, 30.4.2 and 30.5.2.
import { createRequire } from "node:module";
import path from "node:path";
import type * as Babel from "@babel/core";
import type { TestContext } from "@jest/test-result";
import type { SyncTransformer } from "@jest/transform";
import type { Config } from "@jest/types";
import { lazy } from "../../util/memoize";

/** The path of @jest/core's package.json, which workers inherit from the main process. */
const CORE_VARIABLE = "BEHAT_API_JEST_CORE";

/** The folder of a package that this process has loaded. */
function loadedPackage(name: string): string | undefined {
  const marker = path.join(path.sep, "node_modules", name, path.sep);
  const file = Object.keys(require.cache).find((each) => each.includes(`${marker}build`));
  return file?.slice(0, file.lastIndexOf(marker) + marker.length);
}

/** For a process that Jest did not start, such as our own commands. */
const projectsJest = (): string =>
  require.resolve("jest/package.json", { paths: [__dirname, process.cwd()] });

const corePackage = lazy((): string => {
  const isWorker = /[\\/]jest-worker[\\/]/.test(require.main?.filename ?? "");
  const inherited = isWorker ? process.env[CORE_VARIABLE] : undefined;
  if (inherited) return inherited;
  const loaded = loadedPackage("@jest/core");
  if (loaded) return path.join(loaded, "package.json");
  return createRequire(projectsJest()).resolve("@jest/core/package.json");
});

/** Makes the workers that start from now on use this process's Jest. */
export function passJestToWorkers(): void {
  process.env[CORE_VARIABLE] = corePackage();
}

/** Loads the last of these packages. Each depends on the one before, the first on @jest/core. */
function fromCore<Module>(...chain: string[]): Module {
  const name = chain.pop() as string;
  const parent = chain.reduce(
    (from, link) => createRequire(from).resolve(`${link}/package.json`),
    corePackage(),
  );
  return createRequire(parent)(name) as Module;
}

export const jestVersion = (): string => fromCore<{ version: string }>("./package.json").version;

export const jestCommand = (): string =>
  path.join(loadedPackage("jest-cli") ?? path.dirname(projectsJest()), "bin/jest.js");

export const jestUtil = lazy(() => fromCore<typeof import("jest-util")>("jest-util"));

export const jestMessages = lazy(() =>
  fromCore<typeof import("jest-message-util")>("jest-message-util"),
);

export const jestConfig = () => fromCore<typeof import("jest-config")>("jest-config");

export const jestRunner = () => fromCore<typeof import("jest-runner")>("jest-runner").default;

export const jestRuntime = () =>
  fromCore<typeof import("jest-runtime")>("jest-runner", "jest-runtime").default;

export const jestSequencer = () =>
  fromCore<typeof import("@jest/test-sequencer")>("jest-config", "@jest/test-sequencer").default;

export const babelJest = () =>
  fromCore<{ createTransformer(options: object): Required<SyncTransformer> }>(
    "jest-config",
    "babel-jest",
  );

/** The Babel that babel-jest compiles with, which may be of version 7 or 8. */
export const jestsBabel = () =>
  fromCore<typeof Babel & { loadOptionsSync?: typeof Babel.loadOptions }>(
    "jest-config",
    "babel-jest",
    "@babel/core",
  );

/** Crawls a project's files, as Jest does before a run. */
export function createContext(config: Config.ProjectConfig): Promise<TestContext> {
  const quiet = { maxWorkers: 1, watchman: false, console: new console.Console(process.stderr) };
  return jestRuntime().createContext(config, quiet);
}

/** All files of a project that Jest takes for tests. */
export function testFilesOf(context: TestContext): string[] {
  const { SearchSource } = fromCore<typeof import("@jest/core")>("./");
  const search = new SearchSource(context);
  return context.hasteFS.getAllFiles().filter((file) => search.isTestFilePath(file));
}
