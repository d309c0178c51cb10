import { Failure } from "../errors/failure";
import { decodeCharset, isKnownCharset, isUtf8Label } from "../text/charset";
import { quote } from "../text/words";
import { now } from "../util/clock";
import type { Body } from "./body";
import { basicAuthorization, charsetOf, isToken, type HeaderList } from "./headers";
import { percentDecode, splitUrl } from "./url";

/** A request exactly as it goes out. */
export interface HttpRequest {
  method: string;
  url: string;
  headers: HeaderList;
  body?: Body;
}

/**
 * Settles the Content-Type, and turns credentials in the URL into the header that they stand for.
 */
export function buildRequest({ method, url, headers, body }: HttpRequest): HttpRequest {
  if (!isToken(method)) throw new Failure(`${quote(method)} is not an HTTP method.`);
  const type = body?.type ?? (headers.has("content-type") ? undefined : body?.defaultType);
  if (type !== undefined) headers = headers.replacing("Content-Type", type);
  const { authority = "" } = splitUrl(url);
  const credentials = authority.slice(0, authority.lastIndexOf("@") + 1);
  if (credentials && !headers.has("authorization"))
    headers = headers.adding("Authorization", authorizationFor(credentials.slice(0, -1)));
  return { method: method.toUpperCase(), url: url.replace(credentials, ""), headers, body };
}

function authorizationFor(userInfo: string): string {
  const [username = "", password = ""] = userInfo.split(/:(.*)/s);
  return basicAuthorization(percentDecode(username).toString(), percentDecode(password));
}

/** The declared charset, unless it is UTF-8 or unknown. */
function foreignCharsetOf(headers: HeaderList): string | undefined {
  const charset = charsetOf(headers.get("content-type") ?? "");
  return charset && !isUtf8Label(charset) && isKnownCharset(charset) ? charset : undefined;
}

/** A body, decoded by the charset that its headers declare. */
export function textOf(bytes: Buffer, headers: HeaderList): string {
  return decodeCharset(bytes, foreignCharsetOf(headers) ?? "utf-8");
}

export interface Received {
  status: number;
  statusText: string;
  headers: HeaderList;
  bytes: Buffer;
  durationMs: number;
  request: HttpRequest;
  unreadable?: string;
  isStream?: boolean;
}

/** A complete response, decompressed. */
export class HttpResponse {
  readonly status: number;
  readonly statusText: string;
  readonly headers: HeaderList;
  readonly durationMs: number;
  readonly request: HttpRequest;
  /** Why the body cannot be read, if so. `bytes` and `text` then fail with this. */
  readonly unreadable?: string;
  /** Its body was left open, to be read as events. */
  readonly isStream: boolean;
  /** In milliseconds since 1970. A cookie's Max-Age counts from here. */
  readonly receivedAt = now();
  readonly #bytes: Buffer;
  #text?: string;

  constructor(received: Received) {
    this.status = received.status;
    this.statusText = received.statusText;
    this.headers = received.headers;
    this.durationMs = received.durationMs;
    this.request = received.request;
    this.unreadable = received.unreadable;
    this.isStream = received.isStream ?? false;
    this.#bytes = received.bytes;
  }

  get bytes(): Buffer {
    if (this.unreadable) throw new Failure(this.unreadable);
    return this.#bytes;
  }

  get foreignCharset(): string | undefined {
    return foreignCharsetOf(this.headers);
  }

  get text(): string {
    return (this.#text ??= textOf(this.bytes, this.headers));
  }
}

/** A request that got no complete response. */
export class RequestFailure extends Failure {
  constructor(
    readonly request: HttpRequest,
    readonly reason: string,
    /** What had come of a response that did not end. */
    readonly partial?: HttpResponse,
  ) {
    super(`${request.method} ${request.url} failed: ${reason}`);
  }
}
