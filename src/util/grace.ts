import { setTimeout as pause } from "node:timers/promises";

const GRACE_MS = 50;
const PAUSE_MS = 5;

/**
 * Waits for what an API sends as it responds, on another connection. Sockets are read between the
 * pauses: on a busy machine a single long one can be over before the event loop has turned.
 */
export async function grace(): Promise<void> {
  for (let waited = 0; waited < GRACE_MS; waited += PAUSE_MS) await pause(PAUSE_MS);
}

/** For a check that nothing happens, which would pass at once: it waits out a `within`. */
export async function silence(deadline: number | undefined): Promise<void> {
  if (deadline !== undefined) await pause(Math.max(0, deadline - performance.now()));
  await grace();
}
