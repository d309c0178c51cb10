// Upstream: packages/jest-circus/src/run.ts, and from 30.5 testExecutionContext.ts. Read in 29.7.0,
// 30.0.0, 30.4.2 and 30.5.2.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Expect } from "./test-scope";

/**
 * jest-circus 30 opens an AsyncLocalStorage for each sandbox and never closes it. Before Node 24,
 * every promise then pays for all the sandboxes that the worker has had, so a run's time grows with
 * the square of its files. The storage is private, and shows itself for the length of one call.
 */
export function closeCircusStorage(expect: Expect): void {
  const { prototype } = AsyncLocalStorage;
  const { getStore } = prototype;
  prototype.getStore = prototype.disable;
  try {
    expect.getState().currentConcurrentTestName?.();
  } finally {
    prototype.getStore = getStore;
  }
}
