/// <reference types="node" preserve="true" />

/** The schemas that `response.as()` knows. `behat-api-jest types` fills this in. */
export interface Schemas {}

/** A request as it was sent. */
export interface SentRequest {
  /** In upper case. */
  readonly method: string;
  /** The whole URL, with its query. */
  readonly url: string;
  /** By lower-case name; repeated headers are joined by `, `. */
  readonly headers: Record<string, string | undefined>;
  /** Undefined if there is none. */
  readonly body: Buffer | undefined;
}

/** A response that has been read to its end. */
export interface ApiResponse {
  /** The status code, such as 200. */
  readonly status: number;
  /** The reason phrase, such as "OK". */
  readonly statusText: string;
  /** By lower-case name; repeated headers are joined by `, `. */
  readonly headers: Record<string, string | undefined>;
  /** The body, decoded by its charset. */
  readonly text: string;
  /** The body, decompressed. */
  readonly bytes: Buffer;
  /** From sending to the last byte, redirects included. */
  readonly durationMs: number;
  /** The request that it answers. */
  readonly request: SentRequest;
  /**
   * The parsed body, with a `bigint` for an integer that a number cannot hold. Fails if the body is
   * not JSON.
   * @example const { id } = response.json<{ id: number }>();
   */
  json<Body = unknown>(): Body;
  /**
   * The body, once it has been validated against the named schema. `behat-api-jest types` writes
   * the names and their types.
   * @example const { title } = response.as("Book");
   */
  as<Name extends keyof Schemas & string>(name: Name): Schemas[Name];
}

export type FieldValue = string | number | bigint | boolean;

/** A list repeats its name. An undefined value is left out. */
export type Fields<Value = FieldValue> = Record<string, Value | readonly Value[] | undefined>;

/** A file of a multipart body: one below `filesPath`, or given content. */
export type FilePart = (
  | {
      /** A file below `filesPath`. */
      path: string;
    }
  | {
      /** The file's text or bytes. */
      content: string | Uint8Array;
    }
) & {
  /** The name under which it is sent. */
  filename?: string;
  /** Its Content-Type. */
  type?: string;
};

/** Give at most one of `json`, `form`, `multipart` and `body`. */
export interface RequestOptions {
  /** Sent as `application/json`, unless a Content-Type is set. A `bigint` keeps its digits. */
  json?: unknown;
  /** Sent URL-encoded. A list repeats its name. */
  form?: Fields;
  /**
   * Fields and files, sent as `multipart/form-data`.
   * @example { title: "Flatland", cover: { path: "cover.png" } }
   */
  multipart?: Fields<FieldValue | FilePart | Uint8Array | Blob>;
  /** Sent byte for byte, with no Content-Type of its own. */
  body?: string | Uint8Array;
  /** Added to the query of the URL. */
  query?: Fields;
  /** They replace headers of the same name. */
  headers?: Record<string, string | readonly string[] | undefined>;
  /** With `false`, a redirect is itself the response. */
  followRedirects?: boolean;
  /** False keeps this call out of the `openapi` and `forbiddenKeys` checks, as fixtures need. */
  contract?: boolean;
}

type ApiMethod = (url: string, options?: RequestOptions) => Promise<ApiResponse>;

/**
 * An HTTP client that keeps the base path and follows redirects. No status throws.
 * @example const response = await api.post("/books", { json: { title: "Flatland" } });
 */
export interface Api {
  /** Sends a GET request. */
  get: ApiMethod;
  /** Sends a POST request. */
  post: ApiMethod;
  /** Sends a PUT request. */
  put: ApiMethod;
  /** Sends a PATCH request. */
  patch: ApiMethod;
  /** Sends a DELETE request. */
  delete: ApiMethod;
  /** Sends a HEAD request. */
  head: ApiMethod;
  /** Sends an OPTIONS request. */
  options: ApiMethod;
  /**
   * Sends a request with any method.
   * @example await api.request("PURGE", "/books/1");
   */
  request: (method: string, url: string, options?: RequestOptions) => Promise<ApiResponse>;
}
