/// <reference types="node" preserve="true" />

/** Add your own fields with `declare module "behat-api-jest" { interface State { … } }`. */
export interface State {}

/** The schemas that `response.as()` knows. `behat-api-jest types` fills this in. */
export interface Schemas {}

/** A request as it was sent. */
export interface SentRequest {
  readonly method: string;
  readonly url: string;
  /** By lower-case name; repeated headers are joined by `, `. */
  readonly headers: Record<string, string | undefined>;
  readonly body: Buffer | undefined;
}

export interface ApiResponse {
  readonly status: number;
  readonly statusText: string;
  /** By lower-case name; repeated headers are joined by `, `. */
  readonly headers: Record<string, string | undefined>;
  /** The body, decoded by its charset. */
  readonly text: string;
  /** The body, decompressed. */
  readonly bytes: Buffer;
  /** From sending to the last byte, redirects included. */
  readonly durationMs: number;
  readonly request: SentRequest;
  /** Plain values, with a `bigint` for an integer that a number cannot hold. Fails if the body is not JSON. */
  json<Body = unknown>(): Body;
  /** The body, once it has been validated against the named schema. */
  as<Name extends keyof Schemas & string>(name: Name): Schemas[Name];
}

export type FieldValue = string | number | bigint | boolean;

/** A list repeats its name. An undefined value is left out. */
export type Fields<Value = FieldValue> = Record<string, Value | readonly Value[] | undefined>;

/** A file of a multipart body: one below `filesPath`, or given content. */
export type FilePart = ({ path: string } | { content: string | Uint8Array }) & {
  filename?: string;
  type?: string;
};

/** Give at most one of `json`, `form`, `multipart` and `body`. */
export interface RequestOptions {
  /** Sent as `application/json`, unless a Content-Type is set. A `bigint` keeps its digits. */
  json?: unknown;
  form?: Fields;
  multipart?: Fields<FieldValue | FilePart | Uint8Array | Blob>;
  /** Sent byte for byte, with no Content-Type of its own. */
  body?: string | Uint8Array;
  /** Added to the query of the URL. */
  query?: Fields;
  /** They replace headers of the same name. */
  headers?: Record<string, string | readonly string[] | undefined>;
  followRedirects?: boolean;
  /** False keeps this call out of the `openapi` and `forbiddenKeys` checks, as fixtures need. */
  contract?: boolean;
}

type Call = (url: string, options?: RequestOptions) => Promise<ApiResponse>;

/** An HTTP client that keeps the base path and follows redirects. No status throws. */
export interface Api {
  get: Call;
  post: Call;
  put: Call;
  patch: Call;
  delete: Call;
  head: Call;
  options: Call;
  request: (method: string, url: string, options?: RequestOptions) => Promise<ApiResponse>;
}

/** What the scenario has prepared for its next request. */
export interface NextRequest {
  /** Replaces the header for the rest of the scenario. */
  setHeader(name: string, value: string): void;
  removeHeader(name: string): void;
  /** Sends what the scenario has prepared, and sets `response`. */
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
export interface ScenarioContext {
  /** For fixtures: it leaves `request` and `response` alone. */
  readonly api: Api;
  readonly request: NextRequest;
  /** The latest response at the time that it is read. Using it before there is one fails the step. */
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
  readonly state: keyof State extends never ? Record<string, unknown> : State;
  readonly scenario: {
    readonly title: string;
    readonly tags: readonly string[];
    readonly failed: boolean;
  };
}

/** In a `BeforeRequest` hook, `request` is the one that is leaving, and calls through `api` do not run the hook again. */
export interface RequestContext extends Pick<
  ScenarioContext,
  "api" | "variables" | "state" | "scenario"
> {
  readonly request: OutgoingRequest;
}

/** For `BeforeAll` and `AfterAll`, which run once for each feature file. */
export interface FileContext {
  readonly api: Api;
}
