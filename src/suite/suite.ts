import type { Dialect } from "../dialects/types";
import type { Environment } from "../options/environment";
import type { Run } from "../run/folder";
import type { Secrets } from "../secrets/secrets";
import type { OpenServices } from "./open-services";

/** What the scenarios, clients and matchers of one test file share. */
export interface Suite extends Run {
  dialect: Dialect;
  env: Environment;
  secrets: Secrets;
  services: OpenServices;
  /** Whether a feature file runs, and no plain test. */
  isFeature: boolean;
  /** Writes to Jest's console. `origin` is the place that Jest names under it. */
  print(text: string, origin?: { file: string; line: number }): void;
  /** Writes to stderr, once in a run for each `key`, however many files and workers ask. */
  warnOnce(key: string, message: string): void;
  /** Starts an API that runs inside the sandbox, unless that has been tried. */
  startApi(): Promise<void>;
}
