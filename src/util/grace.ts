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
