import { tryJsonOf } from "../assertions/body";
import { statusLine } from "../assertions/status";
import { Failure } from "../errors/failure";
import { isText } from "../http/guess-type";
import { mediaTypeOf, type HeaderList } from "../http/headers";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { splitUrl } from "../http/url";
import { JsonDepthError, tryParseJson } from "../json/parse";
import { printJson } from "../json/print";
import type { Json } from "../json/value";
import type { Secrets } from "../secrets/secrets";
import { byteSize, clip } from "../text/words";

/** How much of a body to show. */
interface BodyLimits {
  characters: number;
  lines: number;
}

export const PREVIEW_LIMITS: BodyLimits = { characters: 1500, lines: 30 };
export const REPORT_LIMITS: BodyLimits = { characters: 10_000, lines: 300 };
export const PRINT_LIMITS: BodyLimits = { characters: 100_000, lines: 2000 };

function shorten(text: string, { characters, lines }: BodyLimits, totalBytes: number): string {
  const kept = text.split("\n", lines + 1);
  const firstLines = kept.length > lines ? `${kept.slice(0, lines).join("\n")}…` : text;
  const shown = clip(firstLines, characters);
  return shown.endsWith("…") ? `${shown} (${byteSize(totalBytes)} in all)` : shown;
}

function orFailure(parse: () => Json | Failure): Json | Failure {
  try {
    return parse();
  } catch (error) {
    if (error instanceof JsonDepthError) return error;
    throw error;
  }
}

const describeBinary = (bytes: Buffer, headers: HeaderList): string =>
  `(${byteSize(bytes.length)} of binary data, ${mediaTypeOf(headers) || "no Content-Type"})`;

function previewJson(json: Json, limits: BodyLimits, totalBytes: number): string {
  const compact = printJson(json, { limit: 81 });
  return compact.length <= 80
    ? compact
    : shorten(printJson(json, { pretty: true, limit: limits.characters }), limits, totalBytes);
}

/** Styles and scripts would fill the preview of an error page before it says anything. */
const withoutAssets = (html: string): string =>
  html
    .slice(0, 200_000)
    .replace(/<(style|script|svg)\b[^]*?(<\/\1>|$)/gi, "<$1 …>")
    .replace(/\n\s*\n/g, "\n");

export function previewResponse(response: HttpResponse, limits: BodyLimits): string {
  if (response.unreadable)
    return response.isStream ? "(an open stream)" : `(${response.unreadable})`;
  const { bytes, headers } = response;
  if (bytes.length === 0) return "(no body)";
  const json = orFailure(() => tryJsonOf(response));
  if (!(json instanceof Failure)) return previewJson(json, limits, bytes.length);
  const type = mediaTypeOf(headers);
  if (!response.foreignCharset && !type.startsWith("text/") && !isText(bytes))
    return describeBinary(bytes, headers);
  const isShortPage = type === "text/html" && limits === PREVIEW_LIMITS;
  return shorten(isShortPage ? withoutAssets(response.text) : response.text, limits, bytes.length);
}

export function previewRequest(
  { body, headers }: HttpRequest,
  limits: BodyLimits,
  secrets: Secrets,
): string | undefined {
  if (!body) return undefined;
  const parts = body.parts?.map(({ name, filename, content }) =>
    filename === undefined
      ? `${name}: ${secrets.hideNamed(name, content.toString())}`
      : `${name}: ${filename} (${byteSize(content.length)})`,
  );
  if (!parts && !isText(body.bytes)) return describeBinary(body.bytes, headers);
  return shorten(parts?.join("\n") ?? body.bytes.toString(), limits, body.bytes.length);
}

export function exchangeLine(request: HttpRequest, response?: HttpResponse): string {
  const duration =
    response && Number.isFinite(response.durationMs)
      ? ` (${Math.round(response.durationMs)} ms)`
      : "";
  const outcome = response ? clip(statusLine(response)) + duration : "no response";
  return `${request.method} ${clip(request.url, 500)} → ${outcome}`.trim();
}

/** Such as `POST /books`. */
export function requestTitle({ method, url }: Pick<HttpRequest, "method" | "url">): string {
  const { path, query = "" } = splitUrl(url);
  return `${method} ${clip(path + query, 200)}`;
}

/** Such as `POST /books → 201`. */
export function exchangeTitle(request: HttpRequest, response?: HttpResponse): string {
  return `${requestTitle(request)} → ${response?.status ?? "no response"}`;
}

export function headerLines(headers: HeaderList, secrets: Secrets): string[] {
  return headers.lines.map(([name, value]) => `${name}: ${secrets.hideNamed(name, value)}`);
}

/** Both messages with their headers, for debugging and reports. */
export function describeExchange(
  request: HttpRequest,
  response: HttpResponse | undefined,
  limits: BodyLimits,
  secrets: Secrets,
): string {
  const section = (title: string, mark: string, headers: HeaderList, body?: string): string[] => [
    // A report has room to set the two apart.
    ...(limits === REPORT_LIMITS ? ["", title] : []),
    ...headerLines(headers, secrets).map((line) => `${mark} ${line}`),
    ...(body === undefined ? [] : [body]),
  ];
  const sent = section("Request", ">", request.headers, previewRequest(request, limits, secrets));
  const received = response
    ? section("Response", "<", response.headers, previewResponse(response, limits))
    : [];
  return [exchangeLine(request, response), ...sent, ...received].join("\n");
}

function isJsonContainer(bytes: Buffer): boolean {
  if (!/^\s*[[{]/.test(bytes.toString("utf8", 0, 100))) return false;
  return !(orFailure(() => tryParseJson(bytes.toString())) instanceof Failure);
}

/** The usual cause of a refusal, where there is one. */
export function hintFor({ status, request }: HttpResponse): string | undefined {
  const { method, body, headers } = request;
  const type = mediaTypeOf(headers);
  if (![400, 415].includes(status) || !["", "text/plain"].includes(type)) return undefined;
  if (!body || !isJsonContainer(body.bytes)) return undefined;
  return (
    `Hint: the request's body is JSON, but it was sent ${type ? `as ${type}` : "with no Content-Type"}. ` +
    `Send it with: I send a ${method} request to "…" with JSON body:`
  );
}
