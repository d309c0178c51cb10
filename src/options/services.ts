import { OptionFailure } from "../errors/option-failure";
import type { Environment } from "./environment";
import { fields, flag, httpUrl, milliseconds, text, whole, type Rule } from "./rules";

/** Where the API is, what starts it, and how much may run against it at once. */
export interface ServiceOptions {
  /** Where the API is. `BEHAT_API_BASE_URI` overrides it. Default: `http://localhost:8080`. */
  baseUri?: string;
  /** Starts the API before the run and stops it afterwards. */
  server?: {
    /** A shell command, run in `rootDir` with the port to listen on in `PORT`. */
    command: string;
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
   * Whether feature files may run at the same time. Default: false, or true with
   * `server.perWorker`.
   */
  parallel?: boolean;
  /** Scenarios of one file in flight at once. `@serial` opts out. Default: 1. */
  concurrency?: number;
}

export const SERVICE_RULES: Record<keyof ServiceOptions, Rule> = {
  baseUri: httpUrl,
  server: fields(
    { command: text, readyPath: text, timeout: milliseconds, perWorker: flag },
    "command",
  ),
  parallel: flag,
  concurrency: whole,
};

export function checkServiceOptions({ server, baseUri }: ServiceOptions): void {
  if (server?.perWorker && baseUri !== undefined) {
    throw new OptionFailure(
      '"server.perWorker" gives each worker a port of its own, so "baseUri" cannot be set with it.',
    );
  }
}

export function serviceSettings(options: ServiceOptions, env: Environment) {
  if (env.BEHAT_API_BASE_URI) httpUrl(env.BEHAT_API_BASE_URI, "BEHAT_API_BASE_URI");
  const { server } = options;
  const givenBaseUri = env.BEHAT_API_BASE_URI || options.baseUri;
  const perWorker = Boolean(server?.perWorker) && givenBaseUri === undefined;
  return {
    baseUri: givenBaseUri ?? "http://localhost:8080",
    baseUriGiven: givenBaseUri !== undefined,
    server: server && { ...server, timeout: server.timeout ?? 60_000, perWorker },
    parallel: options.parallel ?? perWorker,
    concurrency: options.concurrency ?? 1,
  };
}
