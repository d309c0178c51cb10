// Keeps a worker small over hundreds of feature files that each have their own sandbox.
import v8 from "node:v8";
import vm from "node:vm";
import { lazy } from "../../util/memoize";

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
