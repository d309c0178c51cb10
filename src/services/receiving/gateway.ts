// The API must know a service's port before any worker runs, and keeps it for the whole run. So the
// main process holds that port, and passes each connection on to the worker that has a scenario.
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import { Failure, messageOf } from "../../errors/failure";
import type { ServiceRun } from "../service";

export const LOOPBACK = "127.0.0.1";

/** Plain data, which the main process hands to a worker. */
export interface GatewayAddress {
  /** Where the API connects. */
  port: number;
  /** The worker writes its own port here while it takes the connections. */
  portFile: string;
}

interface Gateway {
  /** What a message calls it, such as `The mock "rates"`. */
  label: string;
  /** A name for its file, unique in the run. */
  id: string;
  /** Default: a free one. */
  port?: number;
  /** Takes a connection that comes while no test file is running. */
  onStray(socket: net.Socket): void;
}

function workersPort(portFile: string): number | undefined {
  try {
    return Number(fs.readFileSync(portFile, "utf8")) || undefined;
  } catch {
    // No test file is running.
    return undefined;
  }
}

function passOn(caller: net.Socket, portFile: string, onStray: Gateway["onStray"]): void {
  const port = workersPort(portFile);
  if (port === undefined) return onStray(caller);
  const worker = net.connect({ host: LOOPBACK, port, allowHalfOpen: true, noDelay: true });
  let isConnected = false;
  worker.on("connect", () => {
    isConnected = true;
    caller.pipe(worker).pipe(caller);
  });
  worker.on("error", () => {
    if (caller.destroyed) return;
    // A connection that the worker has reset must reach the API as a reset too.
    if (isConnected) caller.resetAndDestroy();
    else onStray(caller);
  });
  caller.on("close", () => worker.destroy());
}

/** Listens until the run ends. */
export async function openGateway(
  { folder, onStop }: ServiceRun,
  { label, id, port = 0, onStray }: Gateway,
): Promise<GatewayAddress> {
  const portFile = folder.file(id);
  const sockets = new Set<net.Socket>();
  // Paused, so that nothing is read before it is known who takes the connection.
  const options = { allowHalfOpen: true, noDelay: true, pauseOnConnect: true };
  const server = net.createServer(options, (socket) => {
    sockets.add(socket.on("error", () => undefined).on("close", () => sockets.delete(socket)));
    passOn(socket, portFile, (stray) => {
      onStray(stray);
      stray.resume();
    });
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    throw new Failure(`${label} cannot listen on port ${port}: ${messageOf(error)}`);
  }
  onStop(() => {
    const closed = once(server.close(), "close");
    for (const socket of sockets) socket.destroy();
    return closed;
  });
  return { port: (server.address() as AddressInfo).port, portFile };
}
