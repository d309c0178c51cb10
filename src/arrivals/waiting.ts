// How long a check waits for what has not come yet. A `deadline` is that of a `within` around the
// check, by `performance.now()`.
import { setTimeout as pause } from "node:timers/promises";

const GRACE_MS = 50;
const PAUSE_MS = 5;

/** The time until the deadline, or `otherwiseMs` if there is none. */
export const timeLeft = (deadline: number | undefined, otherwiseMs: number): number =>
  deadline === undefined ? otherwiseMs : Math.max(0, deadline - performance.now());

/**
 * Waits for what an API sends as it responds, on another connection. Sockets are read between the
 * pauses: on a busy machine a single long one can be over before the event loop has turned.
 */
export async function grace(): Promise<void> {
  for (let waited = 0; waited < GRACE_MS; waited += PAUSE_MS) await pause(PAUSE_MS);
}

/**
 * The wait before a check that exactly `expected` items have come, which one more would fail. A
 * check for none waits for all the time of a `within`, as it would otherwise pass at once.
 */
export async function waitForOneMore(expected: number, deadline?: number): Promise<void> {
  if (expected === 0) await pause(timeLeft(deadline, 0));
  await grace();
}
