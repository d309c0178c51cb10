// Node reads and writes header text as Latin-1; on the wire it is UTF-8, as it is with PHP.
import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { HeaderList, type HeaderLine } from "./headers";
import type { HttpRequest } from "./messages";

/** Any other method without a body says `Content-Length: 0`. */
const BODILESS_METHODS = ["GET", "HEAD", "DELETE", "OPTIONS", "TRACE", "CONNECT"];

const NOT_ASCII = /[^\0-\x7f]/;

export const toWire = (text: string): string =>
  NOT_ASCII.test(text) ? Buffer.from(text).toString("latin1") : text;

export function fromWire(text = ""): string {
  if (!NOT_ASCII.test(text)) return text;
  const bytes = Buffer.from(text, "latin1");
  return isUtf8(bytes) ? bytes.toString() : text;
}

function contentLength({ method, headers, body }: HttpRequest): string[] {
  if (headers.has("content-length") || headers.has("transfer-encoding"))
    return headers.values("content-length");
  return body || !BODILESS_METHODS.includes(method) ? [String(body?.bytes.length ?? 0)] : [];
}

/**
 * Names and values in turn, which Node sends as they are. Content-Length comes last, because Node
 * garbles a Content-Disposition that is not ASCII once it knows the length.
 */
export function wireHeaders(request: HttpRequest, defaults: HeaderList): string[] {
  let headers = defaults.overriddenBy(request.headers.without("content-length"));
  const cookies = headers.values("cookie");
  if (cookies.length > 1) headers = headers.replacing("Cookie", cookies.join("; "));
  const wire: string[] = [];
  for (const [name, value] of headers.lines) wire.push(name, toWire(value));
  for (const length of contentLength(request)) wire.push("Content-Length", length);
  return wire;
}

export function headersOf({ rawHeaders }: IncomingMessage): HeaderList {
  const lines: HeaderLine[] = [];
  for (let index = 0; index < rawHeaders.length; index += 2)
    lines.push([rawHeaders[index] as string, fromWire(rawHeaders[index + 1])]);
  return new HeaderList(lines);
}
