// Tests of what this folder assumes, where a change in Jest could give a wrong verdict in silence.
// Those that only a shared sandbox needs are in shared-circus.ts.
//
// Upstream: the files that the rest of this folder names. Read in 29.7.0, 30.0.0, 30.4.2 and
// 30.5.2.
import type { TestResult } from "@jest/test-result";
import type { Circus } from "@jest/types";
import { Failure } from "../../errors/failure";
import { jestVersion } from "./installed-jest";
import type { Expect } from "./test-scope";
import type { UncaughtErrors } from "./uncaught-errors";

/** Each test under the words for its failure. One that throws has failed. */
export type Assumptions = Record<string, () => boolean | Promise<boolean>>;

export async function firstBroken(assumptions: Assumptions): Promise<string | undefined> {
  for (const [fault, holds] of Object.entries(assumptions))
    if (!(await (async () => holds())().catch(() => false))) return fault;
  return undefined;
}

export function unsupportedJest(fault: string): Failure {
  const message = `behat-api-jest does not work with Jest ${jestVersion()}, in which ${fault}. A failure could go unnoticed, so use another version of Jest, or a newer behat-api-jest.`;
  return Object.assign(new Failure(message), { stack: message });
}

/** Hands one error of each kind to Jest's handlers, and removes both again. */
export function hearsOfUncaught(state: Circus.State, uncaught: UncaughtErrors): boolean {
  const probes = [new Error("uncaught"), new Error("rejected")] as const;
  const promise = Promise.resolve();
  const { unhandledErrors } = state;
  state.unhandledErrors = [];
  const isHeard = uncaught.probe(probes, () => {
    for (const listener of process.listeners("uncaughtException"))
      listener(probes[0], "uncaughtException");
    for (const listener of process.listeners("unhandledRejection")) listener(probes[1], promise);
  });
  const isFileError = state.unhandledErrors.includes(probes[0]);
  state.unhandledErrors = unhandledErrors;
  (state as Partial<Circus.State>).unhandledRejectionErrorByPromise?.delete(promise);
  return isHeard && isFileError;
}

function keepsOneState(expect: Expect): boolean {
  const state = expect.getState();
  const suppressedErrors = [...state.suppressedErrors];
  expect.setState({ suppressedErrors });
  return expect.getState() === state && state.suppressedErrors === suppressedErrors;
}

interface Setup {
  state: Circus.State;
  expect: Expect;
  uncaught: UncaughtErrors;
  testNamePattern?: string;
}

/** For a sandbox in which jest-circus is set up, and none of the user's tests is defined. */
export async function checkSetup({ state, expect, uncaught, testNamePattern }: Setup) {
  const { rootDescribeBlock: root } = state;
  const fault = await firstBroken({
    "the tests of a file cannot be found": () => [root.children, root.hooks].every(Array.isArray),
    "uncaught errors cannot be followed": () => hearsOfUncaught(state, uncaught),
    "the state of expect cannot be followed": () => keepsOneState(expect),
    "the pattern of -t cannot be found": () =>
      !testNamePattern || state.testNamePattern?.source === new RegExp(testNamePattern).source,
  });
  if (fault) throw unsupportedJest(fault);
}

/** Jest's result of a file must hold the failures that are known to have happened. */
export function checkResult(result: TestResult, failedTests: number, hasErrors: boolean): void {
  if (!(result.numFailingTests >= failedTests))
    throw unsupportedJest("a failed scenario was not counted");
  if (hasErrors && !result.testExecError)
    throw unsupportedJest("an error outside the scenarios was not counted");
}
