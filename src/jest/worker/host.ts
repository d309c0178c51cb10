import { AsyncLocalStorage } from "node:async_hooks";
import vm from "node:vm";
import type { JestEnvironment } from "@jest/environment";
import type * as JestGlobals from "@jest/globals";
import type { Circus, Config } from "@jest/types";
import type Runtime from "jest-runtime";
import { lazy } from "../../util/memoize";
import type { GlobalConfig } from "../protocol";

export type Jest = Pick<
  typeof JestGlobals,
  "describe" | "test" | "beforeAll" | "afterAll" | "expect"
>;

/** Follows the tests of one feature file. */
export interface FileObserver {
  /** Jest waits for a promise, except while it defines tests. */
  onEvent(event: Circus.Event, state: Circus.State): void | Promise<void>;
  /** Called when Jest has its verdicts. Throws if the file could not run at all. */
  finish(): void;
}

/** One sandbox, as Jest hands it to a test framework. */
export class Host {
  /** A process runs one sandbox at a time. That of a plain test file has no host, as a rule. */
  static current?: Host;

  /** Known once jest-circus is set up. */
  circus?: { state: Circus.State; jest: Jest };
  observer?: FileObserver;
  /** Awaited when the set-up files have loaded, and no hook or test has run yet. */
  beforeTests?: () => Promise<void>;
  /** Sees each event first, and returns whether the user's environment is to see it too. */
  intercept?: (event: Circus.Event, state: Circus.State) => boolean;
  /** Runs code that outlives the test that calls it, so that Jest does not blame that test. */
  readonly outsideTests = AsyncLocalStorage.snapshot();

  constructor(
    readonly globalConfig: GlobalConfig,
    readonly config: Config.ProjectConfig,
    readonly environment: JestEnvironment,
    readonly runtime: Runtime,
  ) {
    const own = environment.handleTestEvent?.bind(environment) as Circus.EventHandler | undefined;
    environment.handleTestEvent = (event: Circus.Event, state: Circus.State) => {
      if (event.name === "setup") this.circus = { state, jest: event.runtimeGlobals as never };
      const isShown = this.intercept?.(event, state) ?? true;
      const observing = this.observer?.onEvent(event, state);
      const show = () => (isShown ? own?.(event as Circus.AsyncEvent, state) : undefined);
      const waiting = event.name === "run_start" ? this.prepare() : observing;
      return waiting ? waiting.then(show) : show();
    };
  }

  private readonly prepare = lazy(async () => this.beforeTests?.());

  get global(): typeof globalThis {
    return vm.runInContext("globalThis", this.environment.getVmContext() as vm.Context);
  }

  /** Loads one of the user's modules inside the sandbox, and gives its exports. */
  async load(file: string): Promise<unknown> {
    const { runtime } = this;
    if (!runtime.unstable_shouldLoadAsEsm(file)) return runtime.requireModule(file);
    return ((await runtime.unstable_importModule(file)) as vm.Module).namespace;
  }

  /** After a test, Jest 30 refuses every `require`. But the app is still running. */
  allowLoading(): void {
    (this.runtime as Partial<Runtime>).enterTestCode?.();
  }
}
