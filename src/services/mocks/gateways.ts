// The API must know a mock's URL before any worker runs, and keeps it for the whole run. So the
// main process holds that port, and passes each connection on to the worker that has a scenario.
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import { Failure, messageOf } from "../../errors/failure";
import { OptionFailure } from "../../errors/option-failure";
import type { MockSettings } from "../../options/mocks";
import type { Settings } from "../../options/settings";
import { quote } from "../../text/words";
import { lazy } from "../../util/memoize";
import { LOOPBACK, sharesMocks, type MockAddress } from "./addresses";
import { mockContracts } from "./contracts";
import { strayCall } from "./session";

const NO_TEST = "HTTP/1.1 501 Not Implemented\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";

function refuseMixedCalls(settings: Settings): void {
  const reason = "a mock could not tell which scenario a call belongs to";
  if (settings.concurrency > 1)
    throw new OptionFailure(`"mocks" cannot go with a "concurrency" above 1: ${reason}.`);
  if (!settings.parallel || !sharesMocks(settings)) return;
  throw new OptionFailure(
    `"mocks" cannot go with "parallel" while the workers share one API or a mock's "port": ${reason}. ` +
      'Set parallel: false, or give each worker its own API with "app" or "server.perWorker".',
  );
}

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

/** The ports of one project's mocks, for one run. */
export class MockGateways {
  private readonly servers: net.Server[] = [];
  private readonly sockets = new Set<net.Socket>();

  constructor(private readonly warn: (message: string) => void) {}

  /**
   * The mocks' addresses for each API: one list, or one for each worker. `fileOf` names a private
   * file.
   */
  async start(
    settings: Settings,
    workers: number,
    fileOf: (name: string) => string,
  ): Promise<MockAddress[][]> {
    refuseMixedCalls(settings);
    for (const { openapi } of settings.mocks) if (openapi) mockContracts().warnOfFlawsIn(openapi);
    const apis: MockAddress[][] = [];
    for (let api = 0; api < (sharesMocks(settings) ? 1 : workers); api++) {
      const addresses: MockAddress[] = [];
      for (const [index, mock] of settings.mocks.entries())
        addresses.push(await this.listen(mock, fileOf(`mock-${api}-${index}`)));
      apis.push(addresses);
    }
    return apis;
  }

  private async listen(
    { name, env, port = 0 }: MockSettings,
    portFile: string,
  ): Promise<MockAddress> {
    const warnOfStray = lazy(() => this.warn(strayCall(name)));
    const server = net.createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
      this.sockets.add(socket.on("close", () => this.sockets.delete(socket)));
      passOn(socket, portFile, warnOfStray);
    });
    try {
      await once(server.listen(port, LOOPBACK), "listening");
    } catch (error) {
      throw new Failure(
        `The mock ${quote(name)} cannot listen on port ${port}: ${messageOf(error)}`,
      );
    }
    this.servers.push(server);
    return {
      name,
      env,
      portFile,
      url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    };
  }

  async stop(): Promise<void> {
    const closed = this.servers.splice(0).map((server) => once(server.close(), "close"));
    for (const socket of this.sockets) socket.destroy();
    await Promise.all(closed);
  }
}
