import type { SerializableError, TestResult } from "@jest/test-result";
import type { Config } from "@jest/types";
import { messageOf } from "../errors/failure";
import { jestMessages } from "./internals/installed-jest";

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
  // Reporters print nothing of a skipped file.
  result.skipped = false;
}
