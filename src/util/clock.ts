// The time as the tests see it. Timeouts and durations do not use it.

let sandbox: Pick<typeof globalThis, "Date"> = globalThis;

/** A process runs one test file at a time. */
export function useClockOf(global: typeof sandbox): void {
  sandbox = global;
}

/** `Date.now()` in the user's code, where a step or Jest's fake timers may have set it. */
export function now(): number {
  const time = sandbox.Date.now();
  // A mock function that has been reset gives nothing.
  return Number.isFinite(time) ? time : Date.now();
}

export const isRealTime = (): boolean => Math.abs(now() - Date.now()) < 1000;
