// jest-circus, made to run many files in one sandbox.
//
// Upstream: packages/jest-circus/src/{state,run,eventHandler}.ts, and in
// legacy-code-todo-rewrite/jestAdapter.ts and jestAdapterInit.ts. Read in 29.7.0, 30.0.0, 30.4.2
// and 30.5.2.
import { EventEmitter } from "node:events";
import type { TestFileEvent, TestResult } from "@jest/test-result";
import type { Circus } from "@jest/types";
import type { SnapshotState } from "jest-snapshot";
import { firstBroken, hearsOfUncaught } from "./assumptions";
import { findCircusCore } from "./circus-core";
import type { Host, Jest } from "./host";
import { openSnapshots, saveSnapshots } from "./snapshot-state";
import { takeDeferredFailures } from "./test-scope";

interface CircusCore {
  runAndTransformResultsToJestFormat(options: object): Promise<TestResult>;
}

const NO_TESTS = require.resolve("../sandbox/no-tests");

/**
 * It is set up once, by running a file without tests. Then each file's tests are defined, run and
 * removed.
 *
 * Jest's `beforeAll` and `afterAll` hooks run once, like the modules that define them: the latter
 * often closes what its module has opened.
 */
export class SharedCircus {
  private readonly core: string;
  private file?: string;
  private snapshots?: SnapshotState;
  private lastHooks: Circus.Hook[] = [];
  private resetTimers?: () => void;
  private hasRunTests = false;
  private restore = (): void => undefined;

  constructor(
    private readonly host: Host,
    private readonly testRunner: string,
  ) {
    this.core = findCircusCore(testRunner) ?? "";
  }

  private get circus(): { state: Circus.State; jest: Jest } {
    if (!this.host.circus) throw new Error("jest-circus has not been set up.");
    return this.host.circus;
  }

  /**
   * Loads the set-up files. `send` gets the events of single tests. If this Jest cannot share a
   * sandbox, it gives the reason, and the sandbox is of no further use.
   */
  async open(send: TestFileEvent | undefined): Promise<{ fault?: string; result: TestResult }> {
    let defined: Circus.DescribeBlock["children"] = [];
    this.host.intercept = (event, state) => {
      if (event.name === "setup") this.keepErrorHandlers(state);
      if (event.name === "run_start") defined = state.rootDescribeBlock.children.splice(0);
      return !/^(run_|teardown)/.test(event.name);
    };
    const sendForFile: TestFileEvent = (name, [, details]) =>
      this.file && send?.(name, [this.file, details] as never);
    const result = await this.host.framework(this.testRunner)(NO_TESTS, sendForFile);
    const fault = await this.rehearse();
    this.circus.state.rootDescribeBlock.children = defined;
    this.host.intercept = (event, state) => this.onEvent(event, state);
    return { fault, result };
  }

  /** jest-circus takes its handlers for uncaught errors off the process after each run. */
  private keepErrorHandlers(state: Circus.State): void {
    const { parentProcess } = state;
    state.parentProcess = new EventEmitter().setMaxListeners(0) as never;
    this.restore = () => void (state.parentProcess = parentProcess);
  }

  /** Runs one test of our own as a further file. The user's hooks and filters play no part. */
  private async rehearse(): Promise<string | undefined> {
    const { state, jest } = this.circus;
    const root = state.rootDescribeBlock;
    const { hooks } = root;
    const { testNamePattern, hasFocusedTests, unhandledErrors } = state;
    let snapshots: SnapshotState | undefined;
    let deferred = 0;
    const runsAgain = async (): Promise<boolean> => {
      this.removeTests();
      snapshots = await openSnapshots(this.host, this.core, NO_TESTS, "none");
      jest.test("rehearsal", () => {
        jest.expect(0).toMatchSnapshot();
        deferred = takeDeferredFailures(jest.expect).length;
      });
      const { numPassingTests, testResults } = await this.runDefined(NO_TESTS);
      return numPassingTests === 1 && testResults.length === 1;
    };
    this.host.intercept = () => false;
    state.testNamePattern = null;
    root.hooks = [];
    const fault = await firstBroken({
      "a second file cannot run in a sandbox": runsAgain,
      "a second file cannot have its own snapshots": () =>
        snapshots?.unmatched === 1 && deferred === 1,
      "uncaught errors are not noticed after a sandbox's first file": () =>
        hearsOfUncaught(state, this.host.uncaught),
    });
    Object.assign(state, { testNamePattern, hasFocusedTests, unhandledErrors });
    root.hooks = hooks;
    return fault;
  }

  /** `define` adds the file's tests. */
  async run(file: string, define: (jest: Jest) => void): Promise<TestResult> {
    const { state, jest } = this.circus;
    const root = state.rootDescribeBlock;
    this.lastHooks.push(...root.hooks.filter(({ type }) => type === "afterAll"));
    root.hooks = root.hooks.filter(({ type }) => type !== "afterAll");
    this.snapshots = await openSnapshots(this.host, this.core, file);
    this.resetTimers?.();
    this.resetTimers = undefined;
    define(jest);
    this.file = file;
    const result = await this.runDefined(file);
    this.file = undefined;
    return { ...result, snapshot: saveSnapshots(this.snapshots, result) };
  }

  /** Runs the `afterAll` hooks. The result has no tests, and fails if a hook does. */
  async close(): Promise<TestResult> {
    const { state, jest } = this.circus;
    this.restore();
    this.host.intercept = ({ name }) => name === "teardown";
    Object.assign(state, { testNamePattern: null, hasFocusedTests: false });
    Object.assign(state.rootDescribeBlock, { children: [], hooks: this.lastHooks });
    // No hook runs without a test.
    if (this.hasRunTests) jest.test("closing", () => undefined);
    const result = await this.runDefined(NO_TESTS);
    return { ...result, testResults: [] };
  }

  private async runDefined(testPath: string): Promise<TestResult> {
    const { runtime, config, globalConfig } = this.host;
    const core = runtime.requireInternalModule<CircusCore>(this.core);
    const result = await core.runAndTransformResultsToJestFormat({
      config,
      globalConfig,
      testPath,
    });
    this.removeTests();
    this.host.allowLoading();
    return result;
  }

  private removeTests(): void {
    const { state } = this.circus;
    Object.assign(state.rootDescribeBlock, { children: [], tests: [] });
    state.hasStarted = false;
    state.hasFocusedTests = false;
    state.unhandledErrors = [];
    // Jest 29 still takes a skipped test for the running one.
    state.currentlyRunningTest = null;
  }

  private onEvent(event: Circus.Event, state: Circus.State): boolean {
    const root = state.rootDescribeBlock;
    if (event.name === "test_started") this.hasRunTests = true;
    // One that failed stays, and the next file tries it again.
    if (event.name === "hook_success" && event.hook.type === "beforeAll")
      root.hooks = root.hooks.filter((hook) => hook !== event.hook);
    // What Jest's own `beforeAll` hooks have done is meant for all files.
    if (event.name === "run_describe_start" && event.describeBlock !== root)
      this.resetTimers ??= this.host.timers.checkpoint();
    if (event.name === "test_retry") this.snapshots?.clear(event.test);
    return event.name !== "teardown";
  }
}
