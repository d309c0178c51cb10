import { EventEmitter } from "node:events";
import type { TestFileEvent, TestResult } from "@jest/test-result";
import type { Circus } from "@jest/types";
import type { SnapshotState } from "jest-snapshot";
import { hasErrors } from "./circus-state";
import type { Host, Jest } from "./host";
import { openSnapshots, saveSnapshots } from "./snapshots";

/** The user's test framework, ready to run a file. */
export type Framework = (file: string, send?: TestFileEvent) => Promise<TestResult>;

interface CircusCore {
  runAndTransformResultsToJestFormat(options: object): Promise<TestResult>;
}

/**
 * jest-circus, made to run many files in one sandbox. It is set up once, by running a file without
 * tests. Then each file's tests are defined, run and removed.
 *
 * Jest's `beforeAll` and `afterAll` hooks run once, like the modules that define them: the latter
 * often closes what its module has opened.
 */
export class SharedCircus {
  private file?: string;
  private snapshots?: SnapshotState;
  private lastHooks: Circus.Hook[] = [];
  private hasRunTests = false;
  /** Jest blames an uncaught error on the test that caused it, whose file may have ended. */
  private readonly uncaught = new Map<unknown, Circus.Exception>();
  private restore = (): void => undefined;

  constructor(
    private readonly host: Host,
    private readonly core: string,
  ) {}

  private get circus(): { state: Circus.State; jest: Jest } {
    if (!this.host.circus) throw new Error("jest-circus has not been set up.");
    return this.host.circus;
  }

  /** Loads the set-up files. `send` gets the events of single tests. */
  async open(framework: Framework, send: TestFileEvent | undefined): Promise<void> {
    let defined: Circus.DescribeBlock["children"] = [];
    this.host.intercept = (event, state) => {
      if (event.name === "setup") this.keepErrorHandlers(state);
      if (event.name === "run_start") defined = state.rootDescribeBlock.children.splice(0);
      return !/^(run_|teardown)/.test(event.name);
    };
    const sendForFile: TestFileEvent = (name, [, details]) =>
      this.file && send?.(name, [this.file, details] as never);
    await framework(require.resolve("../sandbox/no-tests"), sendForFile);
    this.circus.state.rootDescribeBlock.children = defined;
    this.circus.state.hasStarted = false;
    this.host.intercept = (event, state) => this.onEvent(event, state);
  }

  /** jest-circus takes its handlers for uncaught errors off the process after each run. */
  private keepErrorHandlers(state: Circus.State): void {
    const { parentProcess } = state;
    state.parentProcess = new EventEmitter().setMaxListeners(0) as never;
    this.restore = () => void (state.parentProcess = parentProcess);
  }

  /** `define` adds the file's tests. */
  async run(file: string, define: (jest: Jest) => void): Promise<TestResult> {
    const { state, jest } = this.circus;
    const root = state.rootDescribeBlock;
    this.lastHooks.push(...root.hooks.filter(({ type }) => type === "afterAll"));
    root.hooks = root.hooks.filter(({ type }) => type !== "afterAll");
    this.snapshots = await openSnapshots(this.host, this.core, file);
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
    const result = await this.runDefined(require.resolve("../sandbox/no-tests"));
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
    if (event.name === "test_retry") this.snapshots?.clear(event.test);
    this.trackUncaught(event, state);
    return event.name !== "teardown";
  }

  private trackUncaught(event: Circus.Event, state: Circus.State): void {
    if (event.name === "error") this.uncaught.set(event.promise ?? event, event.error);
    if (event.name === "error_handled") this.uncaught.delete(event.promise);
    if (event.name === "run_finish" && !hasErrors(state))
      state.unhandledErrors.push(...this.uncaught.values());
    if (["run_finish", "test_retry", "describe_retry"].includes(event.name)) this.uncaught.clear();
  }
}
