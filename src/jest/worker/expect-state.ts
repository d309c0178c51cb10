// `expect` keeps one state, for the test that Jest is running. Under `concurrency` scenarios run
// ahead of their tests, so each has a state of its own, which is handed to its test afterwards.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Circus } from "@jest/types";
import type { Jest } from "./host";

type Expect = Jest["expect"];

export function freshState(name: string, test?: Circus.TestEntry) {
  return {
    suppressedErrors: [] as Error[],
    assertionCalls: 0,
    numPassingAsserts: 0,
    expectedAssertionsNumber: null as number | null,
    expectedAssertionsNumberError: undefined as Error | undefined,
    isExpectingAssertions: false,
    isExpectingAssertionsError: undefined as Error | undefined,
    // Snapshots are filed under the name, and those of a failed attempt are undone by the test.
    currentConcurrentTestName: () => name,
    currentTestIdentity: () => test,
  };
}

export type ExpectState = ReturnType<typeof freshState>;

export const runningState = new AsyncLocalStorage<ExpectState>();
const separated = new WeakSet<object>();

/** From now on, code that runs in `runningState` sees that state. */
export function separateStates(expect: Expect): void {
  const state = expect.getState() as unknown as Record<string, unknown>;
  if (separated.has(state)) return;
  separated.add(state);
  const shared = { ...state };
  const current = (): Record<string, unknown> => runningState.getStore() ?? shared;
  for (const key of Object.keys(freshState(""))) {
    Object.defineProperty(state, key, {
      enumerable: true,
      configurable: true,
      get: () => current()[key],
      set: (value) => (current()[key] = value),
    });
  }
}

/** Adds a scenario's state to that of the running test, for Jest to judge. */
export function mergeInto(expect: Expect, own: ExpectState): void {
  const state = expect.getState();
  state.suppressedErrors.push(...own.suppressedErrors);
  state.assertionCalls += own.assertionCalls;
  state.numPassingAsserts += own.numPassingAsserts;
  const { expectedAssertionsNumber, expectedAssertionsNumberError } = own;
  if (expectedAssertionsNumber !== null)
    expect.setState({ expectedAssertionsNumber, expectedAssertionsNumberError });
  const { isExpectingAssertions, isExpectingAssertionsError } = own;
  if (isExpectingAssertions) expect.setState({ isExpectingAssertions, isExpectingAssertionsError });
}

/** Snapshot matchers do not throw: Jest holds their failures back until the test ends. */
export function throwDeferredFailure(expect: Expect): void {
  const [deferred] = expect.getState().suppressedErrors.splice(0);
  if (deferred) throw deferred;
}
