import type { Api, ApiResponse, RequestOptions, SentRequest } from "../client/types";
import type { ServiceContext } from "../suite/open-service";

/**
 * The type of the context's `state`, to which you add your own fields.
 * @example
 * declare module "behat-api-jest" {
 *   interface State { orderId: number }
 * }
 */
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
  /** Leaves the header out for the rest of the scenario. */
  removeHeader(name: string): void;
  /**
   * Sends what the scenario has prepared, and sets `response`. It must be awaited.
   * @example await request.send("POST", "/books", { json: { title } });
   */
  send(method: string, url: string, options?: RequestOptions): Promise<ApiResponse>;
}

/** A request that is about to leave. Changes apply to it alone. */
export interface OutgoingRequest extends SentRequest {
  /** Adds or replaces a header. */
  setHeader(name: string, value: string): void;
  /** Leaves a header out. */
  removeHeader(name: string): void;
}

export interface Variables {
  /** A string is kept as a text variable, and anything else as a JSON node. */
  set(name: string, value: unknown): void;
  /** Reads a variable. If there is none of that name, it gives `fallback`. */
  get<Value = unknown>(name: string, fallback?: Value): Value;
  /**
   * Fills in a template.
   * @example variables.render("/books/{{ id }}")
   */
  render(text: string): string;
}

/** The table below a step. Its cells are strings, with their templates filled in. */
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
  /**
   * An HTTP client for test data. It leaves `request` and `response` alone, and does not send the
   * scenario's headers.
   */
  readonly api: Api;
  /** The scenario's next request. */
  readonly request: NextRequest;
  /**
   * The latest response at the time that it is read. Using it before there is one fails the step.
   */
  readonly response: ApiResponse;
  /** Whether the scenario has had a response. */
  readonly hasResponse: boolean;
  /** What `{{ name }}` reads in steps. */
  readonly variables: Variables;
  /** The step's table. Using it where there is none fails the step. */
  readonly table: Table;
  /** The step's doc string. Reading it where there is none fails the step. */
  readonly docString: string;
  /**
   * Runs another step, with a doc string or a table's rows. It must be awaited.
   * @example await step('I send a GET request to "/books/{{ id }}"');
   */
  readonly step: (
    sentence: string,
    argument?: string | readonly (readonly string[])[],
  ) => Promise<void>;
  /**
   * Runs `work` when the scenario ends, passed or failed, latest first.
   * @example cleanup(() => api.delete(`/books/${id}`));
   */
  readonly cleanup: (work: () => unknown) => void;
  /** Adds a string or bytes to the reports. The type defaults to plain text, or to binary data. */
  readonly attach: (content: string | Uint8Array, mediaType?: string) => void;
  /** Ends the scenario here, and shows it as skipped. Clean-ups and After hooks still run. */
  readonly skip: (reason?: string) => never;
  /** What the module of the `app` option made. Declare its type in `App`. */
  readonly app: DeclaredApp;
  /** For your own data. It is empty when a scenario starts. Declare its type in `State`. */
  readonly state: keyof State extends never ? Record<string, unknown> : State;
  /** The scenario that is running. */
  readonly scenario: {
    /** With an example row's values filled in. */
    readonly title: string;
    /** Its own and the inherited ones, each with its at sign. */
    readonly tags: readonly string[];
    /** Whether it has failed so far. */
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
  /** The request that is about to leave. */
  readonly request: OutgoingRequest;
}

/** For `BeforeAll` and `AfterAll`, which run once for each feature file. */
export interface FileContext extends ServiceContext {
  /** What the module of the `app` option made. Declare its type in `App`. */
  readonly app: DeclaredApp;
  /** An HTTP client for test data. */
  readonly api: Api;
}
