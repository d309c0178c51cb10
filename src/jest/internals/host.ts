// One sandbox, as Jest hands it to a test framework: its runtime, and the events of jest-circus.
//
// Upstream: packages/jest-runner/src/runTest.ts, jest-runtime/src/index.ts, and
// jest-circus/src/{run.ts,legacy-code-todo-rewrite/jestAdapter.ts}. Read in 29.7.0, 30.0.0, 30.4.2
// and 30.5.2.
import { AsyncLocalStorage } from "node:async_hooks";
import vm from "node:vm";
import type { JestEnvironment } from "@jest/environment";
import type * as JestGlobals from "@jest/globals";
import type { TestFileEvent, TestResult } from "@jest/test-result";
import type { Circus, Config } from "@jest/types";
import type Runtime from "jest-runtime";
import { escapeRegExp } from "../../text/words";
import { lazy } from "../../util/memoize";
import type { GlobalConfig } from "../protocol";
import { checkResult, checkSetup, unsupportedJest } from "./assumptions";
import { isCircus } from "./circus-core";
import { closeCircusStorage } from "./circus-storage";
import { JestTest, readError, type Reword } from "./circus-test";
import { FakeTimers } from "./fake-timers";
import { closeScopes, runningScope, takeDeferredFailures } from "./test-scope";
import { removeErrorHandlers, UncaughtErrors } from "./uncaught-errors";

export type Jest = Pick<
  typeof JestGlobals,
  "describe" | "test" | "beforeAll" | "afterAll" | "expect"
>;

/** What Jest calls a `testRunner` with. */
export type RunnerArguments = [
  globalConfig: GlobalConfig,
  config: Config.ProjectConfig,
  environment: JestEnvironment,
  runtime: Runtime,
  path: string,
  send?: TestFileEvent,
];

/** The user's test framework, ready to run a file. */
export type Framework = (file: string, send?: TestFileEvent) => Promise<TestResult>;

/** Follows the tests of one file. Jest waits for a promise. */
export interface FileObserver {
  onDefined?(test: JestTest): void;
  /** Before a `beforeAll` hook, or the `afterAll` hook of a `describe`. */
  onGroupHook?(): Promise<void>;
  /** Before the first hook of each attempt. */
  onStarted?(test: JestTest): void | Promise<void>;
  /** After the last hook of each attempt. */
  onDone?(test: JestTest): void | Promise<void>;
  /** After the file's last hook, while its verdicts can still change. */
  onFinished?(tests: JestTest[]): void;
  /** Called when Jest has its verdicts. Throws if the file could not run at all. */
  finish?(result: TestResult): void;
}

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
  readonly uncaught = new UncaughtErrors();
  /** Jest's own, which a set-up file may replace in the sandbox. */
  readonly console: unknown;
  readonly timers: FakeTimers;
  private readonly hasOwnHandler: boolean;
  private readonly restoreErrorHandlers = removeErrorHandlers();
  private hasFileErrors = false;

  constructor(
    readonly globalConfig: GlobalConfig,
    readonly config: Config.ProjectConfig,
    readonly environment: JestEnvironment,
    readonly runtime: Runtime,
  ) {
    this.timers = new FakeTimers(environment);
    this.console = environment.global.console;
    const own = environment.handleTestEvent?.bind(environment) as Circus.EventHandler | undefined;
    this.hasOwnHandler = own !== undefined;
    environment.handleTestEvent = (event: Circus.Event, state: Circus.State) => {
      this.uncaught.onEvent(event);
      if (this.uncaught.isProbing) return undefined;
      const isShown = this.intercept?.(event, state) ?? true;
      const show = () => (isShown ? own?.(event as Circus.AsyncEvent, state) : undefined);
      const waiting = this.onEvent(event, state);
      return waiting ? waiting.then(show) : show();
    };
  }

  private readonly prepare = lazy(async () => this.beforeTests?.());

  private onEvent(event: Circus.Event, state: Circus.State): void | Promise<void> {
    if (event.name === "setup") return this.onSetup(state, event.runtimeGlobals as never);
    if (event.name === "run_start") return this.prepare();
    if (event.name === "hook_start" && isGroupHook(event.hook))
      return this.observer?.onGroupHook?.();
    return this.observer && tell(this.observer, event, state);
  }

  private onSetup(state: Circus.State, jest: Jest): Promise<void> {
    this.circus = { state, jest };
    const { testNamePattern } = this.globalConfig;
    return checkSetup({ state, expect: jest.expect, uncaught: this.uncaught, testNamePattern });
  }

  /** `testRunner` is the path of the user's own. */
  framework(testRunner: string): Framework {
    const exported = require(testRunner) as { default?: unknown };
    const run = (exported.default ?? exported) as (...args: RunnerArguments) => Promise<TestResult>;
    const { globalConfig, config, environment, runtime } = this;
    // News of each test takes about a twentieth of a quick scenario's time.
    const { reportsEachTest } = globalConfig.behatApi;
    return async (file, send) => {
      const channel = reportsEachTest ? send : undefined;
      const result = await run(globalConfig, config, environment, runtime, file, channel);
      if (!this.circus && isCircus(testRunner))
        throw unsupportedJest("the events of tests cannot be followed");
      return result;
    };
  }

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

  /** For the end of the sandbox. A plain test's storage stays open, as it would without us. */
  close({ isFeature }: { isFeature: boolean }): void {
    this.restoreErrorHandlers();
    closeScopes();
    if (isFeature && this.circus) closeCircusStorage(this.circus.jest.expect);
  }

  /** The test that the calling code belongs to, or else the one that Jest is running. */
  get runningTest(): JestTest | undefined {
    const entry = this.circus?.state.currentlyRunningTest;
    return runningScope()?.test ?? (entry ? JestTest.of(entry) : undefined);
  }

  /** Whether `jest.retryTimes` has been called. */
  get mayRetry(): boolean {
    const state = this.circus?.state as Partial<Circus.State> | undefined;
    if (state?.describeRetryOptions?.has(state.rootDescribeBlock as never)) return true;
    return Boolean(Reflect.get(this.environment.global, Symbol.for("RETRY_TIMES")));
  }

  /** Lets the tests with these full names pass the filter of `-t`, in the current file. */
  letThrough(names: string[]): void {
    const { testNamePattern } = this.globalConfig;
    if (!testNamePattern || !this.circus) return;
    const choices = [testNamePattern, ...names.map((name) => `^${escapeRegExp(name)}$`)];
    this.circus.state.testNamePattern = new RegExp(choices.join("|"), "i");
  }

  /** From `onFinished`. Fails the file with every error that none of its tests has failed with. */
  settleErrors(reword: Reword): void {
    const { state, jest } = this.circus as NonNullable<Host["circus"]>;
    this.uncaught.keepAll(state);
    // Jest prints the errors of a skipped test as they are, and does not count them.
    for (const test of JestTest.allIn(state.rootDescribeBlock))
      if (test.isSkipped) test.circusEntry.errors = [];
    const errors = [...state.unhandledErrors, ...takeDeferredFailures(jest.expect)];
    state.unhandledErrors = errors.map(readError).map(reword);
    this.hasFileErrors = errors.length > 0;
  }

  /** Throws if Jest's result of a file lacks its errors, or has fewer failed tests than this. */
  confirm(result: TestResult, failedTests: number): void {
    // The user's environment may have taken errors away on purpose.
    if (!this.hasOwnHandler) checkResult(result, failedTests, this.hasFileErrors);
  }
}

const isGroupHook = ({ type, parent }: Circus.Hook): boolean =>
  type === "beforeAll" || (type === "afterAll" && parent.parent !== undefined);

function tell(observer: FileObserver, event: Circus.Event, state: Circus.State) {
  if (event.name === "test_started") return observer.onStarted?.(JestTest.of(event.test));
  if (event.name === "test_done") return observer.onDone?.(JestTest.of(event.test));
  if (event.name === "run_finish")
    return observer.onFinished?.(JestTest.allIn(state.rootDescribeBlock));
  if (event.name !== "add_test") return undefined;
  return observer.onDefined?.(JestTest.of(state.currentDescribeBlock.children.at(-1) as never));
}
