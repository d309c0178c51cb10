import type { ServiceRun } from "../service";
import { freePorts, isListening, startServer, waitUntilReady } from "./start";
import type { ServerAddress, ServerSettings } from "./types";

/** Starts the command once for each API, unless something listens at the given `baseUri`. */
export async function startServers(
  server: ServerSettings,
  { settings, folder, apis, environment, onStop }: ServiceRun,
): Promise<ServerAddress[]> {
  const { configuredBaseUri: baseUri, baseUriGiven, basePath } = settings;
  if (baseUriGiven && (await isListening(baseUri))) {
    await waitUntilReady(baseUri, { ...settings, server });
    return [];
  }
  const ports = baseUriGiven ? [] : await freePorts(apis);
  const ownBases = ports.map((port) => `http://localhost:${port}${basePath}`);
  const started = (baseUriGiven ? [baseUri] : ownBases).map((base, api) => {
    const own = { ...settings, server: { ...server, env: { ...server.env, ...environment(api) } } };
    const worker = api + 1;
    const log = folder.file(`server-${worker}.log`);
    return startServer(own, base, log, server.perWorker ? worker : undefined);
  });
  onStop(async () => {
    await Promise.all(started.map((each) => each.stop()));
    // Those still waiting give up once they see that their server has ended.
    await Promise.allSettled(started.map(({ ready }) => ready));
  });
  await Promise.all(started.map(({ ready }) => ready));
  return started.map(({ log }, api) => ({ baseUri: ownBases[api], log }));
}
