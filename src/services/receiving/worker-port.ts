// A worker's end of a gateway. An API often calls a service as it responds, without waiting. That
// call is then still on its way when the next step looks, or when the scenario ends.
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo, type Socket } from "node:net";
import { LOOPBACK, type GatewayAddress } from "./gateway";

/** A client may connect ahead of something that it never sends. */
const MAX_WAIT_MS = 500;
/** A client may also never stop sending. */
const MAX_TOTAL_MS = 10_000;

interface Expected {
  done: Promise<void>;
  extend(): void;
  end(): void;
}

/** Connects through the gateway, sends nothing, and waits for the connection to close. */
function ping(port: number): Promise<unknown> {
  const socket = net.connect(port, LOOPBACK).end();
  socket.on("error", () => undefined).resume();
  return new Promise((resolve) => socket.on("close", resolve));
}

/** Serves a gateway's connections with a server of any protocol. */
export class WorkerPort {
  private readonly sockets = new Set<Socket>();
  private readonly expected = new Map<Socket, Expected>();

  constructor(
    private readonly server: net.Server,
    private readonly address: GatewayAddress,
  ) {
    server.prependListener("connection", (socket) => this.accept(socket));
  }

  private accept(socket: Socket): void {
    this.sockets.add(socket);
    this.expect(socket);
    socket.on("close", () => {
      this.sockets.delete(socket);
      this.arrived(socket);
    });
    // That was a ping. A reset leaves no port waiting to be reused, of which a quick suite would
    // run out.
    socket.on("end", () => {
      if (socket.bytesRead === 0 && socket.writable) socket.resetAndDestroy();
    });
  }

  async start(): Promise<void> {
    await once(this.server.listen(0, LOOPBACK), "listening");
    fs.writeFileSync(this.address.portFile, String((this.server.address() as AddressInfo).port));
  }

  /**
   * Makes `settle` wait for something on this connection, or go on waiting. A new one is expected
   * by itself.
   */
  expect(socket: Socket): void {
    const known = this.expected.get(socket);
    if (known) return known.extend();
    const limit = performance.now() + MAX_TOTAL_MS;
    let resolve = (): void => undefined;
    const done = new Promise<void>((onDone) => (resolve = onDone));
    const timer = setTimeout(() => this.arrived(socket), MAX_WAIT_MS);
    const extend = (): void => {
      if (performance.now() < limit) timer.refresh();
    };
    const end = (): void => {
      clearTimeout(timer);
      resolve();
    };
    this.expected.set(socket, { done, extend, end });
  }

  /** What was expected on this connection has come, and has been noted. */
  arrived(socket: Socket): void {
    this.expected.get(socket)?.end();
    this.expected.delete(socket);
  }

  private allArrived(): Promise<unknown> {
    return Promise.all(Array.from(this.expected.values(), ({ done }) => done));
  }

  /** Waits for everything that has been started. */
  async settle(): Promise<void> {
    // Connections are accepted in order, so all earlier ones are known once this one is through.
    await ping(this.address.port);
    await this.allArrived();
  }

  async stop(): Promise<void> {
    if (!this.server.listening) return;
    fs.rmSync(this.address.portFile, { force: true });
    await this.allArrived();
    const closed = once(this.server.close(), "close");
    for (const socket of this.sockets) socket.destroy();
    await closed;
  }
}
