// Keeps a worker quick and small over hundreds of feature files that each have their own sandbox.
import { AsyncLocalStorage } from "node:async_hooks";
import v8 from "node:v8";
import vm from "node:vm";
import { lazy } from "../../util/memoize";
import type { Jest } from "./host";

/**
 * jest-circus 30 opens an AsyncLocalStorage for each sandbox and never closes it. Before Node 24,
 * every promise then pays for all the sandboxes that the worker has had, so a run's time grows with
 * the square of its files. The storage is private, and shows itself for the length of one call.
 */
export function closeCircusStorage(expect: Jest["expect"]): void {
  const { prototype } = AsyncLocalStorage;
  const { getStore } = prototype;
  prototype.getStore = prototype.disable;
  try {
    expect.getState().currentConcurrentTestName?.();
  } finally {
    prototype.getStore = getStore;
  }
}

const HEADROOM_BYTES = 150_000_000;

const collector = lazy(() => {
  if (globalThis.gc) return globalThis.gc;
  v8.setFlagsFromString("--expose-gc");
  const gc = vm.runInNewContext("gc") as () => void;
  v8.setFlagsFromString("--no-expose-gc");
  return gc;
});

const heapUsed = (): number => v8.getHeapStatistics().used_heap_size;
let liveBytes: number | undefined;

/**
 * Each sandbox leaves a whole realm behind, and V8 lets hundreds of megabytes of them pile up
 * before it looks.
 */
export function collectOldSandboxes(): void {
  liveBytes ??= heapUsed();
  if (heapUsed() < liveBytes + Math.max(liveBytes, HEADROOM_BYTES)) return;
  collector()();
  liveBytes = heapUsed();
}
