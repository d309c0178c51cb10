/// <reference types="node" preserve="true" />

/** Give at most one of `json` and `body`. */
export interface MockResponse {
  /**
   * The status code.
   * @default 200
   */
  status?: number;
  /** A list repeats its header. */
  headers?: Record<string, string | readonly string[]>;
  /** Sent as `application/json`, unless a Content-Type is set. */
  json?: unknown;
  /** Sent byte for byte, with no Content-Type of its own. */
  body?: string | Uint8Array;
  /** Milliseconds to wait before answering. */
  delayMs?: number;
  /** Resets the connection, in place of an answer. */
  drop?: boolean;
}

/** A request that the API has sent to a mock. */
export interface MockCall {
  /** In upper case. */
  readonly method: string;
  /** Without the query. */
  readonly path: string;
  /** Of a name that is given twice, the last value. `url` has them all. */
  readonly query: Record<string, string | undefined>;
  /** With the query. */
  readonly url: string;
  /** By lower-case name; repeated headers are joined by `, `. */
  readonly headers: Record<string, string | undefined>;
  /** The body as text. */
  readonly text: string;
  /** The body as it came. */
  readonly bytes: Buffer;
  /** Fails if the body is not JSON. */
  json<Body = unknown>(): Body;
}

/** A stand-in for a service. Its answers and calls last one scenario or test. */
export interface Mock {
  /** The address at which the API reaches it. */
  readonly url: string;
  /**
   * Gives the response to a call: a status, an object, or a function of the call. In the path, `*`,
   * `{id}` and `:id` are any one segment. If several responses match a call, they are returned in
   * order, and the last one repeats. If the function throws, the scenario or test fails.
   * @example
   * mock("shop").answer("POST", "/orders", (call) => ({ status: 201, json: call.json() }));
   */
  answer(
    method: string,
    path: string,
    response?:
      | MockResponse
      | number
      | ((call: MockCall) => MockResponse | number | void | Promise<MockResponse | number | void>),
  ): void;
  /** The calls so far, in order. */
  readonly calls: readonly MockCall[];
}

/** A response that a mock gives for the whole run, where no scenario has given one that fits. */
export interface MockDefault {
  /** The method of the calls that it answers, such as `"GET"`. */
  method: string;
  /**
   * Their path. `*`, `{id}` and `:id` are any one segment.
   * @example "/users/{id}?expand=*"
   */
  path: string;
  /**
   * From 200 to 599.
   * @default 200
   */
  status?: number;
  /** The response's headers. */
  headers?: Record<string, string>;
  /** The body, sent as `application/json` unless `headers` has a Content-Type. */
  json?: unknown;
  /** The body as text, in place of `json`. It has no Content-Type of its own. */
  body?: string;
}
