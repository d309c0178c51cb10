// Upstream: `_debouncedEmit` in packages/jest-reporters/src/Status.ts. Read in 30.5.2.

const isRedraw = (callback: unknown): boolean =>
  typeof callback === "function" && callback.toString().includes("_emitScheduled");

let isWatching = false;

/**
 * Jest's reporter redraws its status 100 ms after it is told of a test. That timer would hold the
 * process when the summary is already out, so it is unreferenced. All other timers are left alone.
 */
export async function withoutWaitForRedraw(tell: () => void | Promise<void>): Promise<void> {
  // Workers' events overlap, and their proxies must not pile up.
  if (isWatching) return tell();
  isWatching = true;
  const real = globalThis.setTimeout;
  const watched = (globalThis.setTimeout = new Proxy(real, {
    apply(_target, _this, args: Parameters<typeof setTimeout>) {
      const timer = real(...args);
      return isRedraw(args[0]) ? timer.unref() : timer;
    },
  }));
  try {
    await tell();
  } finally {
    isWatching = false;
    if (globalThis.setTimeout === watched) globalThis.setTimeout = real;
  }
}
