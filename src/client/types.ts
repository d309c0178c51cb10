/// <reference types="node" preserve="true" />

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
  /**
   * Plain values, with a `bigint` for an integer that a number cannot hold. Fails if the body is
   * not JSON.
   */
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

type ApiMethod = (url: string, options?: RequestOptions) => Promise<ApiResponse>;

/** An HTTP client that keeps the base path and follows redirects. No status throws. */
export interface Api {
  get: ApiMethod;
  post: ApiMethod;
  put: ApiMethod;
  patch: ApiMethod;
  delete: ApiMethod;
  head: ApiMethod;
  options: ApiMethod;
  request: (method: string, url: string, options?: RequestOptions) => Promise<ApiResponse>;
}
