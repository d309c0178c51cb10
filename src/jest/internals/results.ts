// The result of a test file, in the parts that Jest's own runner would fill in.
//
// Upstream: packages/jest-runner/src/runTest.ts, jest-test-result/src/helpers.ts and
// jest-core/src/TestScheduler.ts. Read in 29.7.0, 30.0.0, 30.4.2 and 30.5.2.
import type { SerializableError, TestResult } from "@jest/test-result";
import type { Config } from "@jest/types";
import { messageOf } from "../../errors/failure";
import type { Host } from "./host";
import { jestMessages, jestUtil } from "./installed-jest";

type ConsoleBuffer = NonNullable<TestResult["console"]>;

/** Whatever was thrown, in the form that crosses from a worker to the main process. */
export function toSerializable(error: unknown): SerializableError {
  const { stack } = Object(error) as { stack?: unknown };
  return { message: messageOf(error), stack: typeof stack === "string" ? stack : "" };
}

/** Fails a file for something outside its tests, as Jest does for an `afterAll` hook. */
export function addFailure(
  result: TestResult,
  error: SerializableError,
  config: Config.ProjectConfig,
  text = jestMessages().formatExecError(error, config, { noStackTrace: false }),
): void {
  result.testExecError ??= error;
  result.failureMessage = [result.failureMessage, text].filter(Boolean).join("\n");
}

/** Jest takes a file for skipped if all its tests are, and then prints none of its errors. */
export function unskipIfFailed(result: TestResult): void {
  if (result.testExecError) result.skipped = false;
}

/** Returns the way to complete the result of one of a shared sandbox's files, which starts now. */
export function startFile(host: Host): (result: TestResult) => TestResult {
  const start = Date.now();
  return (result) => {
    const end = Date.now();
    const slow = (end - start) / 1000 > host.config.slowTestThreshold;
    return {
      ...result,
      ...(host.globalConfig.logHeapUsage && { memoryUsage: process.memoryUsage().heapUsed }),
      console: (host.console as { getBuffer?(): ConsoleBuffer | undefined })
        .getBuffer?.()
        ?.splice(0),
      perfStats: { ...result.perfStats, start, end, runtime: end - start, slow },
      skipped: result.numPendingTests === result.testResults.length,
    };
  };
}

/** The sandbox's prototypes would keep it alive. */
export const outOfSandbox = (result: TestResult): TestResult =>
  jestUtil().deepCyclicCopy(result, { keepPrototype: false });

/** Adds what Jest has gathered for a whole sandbox to the result of its last file. */
export function withClosing(
  last: TestResult,
  closing: TestResult,
  config: Config.ProjectConfig,
): TestResult {
  const { coverage, v8Coverage, leaks, testExecError, failureMessage } = closing;
  const result = { ...last, coverage, v8Coverage, leaks };
  if (closing.console) result.console = [...(result.console ?? []), ...closing.console];
  if (testExecError) addFailure(result, testExecError, config, failureMessage ?? undefined);
  return result;
}

/** Whether Jest exits the process on hearing that this many tests have failed. */
export function bailsOut(failedTests: number, config: Config.GlobalConfig): boolean {
  return config.bail > 0 && failedTests >= config.bail && !config.watch && !config.watchAll;
}
