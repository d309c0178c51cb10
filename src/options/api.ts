import type { Environment } from "./environment";
import { flag, httpUrl, rule, text, whole, type Rule } from "./rules";

/** Where the API is, and how much may run against it at once. */
export interface ApiOptions {
  /**
   * The address of an API that is already running. `BEHAT_API_BASE_URI` overrides it.
   * @default "http://localhost:8080"
   */
  baseUri?: string;
  /**
   * A prefix for the address that `app` or `server` gets.
   * @example "/api/v1"
   */
  basePath?: string;
  /**
   * Where `I send the following GraphQL request:` posts. It is read as a step's URL is.
   * @default "graphql"
   */
  graphqlPath?: string;
  /**
   * Whether each feature file has a sandbox of its own. With `false`, the files of one worker share
   * one, so step files and the app load once. The default is `false` with `app`, or if you have no
   * step file, set-up file or test environment; otherwise it is `true`.
   */
  isolate?: boolean;
  /**
   * Whether feature files may run at the same time. The default is `true` with `app` or
   * `server.perWorker`, and otherwise `false`.
   */
  parallel?: boolean;
  /**
   * How many scenarios of one file run at once. One tagged `@serial` runs alone.
   * @default 1
   */
  concurrency?: number;
}

const urlPath = rule(
  'a path without a query, such as "/api/v1"',
  (value) => typeof value === "string" && /^(?!\/\/|\w+:)[^\s?#\\]*$/.test(value),
);

export const API_RULES: Record<keyof ApiOptions, Rule> = {
  baseUri: httpUrl,
  basePath: urlPath,
  graphqlPath: text,
  isolate: flag,
  parallel: flag,
  concurrency: whole,
};

/** With a slash before it and none after, or empty. */
const asPrefix = (basePath = ""): string => `/${basePath}`.replace(/^\/+/, "/").replace(/\/+$/, "");

export function apiSettings(options: ApiOptions, env: Environment) {
  if (env.BEHAT_API_BASE_URI) httpUrl(env.BEHAT_API_BASE_URI, "BEHAT_API_BASE_URI");
  const givenBaseUri = env.BEHAT_API_BASE_URI || options.baseUri;
  const basePath = asPrefix(options.basePath);
  const { parallel = false, concurrency = 1 } = options;
  return {
    /** An API that the run starts may be elsewhere: `suite.baseUri()` knows. */
    configuredBaseUri: givenBaseUri ?? `http://localhost:8080${basePath}`,
    baseUriGiven: givenBaseUri !== undefined,
    /** Whether BEHAT_API_BASE_URI has pointed the run at another API than its own. */
    baseUriOverridden: Boolean(env.BEHAT_API_BASE_URI),
    basePath,
    graphqlPath: options.graphqlPath ?? "graphql",
    parallel,
    concurrency,
  };
}
