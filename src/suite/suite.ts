import type { Dialect } from "../dialects/types";
import type { Environment } from "../options/environment";
import type { Run } from "../run/folder";
import type { Secrets } from "../secrets/secrets";
import type { Mocks } from "../services/mocks/mocks";

/** What the scenarios, clients and matchers of one test file share. */
export interface Suite extends Run {
  dialect: Dialect;
  env: Environment;
  secrets: Secrets;
  /** Only with the `mocks` option. */
  mocks?: Mocks;
  /** Writes to Jest's console. `origin` is the place that Jest names under it. */
  print(text: string, origin?: { file: string; line: number }): void;
  /** Writes to stderr, once in a run for each `key`, however many files and workers ask. */
  warnOnce(key: string, message: string): void;
  /** With the `app` option, starts the app unless it runs already, and gives its base URI. */
  startApp?(): Promise<string>;
  /** If the server that the preset started has died, says so with its last output. */
  exitReport(): Promise<string | undefined>;
}
