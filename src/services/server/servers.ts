import type { Settings } from "../../options/settings";
import { freePorts, isListening, startServer, waitUntilReady, type StartedServer } from "./start";

export interface ServerAddress {
  /** Left out where the options give it, as it may then hold credentials. */
  baseUri?: string;
  log: string;
}

/** The servers that one project's `server` option asks for. */
export class Servers {
  private started: StartedServer[] = [];

  /** `placeOf` gives the file for the output of a worker's server, and more variables for it. */
  async start(
    given: Settings,
    workers: number,
    placeOf: (worker: number) => { log: string; env: Record<string, string> },
  ): Promise<ServerAddress[]> {
    const { server, baseUri, baseUriGiven, basePath } = given;
    if (!server) return [];
    const settings = { ...given, server };
    if (baseUriGiven && (await isListening(baseUri))) {
      await waitUntilReady(baseUri, settings);
      return [];
    }
    const ports = baseUriGiven ? [] : await freePorts(server.perWorker ? workers : 1);
    const ownBases = ports.map((port) => `http://localhost:${port}${basePath}`);
    this.started = (baseUriGiven ? [baseUri] : ownBases).map((base, index) => {
      const worker = index + 1;
      const { log, env } = placeOf(worker);
      const own = { ...settings, server: { ...server, env: { ...server.env, ...env } } };
      return startServer(own, base, log, server.perWorker ? worker : undefined);
    });
    await Promise.all(this.started.map(({ ready }) => ready));
    return this.started.map(({ log }, index) => ({ baseUri: ownBases[index], log }));
  }

  async stop(): Promise<void> {
    await Promise.all(this.started.map((server) => server.stop()));
    // Those still waiting give up once they see that their server has ended.
    await Promise.allSettled(this.started.map(({ ready }) => ready));
  }
}
