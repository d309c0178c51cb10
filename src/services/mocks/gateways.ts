// The API must know a mock's URL before any worker runs, and keeps it for the whole run. So the
// main process holds that port, and passes each connection on to the worker that has a scenario.
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import { Failure, messageOf } from "../../errors/failure";
import { quote } from "../../text/words";
import { lazy } from "../../util/memoize";
import type { ServiceRun } from "../service";
import { LOOPBACK, type MockAddress } from "./addresses";
import { mockContracts } from "./contracts";
import type { MockSettings } from "./options";
import { strayCall } from "./session";

const NO_TEST = "HTTP/1.1 501 Not Implemented\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";

function workersPort(portFile: string): number | undefined {
  try {
    return Number(fs.readFileSync(portFile, "utf8")) || undefined;
  } catch {
    // No test file is running.
    return undefined;
  }
}

function passOn(caller: net.Socket, portFile: string, onStray: () => void): void {
  const port = workersPort(portFile);
  if (port === undefined)
    return void caller
      .on("error", () => undefined)
      .once("data", onStray)
      .end(NO_TEST);
  const worker = net.connect({ host: LOOPBACK, port, allowHalfOpen: true, noDelay: true });
  // A dropped call must reach the API as a reset too.
  worker.on("error", () => caller.destroyed || caller.resetAndDestroy());
  caller.on("error", () => undefined).on("close", () => worker.destroy());
  caller.pipe(worker).pipe(caller);
}

async function listen(
  { name, env, port = 0 }: MockSettings,
  portFile: string,
  { warn, onStop }: ServiceRun,
): Promise<MockAddress> {
  const warnOfStray = lazy(() => warn(strayCall(name)));
  const sockets = new Set<net.Socket>();
  const server = net.createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    sockets.add(socket.on("close", () => sockets.delete(socket)));
    passOn(socket, portFile, warnOfStray);
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    throw new Failure(`The mock ${quote(name)} cannot listen on port ${port}: ${messageOf(error)}`);
  }
  onStop(() => {
    const closed = once(server.close(), "close");
    for (const socket of sockets) socket.destroy();
    return closed;
  });
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return { name, env, portFile, url };
}

/** Opens the mocks' ports, and gives their addresses for each API. */
export async function startGateways(
  mocks: MockSettings[],
  run: ServiceRun,
): Promise<MockAddress[][]> {
  for (const { openapi } of mocks) if (openapi) mockContracts().warnOfFlawsIn(openapi);
  const apis: MockAddress[][] = [];
  for (let api = 0; api < run.apis; api++) {
    const addresses: MockAddress[] = [];
    for (const [index, mock] of mocks.entries())
      addresses.push(await listen(mock, run.folder.file(`mock-${api}-${index}`), run));
    apis.push(addresses);
  }
  return apis;
}
