import { Failure } from "../errors/failure";
import { decodeCharset, isKnownCharset, isUtf8Label } from "../text/charset";
import { quote } from "../text/words";
import type { Body } from "./body";
import { basicAuthorization, isToken, type HeaderList } from "./headers";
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
  const [credentials, username = "", password = ""] =
    /^([^:]*):?(.*)@/s.exec(splitUrl(url).authority ?? "") ?? [];
  if (credentials && !headers.has("authorization")) {
    headers = headers.adding(
      "Authorization",
      basicAuthorization(percentDecode(username).toString(), percentDecode(password)),
    );
  }
  return {
    method: method.toUpperCase(),
    url: credentials ? url.replace(credentials, "") : url,
    headers,
    body,
  };
}

export interface Received {
  status: number;
  statusText: string;
  headers: HeaderList;
  bytes: Buffer;
  durationMs: number;
  request: HttpRequest;
}

/** A complete response, decompressed. */
export class HttpResponse {
  readonly status: number;
  readonly statusText: string;
  readonly headers: HeaderList;
  readonly bytes: Buffer;
  readonly durationMs: number;
  readonly request: HttpRequest;
  #text?: string;

  constructor(received: Received) {
    this.status = received.status;
    this.statusText = received.statusText;
    this.headers = received.headers;
    this.bytes = received.bytes;
    this.durationMs = received.durationMs;
    this.request = received.request;
  }

  /** The declared charset, unless it is UTF-8 or unknown. */
  get foreignCharset(): string | undefined {
    const charset = /;\s*charset\s*=\s*"?([^";,\s]+)/i.exec(
      this.headers.get("content-type") ?? "",
    )?.[1];
    return charset && !isUtf8Label(charset) && isKnownCharset(charset) ? charset : undefined;
  }

  get text(): string {
    return (this.#text ??= decodeCharset(this.bytes, this.foreignCharset ?? "utf-8"));
  }
}

/** A request that got no complete response. */
export class RequestFailure extends Failure {
  constructor(
    readonly request: HttpRequest,
    readonly reason: string,
  ) {
    super(`${request.method} ${request.url} failed: ${reason}`);
  }
}
