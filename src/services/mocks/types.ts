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
  /** `*` in the path is one segment. Answers to one call are given in turn, and the last stays. */
  answer(method: string, path: string, response?: MockResponse | number): void;
  /** The calls so far, in order. */
  readonly calls: readonly MockCall[];
}
