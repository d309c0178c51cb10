import { spawn } from "node:child_process";
import { once } from "node:events";
import net, { type AddressInfo } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { urlToHttpOptions } from "node:url";
import { Failure } from "../../errors/failure";
import { closeConnections, lookup, destinationOf } from "../../http/connections";
import { HeaderList } from "../../http/headers";
import { belowBase } from "../../http/url";
import type { Settings } from "../../options/settings";
import { isDebugging } from "../../util/timeouts";
import { commandEnvironment } from "./command";
import { lastOutput, readEnding } from "./log";
import type { ServerSettings } from "./types";

type WithServer = Settings & { server: ServerSettings };

export interface StartedServer {
  log: string;
  ready: Promise<void>;
  stop(): Promise<void>;
}

const PROBE_MS = 2000;

const portOf = ({ port, protocol }: URL): number =>
  Number(port || (protocol === "https:" ? 443 : 80));

/** All are held until the last is known, so that they differ. */
export async function freePorts(amount: number): Promise<number[]> {
  const holders = Array.from({ length: amount }, () => net.createServer().listen(0, "127.0.0.1"));
  await Promise.all(holders.map((holder) => once(holder, "listening")));
  const ports = holders.map((holder) => (holder.address() as AddressInfo).port);
  await Promise.all(holders.map((holder) => once(holder.close(), "close")));
  return ports;
}

export function isListening(baseUri: string): Promise<boolean> {
  const url = new URL(baseUri);
  const socket = net.connect({
    host: urlToHttpOptions(url).hostname ?? undefined,
    port: portOf(url),
    lookup,
    autoSelectFamily: true,
    timeout: PROBE_MS,
  });
  return new Promise<boolean>((resolve) => {
    socket
      .on("connect", () => resolve(true))
      .on("error", () => resolve(false))
      .on("timeout", () => resolve(false));
  }).finally(() => socket.destroy());
}

/** Why the path does not show a ready server, if it does not. */
function probePath(url: string, settings: Settings): Promise<string | undefined> {
  const { client, options, target } = destinationOf(url, { tls: settings.tls, proxy: undefined });
  return new Promise((resolve) => {
    const request = client.request({
      ...options,
      path: target,
      headers: Object.fromEntries(HeaderList.from(settings.headers).lines),
      signal: AbortSignal.timeout(PROBE_MS),
    });
    request.on("response", ({ statusCode = 0 }) => {
      resolve(statusCode < 500 ? undefined : `${url} answers ${statusCode}`);
      request.destroy();
    });
    request.on("error", (error) => resolve(`${url} does not answer (${error.message})`)).end();
  });
}

/** Why the server is not ready, if it is not. */
async function probe(baseUri: string, settings: WithServer): Promise<string | undefined> {
  const { readyPath } = settings.server;
  if (!(await isListening(baseUri)))
    return `nothing listens at ${baseUri}. It must listen on the port in the PORT variable`;
  return readyPath && probePath(belowBase(baseUri, readyPath), settings);
}

/** `log` is that of the server's process, if this run started it. */
export async function waitUntilReady(
  baseUri: string,
  settings: WithServer,
  log?: string,
): Promise<void> {
  const { command, timeout } = settings.server;
  const deadline = Date.now() + timeout;
  const fail = (why: string): never => {
    const output = log ? lastOutput(log) : "It was not run, as the port was taken.";
    throw new Failure(
      `The "server" option's command did not bring the API up: ${why}.\nThe command: ${command}\n${output}`,
    );
  };
  for (; ; await pause(25)) {
    const problem = await probe(baseUri, settings);
    if (!problem) return closeConnections();
    const ending = log && readEnding(log);
    if (ending) fail(`it has ${ending}`);
    if (Date.now() > deadline && !isDebugging())
      fail(`after ${timeout} ms ("server.timeout"), ${problem}`);
  }
}

export function startServer(
  settings: WithServer,
  baseUri: string,
  log: string,
  workerId?: number,
): StartedServer {
  const { rootDir, server } = settings;
  const env = {
    ...commandEnvironment(rootDir, server.env),
    PORT: String(portOf(new URL(baseUri))),
    JEST_WORKER_ID: workerId?.toString(),
  };
  // Detached, it is out of reach of the Ctrl-C that ends Jest.
  const supervisor = spawn(
    process.execPath,
    [require.resolve("./supervisor"), server.command, log],
    {
      cwd: rootDir,
      env,
      detached: true,
      windowsHide: true,
      stdio: ["pipe", "ignore", "ignore"],
    },
  );
  const ended = once(supervisor, "exit");
  const stop = async (): Promise<void> => {
    // The pipe is broken if the supervisor has been killed.
    supervisor.stdin.on("error", () => undefined).end("stop");
    await ended;
  };
  return { log, stop, ready: waitUntilReady(baseUri, settings, log) };
}
