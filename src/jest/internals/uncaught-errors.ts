// Keeps jest-circus from losing an uncaught error or an unhandled rejection.
//
// Up to 30.4 it gives such an error to the running test, and from 30.5 to the test or hook whose
// code caused it. That one may be skipped, be retried, or belong to a file that has ended.
//
// Upstream:
// packages/jest-circus/src/{eventHandler,globalErrorHandlers,unhandledRejectionHandler}.ts. Read in
// 29.7.0, 30.0.0, 30.4.2 and 30.5.2.
import type { EventEmitter } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Circus } from "@jest/types";
import { JestTest, readError, type NotedError } from "./circus-test";
import { runningScope } from "./test-scope";

interface Uncaught {
  error: unknown;
  /** The test whose attempt caused it while that was still running. A retry discards both. */
  owner?: JestTest;
  /** The test that has failed with it. */
  reportedBy?: JestTest;
}

/** jest-circus replaces a failure of node:assert with its message. */
function isAmong(errors: NotedError[], error: unknown): boolean {
  const isAssertion = (Object(error) as { code?: unknown }).code === "ERR_ASSERTION";
  return errors.some(
    ({ thrown, isBareMessage }) =>
      thrown === error || (isAssertion && isBareMessage && typeof thrown === "object"),
  );
}

const EVENTS = ["uncaughtException", "unhandledRejection", "rejectionHandled"];

/**
 * Takes all handlers for these errors off the process, and returns the way to put them back.
 * jest-circus does the same, but leaves its own in place if a file throws as it loads.
 */
export function removeErrorHandlers(): () => void {
  const emitter: EventEmitter = process;
  const removed = EVENTS.map((name) => ({ name, listeners: emitter.rawListeners(name) }));
  for (const name of EVENTS) emitter.removeAllListeners(name);
  return () => {
    for (const { name, listeners } of removed) {
      emitter.removeAllListeners(name);
      for (const listener of listeners) emitter.on(name, listener as () => void);
    }
  };
}

/** The uncaught errors of one sandbox, until each has failed a test or a file. */
export class UncaughtErrors {
  /** By their promise, as a rejection can still be handled. */
  private readonly open = new Map<unknown, Uncaught>();
  private readonly seen = new WeakSet<object>();
  isProbing = false;

  has(error: unknown): boolean {
    return this.seen.has(error as object);
  }

  onEvent(event: Circus.Event): void {
    if (event.name === "error") this.add(event.error, event.promise);
    else if (event.name === "error_handled") this.open.delete(event.promise);
    else if (event.name === "test_done") this.noteReported(JestTest.of(event.test));
    else if (event.name === "test_retry") this.noteRetry(JestTest.of(event.test));
    else if (event.name === "describe_retry")
      for (const test of JestTest.allIn(event.describeBlock)) this.noteRetry(test);
  }

  /** At the end of a file, makes file errors of all that none of its tests has failed with. */
  keepAll(state: Circus.State): void {
    for (const test of JestTest.allIn(state.rootDescribeBlock))
      if (test.hasFailed) this.noteReported(test);
    const held = state.unhandledErrors.map(readError);
    // Jest 30.0 would count these only after it has made the file's result. Jest 29 has none.
    (state as Partial<Circus.State>).unhandledRejectionErrorByPromise?.clear();
    state.unhandledErrors.push(...this.take().filter((error) => !isAmong(held, error)));
  }

  /** Those that no test has failed with. All are then forgotten. */
  take(): unknown[] {
    const lost = [...this.open.values()].filter(({ reportedBy }) => !reportedBy);
    this.open.clear();
    return lost.map(({ error }) => error);
  }

  /** Whether the errors that `raise` hands to jest-circus all arrive here. They leave no trace. */
  probe(errors: readonly unknown[], raise: () => void): boolean {
    const before = new Set(this.open.keys());
    this.isProbing = true;
    try {
      raise();
    } finally {
      this.isProbing = false;
    }
    for (const key of this.open.keys()) if (!before.has(key)) this.open.delete(key);
    return errors.every((error) => this.has(error));
  }

  /** Catches them also after jest-circus has taken its handlers off the process. */
  async catchDuring(work: () => Promise<void>): Promise<void> {
    const restore = removeErrorHandlers();
    process
      .on("uncaughtException", (error) => this.add(error))
      .on("unhandledRejection", (error, promise) => this.add(error, promise))
      .on("rejectionHandled", (promise) => void this.open.delete(promise));
    try {
      await work();
    } finally {
      // Node tells of a rejection only when its turn of the event loop ends.
      await nextTurn();
      restore();
    }
  }

  private add(error: unknown, promise?: unknown): void {
    this.seen.add(Object(error) as object);
    this.open.set(promise ?? {}, { error, owner: runningScope()?.test });
  }

  private noteReported(test: JestTest): void {
    for (const each of this.open.values())
      if (isAmong(test.errors, each.error)) each.reportedBy ??= test;
  }

  private noteRetry(test: JestTest): void {
    for (const [key, each] of this.open) {
      if (each.reportedBy !== test) continue;
      if (each.owner === test) this.open.delete(key);
      else each.reportedBy = undefined;
    }
  }
}
