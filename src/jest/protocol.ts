// What travels between the main process and the workers through Jest's own channels.
import type { SerializableError, TestResult } from "@jest/test-result";
import type { Config } from "@jest/types";
import type { Options } from "../services";

/**
 * The Jest global that holds a test file's `ProjectTag`, as JSON. It must not vary between runs:
 * transformers hash the config.
 */
export const PROJECT_GLOBAL = "__behatApiJestProject";

/** The options hold credentials, so they travel here and never through the run's folder. */
export interface ProjectTag {
  id: string;
  options: Options;
}

export function readProjectTag(globals: object): ProjectTag | undefined {
  const json = (globals as Record<string, string | undefined>)[PROJECT_GLOBAL];
  return json === undefined ? undefined : (JSON.parse(json) as ProjectTag);
}

/** Work for a command to do while the API is up. */
export type ApiVisitor = (baseUri: string) => Promise<void>;

export interface GlobalConfig extends Config.GlobalConfig {
  behatApi: {
    /** The arguments that a rerun needs to find the same config. */
    configArguments: string[];
    /** Whether any reporter listens for single tests, and not only for files. */
    reportsEachTest: boolean;
    /** Only in a run that has no workers. */
    visitApi?: ApiVisitor;
  };
}

export type FileNews =
  /** Of the sandbox itself, before any file. */
  | { kind: "open" }
  | { kind: "start" }
  | { kind: "failure"; error: SerializableError }
  /** The last result of a sandbox waits for the sandbox's coverage and for how it closes. */
  | { kind: "result"; result: TestResult; isLast: boolean };

/** How a shared sandbox tells of each of its files. `sandbox` is the path that Jest knows it by. */
export type FileEvent = FileNews & { project: string; sandbox: string; file: string };

/** The title of the skipped test that stands in a feature file without any, which Jest refuses. */
export const NO_SCENARIOS = "has no scenarios";
