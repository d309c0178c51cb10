import { encodeCharset, isUtf8Label } from "../text/charset";
import { FORM_TYPE, JSON_TYPE, type Body } from "./body";
import { encodeForm, decodeForm } from "./form";
import { charsetOf, mediaTypeOf, type HeaderList } from "./headers";
import type { HttpRequest } from "./messages";

/** The type that was set, if it is a kind of the one that the body implies. */
function setTypeInFamily(implied: string, headers: HeaderList): string | undefined {
  const [set = "", media] = [headers.values("content-type").at(-1), mediaTypeOf(headers)];
  const boundary = /^multipart\/.*(; boundary=.*)/.exec(implied)?.[1];
  if (boundary) {
    // Only ours is in the body.
    const withoutBoundary = set.replace(/\s*;\s*boundary=("[^"]*"|[^;]*)/i, "");
    return media.startsWith("multipart/") ? withoutBoundary + boundary : undefined;
  }
  const isInFamily = media === implied || (implied === JSON_TYPE && media.endsWith("+json"));
  return isInFamily ? set : undefined;
}

/** Lets a set Content-Type refine the implied one, as `application/ld+json` does JSON. */
export function withTypeOfFamily(request: HttpRequest): HttpRequest {
  const { body, headers } = request;
  // A file's `type` was named in the step.
  if (!body?.type || body.file) return request;
  return { ...request, body: { ...body, type: setTypeInFamily(body.type, headers) ?? body.type } };
}

function bytesIn(charset: string, body: Body, type: string): Buffer {
  if (body.text !== undefined) return encodeCharset(body.text, charset);
  if (body.file || body.type === undefined || !type.toLowerCase().startsWith(FORM_TYPE))
    return body.bytes;
  const encode = (bytes: Buffer): Buffer => encodeCharset(bytes.toString(), charset);
  const fields = decodeForm(body.bytes.toString());
  return Buffer.from(encodeForm(fields.map(([name, value]) => [encode(name), encode(value)])));
}

/** Encodes a string or a form in the charset that its Content-Type declares. Bytes stay. */
export function inDeclaredCharset(request: HttpRequest): HttpRequest {
  const { body, headers } = request;
  const type = body?.type ?? headers.get("content-type") ?? "";
  const charset = charsetOf(type);
  if (!body || !charset || isUtf8Label(charset)) return request;
  return { ...request, body: { ...body, bytes: bytesIn(charset, body, type) } };
}
