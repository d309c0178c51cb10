import type { Api, ApiResponse, RequestOptions, SentRequest } from "../client/types";
import type { ServiceContext } from "../suite/open-service";

/** Add your own fields with `declare module "behat-api-jest" { interface State { … } }`. */
export interface State {}

/**
 * The type of the context's `app`, which is `unknown` until you declare it.
 * @example
 * declare module "behat-api-jest" {
 *   interface App extends INestApplication {}
 * }
 */
export interface App {}

type DeclaredApp = keyof App extends never ? unknown : App;

/** What the scenario has prepared for its next request. */
export interface NextRequest {
  /** Replaces the header for the rest of the scenario. */
  setHeader(name: string, value: string): void;
  removeHeader(name: string): void;
  /** Sends what the scenario has prepared, and sets `response`. It must be awaited. */
  send(method: string, url: string, options?: RequestOptions): Promise<ApiResponse>;
}

/** A request that is about to leave. Changes apply to it alone. */
export interface OutgoingRequest extends SentRequest {
  setHeader(name: string, value: string): void;
  removeHeader(name: string): void;
}

export interface Variables {
  /** A string is kept as a text variable, and anything else as a JSON node. */
  set(name: string, value: unknown): void;
  get<Value = unknown>(name: string, fallback?: Value): Value;
  render(text: string): string;
}

export interface Table {
  /** Every row. */
  raw(): string[][];
  /** Every row but the first. */
  rows(): string[][];
  /** One object for each row, with the first row as keys. */
  hashes(): Record<string, string>[];
  /** A table of two columns as one object. */
  rowsHash(): Record<string, string>;
}

/** The first argument of every step and hook, new for each scenario. */
export interface ScenarioContext extends ServiceContext {
  /** For fixtures: it leaves `request` and `response` alone. */
  readonly api: Api;
  readonly request: NextRequest;
  /**
   * The latest response at the time that it is read. Using it before there is one fails the step.
   */
  readonly response: ApiResponse;
  readonly hasResponse: boolean;
  readonly variables: Variables;
  /** The step's table. Using it where there is none fails the step. */
  readonly table: Table;
  /** The step's doc string. Reading it where there is none fails the step. */
  readonly docString: string;
  /** Runs another sentence, with a doc string or a table's rows. */
  readonly step: (
    sentence: string,
    argument?: string | readonly (readonly string[])[],
  ) => Promise<void>;
  /** Runs `work` when the scenario ends, passed or failed, latest first. */
  readonly cleanup: (work: () => unknown) => void;
  /** Adds a string or bytes to the reports. The type defaults to plain text, or to binary data. */
  readonly attach: (content: string | Uint8Array, mediaType?: string) => void;
  /** Ends the scenario here, and shows it as skipped. Clean-ups and After hooks still run. */
  readonly skip: (reason?: string) => never;
  /** What the module of the `app` option made. Declare its type in `App`. */
  readonly app: DeclaredApp;
  readonly state: keyof State extends never ? Record<string, unknown> : State;
  readonly scenario: {
    readonly title: string;
    readonly tags: readonly string[];
    readonly failed: boolean;
  };
}

/**
 * In a `BeforeRequest` hook, `request` is the one that is leaving, and calls through `api` do not
 * run the hook again.
 */
export interface RequestContext extends Pick<
  ScenarioContext,
  "api" | "variables" | "state" | "scenario"
> {
  readonly request: OutgoingRequest;
}

/** For `BeforeAll` and `AfterAll`, which run once for each feature file. */
export interface FileContext extends ServiceContext {
  /** What the module of the `app` option made. Declare its type in `App`. */
  readonly app: DeclaredApp;
  readonly api: Api;
}
