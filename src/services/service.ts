// The interface of a service: something that a run starts beside its scenarios.
import type { Environment } from "../options/environment";
import type { Rule } from "../options/rules";
import type { Settings } from "../options/settings";
import type { CoreOptions } from "../options/types";
import type { Run, RunFolder } from "../run/folder";
import type { OpenService } from "../suite/open-service";
import type { Suite } from "../suite/suite";

/** Every run loads this much of every service, so the rest must load on first use. */
export interface Service<Options = object> {
  /** Its option's name, and its key in `suite.services`. */
  name: string;
  rules: Record<keyof Options, Rule>;
  /** Throws for valid options that cannot go together. */
  check?(options: Options & CoreOptions): void;
  /** Loads its steps. They are defined in every project, so they can say what is not configured. */
  loadSteps?(): void;
  /** Members for the context of steps and hooks, in every project. See `ServiceContext`. */
  context?(suite: Suite): object;
  /** The advice after several APIs have run in parallel without this service, and a test failed. */
  missedInParallel?: string;
  /** Called in each process, and starts nothing. Undefined if the project does not use it. */
  configure(options: Options, settings: Settings): ConfiguredService | undefined;
}

/** A service with one project's options. `Address` is plain data, which is handed to a worker. */
export interface ConfiguredService<Address = unknown> {
  /** Set if it runs the API under test. */
  api?: { perWorker: boolean; inSandbox: boolean };
  /** Makes `isolate` default to false. */
  sharesSandbox?: boolean;
  /** Whether plain tests need it too, and not only its address. */
  servesPlainTests?: boolean;
  /** Set if each of its addresses can serve only one scenario at a time. */
  exclusive?: Exclusive;
  /** Values of its options by name, of which those with a secret's name are hidden. */
  namedValues?: Record<string, string>;
  /** What makes `--watch` and `--changedSince` rerun feature files. Throws if a file is missing. */
  inputs?(moduleExtensions: readonly string[]): Inputs;
  /** In the main process. Gives `run.apis` addresses, or none if it has nothing to start. */
  start?(run: ServiceRun): Promise<Address[]>;
  /** In the main process. The variables that lead the API to this address. */
  environment?(address: Address): Record<string, string>;
  /** In the main process. Where the API is, if it has started that. */
  baseUri?(address: Address): string | undefined;
  /** In a worker, for each sandbox. There is no address in a dry run, or if `start` gave none. */
  open?(address: Address | undefined, suite: Suite, sandbox: Sandbox): OpenService | undefined;
}

export interface Exclusive {
  /** What would go wrong otherwise, as in "a mock could not tell which scenario …". */
  reason: string;
  /** The setting that can give all workers one address, as in `a mock's "port"`. */
  fixedBy?: string;
  /** Whether that setting is in use. */
  isFixed?: boolean;
}

export interface Inputs {
  modules?: string[];
  /** OpenAPI documents, which count with the files that they refer to. */
  documents?: string[];
  /** A warning about changes that Jest cannot see. */
  unseen?: string;
}

/** What the main process gives a service to start with. */
export interface ServiceRun extends Pick<Run, "settings"> {
  folder: RunFolder;
  /** How many addresses are needed: one for each worker that has an API of its own, or else one. */
  apis: number;
  /** The variables of the services that started earlier, for one API, counted from 0. */
  environment(api: number): Record<string, string>;
  /**
   * Adds a way to undo what has been started. They run latest first when the run ends, also after
   * a failed start. With `outlivesProcess`, Ctrl-C waits for them too.
   */
  onStop(stop: () => unknown, options?: { outlivesProcess?: boolean }): void;
  /** Adds work for when all services have started, and no test has run. */
  onStarted(work: (started: StartedRun) => Promise<void>): void;
  /** Secrets of the options are hidden in it. */
  warn(message: string): void;
}

export interface StartedRun {
  /** `reused`: the run would have started one, but found one listening. */
  api: "in sandbox" | "started" | "reused" | "foreign";
  hasPlainTests: boolean;
}

/** The place where the user's code runs. */
export interface Sandbox {
  readonly global: typeof globalThis;
  readonly env: Environment;
  readonly moduleExtensions: readonly string[];
  /** Loads one of the user's modules, and gives its exports. */
  load(file: string): Promise<unknown>;
  /** Runs code that outlives the test that calls it, so that its errors are not that test's. */
  outsideTests<Result>(work: () => Result): Result;
  /** Runs the user's code on real timers, although a test may have faked them. */
  withRealTimers<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Lets the user's code load modules although no test is running. */
  allowLoading(): void;
}
