import { OptionFailure } from "../errors/option-failure";
import { optionalPath, type Environment } from "./environment";
import {
  fields,
  flag,
  httpUrl,
  kindOf,
  milliseconds,
  record,
  rule,
  text,
  whole,
  type Rule,
} from "./rules";

/** Where the API is, what starts it, and how much may run against it at once. */
export interface ServiceOptions {
  /** Where the API is. `BEHAT_API_BASE_URI` overrides it. Default: `http://localhost:8080`. */
  baseUri?: string;
  /**
   * A module whose default export makes a Node app, or is one. The app runs inside Jest, on a free
   * loopback port. `BEHAT_API_BASE_URI` overrides it.
   */
  app?: string;
  /** A prefix such as `/api/v1`, for the address that `app` or `server` gets. */
  basePath?: string;
  /** Starts the API before the run and stops it afterwards. */
  server?: {
    /** A shell command, run in `rootDir` with the port to listen on in `PORT`. */
    command: string;
    /** More environment variables for the command. */
    env?: Record<string, string>;
    /** The API is up once this path answers below 500. Default: once the port takes connections. */
    readyPath?: string;
    /** Milliseconds to wait for that. Default: 60000. */
    timeout?: number;
    /**
     * One process for each Jest worker, with its own `PORT` and `JEST_WORKER_ID`. Default: false.
     */
    perWorker?: boolean;
  };
  /**
   * Whether each feature file has a sandbox of its own. With `false`, those of one worker share
   * one, so step files and the app load once. Default: false with `app`, or without any step file,
   * set-up file or environment of your own; otherwise true.
   */
  isolate?: boolean;
  /**
   * Whether feature files may run at the same time. Default: false, or true with `app` or
   * `server.perWorker`.
   */
  parallel?: boolean;
  /** Scenarios of one file in flight at once. `@serial` opts out. Default: 1. */
  concurrency?: number;
}

const urlPath = rule(
  'a path without a query, such as "/api/v1"',
  (value) => typeof value === "string" && /^(?!\/\/|\w+:)[^\s?#\\]*$/.test(value),
);
const variable = rule("a string", (value) => typeof value === "string", kindOf);

export const SERVICE_RULES: Record<keyof ServiceOptions, Rule> = {
  baseUri: httpUrl,
  app: text,
  basePath: urlPath,
  server: fields(
    {
      command: text,
      env: record(variable),
      readyPath: text,
      timeout: milliseconds,
      perWorker: flag,
    },
    "command",
  ),
  isolate: flag,
  parallel: flag,
  concurrency: whole,
};

/** Options that cannot be set together, each with the reason. */
function clashes({ app, basePath, baseUri, server }: ServiceOptions): [unknown, string][] {
  return [
    [
      server?.perWorker && baseUri,
      '"server.perWorker" gives each worker a port of its own, so "baseUri" cannot be set with it.',
    ],
    [app && server, '"app" runs the API inside Jest, so "server" cannot be set with it.'],
    [
      app && baseUri,
      '"app" gets a free port, so "baseUri" cannot be set with it. "basePath" adds a prefix.',
    ],
    [basePath && baseUri, '"basePath" cannot be set with "baseUri". Write the path there.'],
    [
      server?.env?.PORT,
      '"server.env" cannot set PORT, which is given to the command. "baseUri" fixes the port.',
    ],
  ];
}

export function checkServiceOptions(options: ServiceOptions): void {
  for (const [isClash, reason] of clashes(options)) if (isClash) throw new OptionFailure(reason);
}

function serverSettings({ server }: ServiceOptions, baseUriGiven: boolean) {
  if (!server) return undefined;
  const { timeout = 60_000, perWorker = false } = server;
  return { ...server, timeout, perWorker: perWorker && !baseUriGiven };
}

/** With a slash before it and none after, or empty. */
const asPrefix = (basePath = ""): string => `/${basePath}`.replace(/^\/+/, "/").replace(/\/+$/, "");

export function serviceSettings(options: ServiceOptions, env: Environment, rootDir = ".") {
  if (env.BEHAT_API_BASE_URI) httpUrl(env.BEHAT_API_BASE_URI, "BEHAT_API_BASE_URI");
  const givenBaseUri = env.BEHAT_API_BASE_URI || options.baseUri;
  const baseUriGiven = givenBaseUri !== undefined;
  const basePath = asPrefix(options.basePath);
  const server = serverSettings(options, baseUriGiven);
  const app = baseUriGiven ? undefined : optionalPath(options.app, rootDir);
  const { parallel = Boolean(app ?? server?.perWorker), concurrency = 1 } = options;
  return {
    baseUri: givenBaseUri ?? `http://localhost:8080${basePath}`,
    baseUriGiven,
    basePath,
    app,
    server,
    parallel,
    concurrency,
  };
}
