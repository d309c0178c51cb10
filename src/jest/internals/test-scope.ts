// Tells which test a piece of code belongs to, and gives it a state of `expect` of its own.
//
// `expect` keeps one state, for the test that Jest is running. Under `concurrency` scenarios run
// ahead of their tests, so each has its own, which is handed to its test afterwards.
//
// Upstream: packages/expect/src/jestMatchersObject.ts, and `eventHandler` in
// jest-circus/src/legacy-code-todo-rewrite/jestAdapterInit.ts. Read in 29.7.0, 30.0.0, 30.4.2 and
// 30.5.2.
import { AsyncLocalStorage } from "node:async_hooks";
import type { expect as jestExpect } from "@jest/globals";
import type { JestTest } from "./circus-test";

export type Expect = typeof jestExpect;

function freshState(test?: JestTest) {
  return {
    suppressedErrors: [] as Error[],
    assertionCalls: 0,
    numPassingAsserts: 0,
    expectedAssertionsNumber: null as number | null,
    expectedAssertionsNumberError: undefined as Error | undefined,
    isExpectingAssertions: false,
    isExpectingAssertionsError: undefined as Error | undefined,
    // Jest 30.5 undoes the snapshots of a failed attempt by it.
    currentTestIdentity: (): object | undefined => test?.circusEntry,
  };
}

const storage = new AsyncLocalStorage<TestScope>();
const separated = new WeakSet<object>();

/** None for code that its attempt has left behind. */
export function runningScope(): TestScope | undefined {
  const scope = storage.getStore();
  return scope?.isRunning ? scope : undefined;
}

/** Before Node 24, an open storage slows every promise of the process. */
export const closeScopes = (): void => storage.disable();

/** From now on, code that runs in a scope sees that scope's state. */
function separateStates(expect: Expect): void {
  const state = expect.getState() as unknown as Record<string, unknown>;
  if (separated.has(state)) return;
  separated.add(state);
  const shared = { ...state };
  const current = (): Record<string, unknown> => runningScope()?.state ?? shared;
  for (const key of Object.keys(freshState())) {
    Object.defineProperty(state, key, {
      enumerable: true,
      configurable: true,
      get: () => current()[key],
      set: (value) => (current()[key] = value),
    });
  }
}

/** One attempt at one test. */
export class TestScope {
  readonly state?: ReturnType<typeof freshState>;
  isRunning = true;

  constructor(
    readonly test: JestTest | undefined,
    private readonly expect: Expect,
    { runsAhead }: { runsAhead: boolean },
  ) {
    if (!runsAhead) return;
    this.state = freshState(test);
    separateStates(expect);
  }

  run(work: () => Promise<void>): Promise<void> {
    return storage.run(this, work).finally(() => (this.isRunning = false));
  }

  /** Adds its state to that of the test that Jest is running, for Jest to judge. */
  handOver(): void {
    const { expect, state: own } = this;
    if (!own) return;
    const state = expect.getState();
    state.suppressedErrors.push(...own.suppressedErrors);
    state.assertionCalls += own.assertionCalls;
    state.numPassingAsserts += own.numPassingAsserts;
    const { expectedAssertionsNumber, expectedAssertionsNumberError } = own;
    if (expectedAssertionsNumber !== null)
      expect.setState({ expectedAssertionsNumber, expectedAssertionsNumberError });
    const { isExpectingAssertions, isExpectingAssertionsError } = own;
    if (isExpectingAssertions)
      expect.setState({ isExpectingAssertions, isExpectingAssertionsError });
  }
}

/** Snapshot matchers do not throw: Jest holds their failures back until the test ends. */
export function takeDeferredFailures(expect: Expect): Error[] {
  return expect.getState().suppressedErrors.splice(0);
}
