// An API often calls a mock as it responds, without waiting. That call is then still on its way
// when the next step looks, or when the scenario ends.
import net, { type Socket } from "node:net";
import { LOOPBACK } from "./addresses";

/** The path of the request that `Arrivals.settle` sends. It is no call. */
export const PING = "/.behat-api-jest/ping";

/** A client may connect ahead of a call that it never makes. */
const MAX_WAIT_MS = 500;

function ping(url: string): Promise<unknown> {
  const socket = net.connect(Number(new URL(url).port), LOOPBACK);
  socket.write(`HEAD ${PING} HTTP/1.0\r\n\r\n`);
  // The answer is a reset.
  socket.on("error", () => undefined).resume();
  return new Promise((resolve) => socket.on("close", resolve));
}

/** The connections to one mock whose calls have not come in whole. Each carries one call. */
export class Arrivals {
  private readonly pending = new Map<Socket, { done: Promise<void>; end(): void }>();

  constructor(private readonly url: string) {}

  begin(socket: Socket): void {
    let end = (): void => undefined;
    const done = new Promise<void>((resolve) => (end = resolve));
    const timer = setTimeout(end, MAX_WAIT_MS);
    this.pending.set(socket, { done, end });
    socket.on("close", end);
    void done.then(() => {
      clearTimeout(timer);
      this.pending.delete(socket);
    });
  }

  end(socket: Socket): void {
    this.pending.get(socket)?.end();
  }

  /** Waits for every call that has been started. */
  async settle(): Promise<void> {
    // Connections are accepted in order, so all earlier ones are known once this one is through.
    await ping(this.url);
    await Promise.all(Array.from(this.pending.values(), ({ done }) => done));
  }
}
