import type { Settings } from "../../options/settings";
import { freePorts, isListening, startServer, waitUntilReady, type StartedServer } from "./start";

export type ServerAddress = Pick<StartedServer, "baseUri" | "log">;

/** The servers that one project's `server` option asks for. */
export class Servers {
  private started: StartedServer[] = [];

  /** `logOf` names the file for a worker's server output. */
  async start(
    settings: Settings,
    workers: number,
    logOf: (worker: number) => string,
  ): Promise<ServerAddress[]> {
    const { server, baseUri, baseUriGiven } = settings;
    if (!server) return [];
    if (baseUriGiven && (await isListening(baseUri))) {
      await waitUntilReady(baseUri, { ...settings, server });
      return [];
    }
    const bases = baseUriGiven
      ? [baseUri]
      : (await freePorts(server.perWorker ? workers : 1)).map((port) => `http://localhost:${port}`);
    this.started = bases.map((base, index) =>
      startServer(
        { ...settings, server },
        base,
        logOf(index + 1),
        server.perWorker ? index + 1 : undefined,
      ),
    );
    await Promise.all(this.started.map(({ ready }) => ready));
    return this.started.map(({ baseUri: base, log }) => ({ baseUri: base, log }));
  }

  async stop(): Promise<void> {
    await Promise.all(this.started.map((server) => server.stop()));
    // Those still waiting give up once they see that their server has ended.
    await Promise.allSettled(this.started.map(({ ready }) => ready));
  }
}
