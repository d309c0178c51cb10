// Our limits on time. None ends while an inspector is open, as a breakpoint can hold for any time.

/** The longest delay that a timer takes. */
export const NO_TIMEOUT = 2 ** 31 - 1;

/** Whether Node runs with `--inspect`, or a debugger has been attached. */
export function isDebugging(): boolean {
  if (!process.features.inspector) return false;
  return (require("node:inspector") as typeof import("node:inspector")).url() !== undefined;
}

/** `setTimeout` for giving up. Under a debugger it keeps waiting, and keeps the process alive. */
export function setLimit(giveUp: () => void, milliseconds: number): NodeJS.Timeout {
  const timer = setTimeout(() => (isDebugging() ? timer.refresh() : giveUp()), milliseconds);
  return timer;
}
