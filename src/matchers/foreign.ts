import { types } from "node:util";
import { HeaderList, type HeaderLine } from "../http/headers";
import { HttpResponse, type HttpRequest } from "../http/messages";
import { fromPlain } from "../json/plain";
import { printJson } from "../json/print";

export type ForeignClient = "axios" | "supertest" | "fetch";

type Bag = Record<string, unknown>;

/** The members of other clients' responses that are read here. */
export interface Foreign {
  status?: unknown;
  statusText?: string;
  headers?: Bag;
  url?: string;
  bodyUsed?: boolean;
  data?: unknown;
  config?: { method?: string; url?: string; headers?: Bag };
  text?: unknown;
  body?: unknown;
  res?: { statusMessage?: string };
  request?: {
    method?: string;
    url?: string;
    path?: string;
    header?: Bag;
    res?: { responseUrl?: string };
  };
}

/** The client whose response this is, if it is one. */
export function clientOf(value: Foreign): ForeignClient | undefined {
  if (typeof value.status !== "number" || !value.headers) return undefined;
  if ("bodyUsed" in value) return "fetch";
  if ("data" in value && value.config) return "axios";
  return "req" in value && "body" in value ? "supertest" : undefined;
}

function bodyOf({ data, text, body, config }: Foreign): Buffer {
  const content = config ? data : (text ?? (types.isUint8Array(body) ? body : undefined));
  if (typeof content === "string" || types.isUint8Array(content)) return Buffer.from(content);
  if (types.isAnyArrayBuffer(content)) return Buffer.from(content);
  const isStream = typeof (content as { pipe?: unknown } | null | undefined)?.pipe === "function";
  return Buffer.from(
    content === undefined || isStream ? "" : printJson(fromPlain(content, "The response's data")),
  );
}

function headerListOf(headers: Bag = {}): HeaderList {
  const entries =
    Symbol.iterator in headers
      ? [...(headers as unknown as Iterable<[string, unknown]>)]
      : Object.entries(headers);
  return new HeaderList(
    entries.flatMap(([name, values]) =>
      [values ?? []].flat().map((value): HeaderLine => [name, String(value)]),
    ),
  );
}

function urlOf({ url, config, request }: Foreign): string {
  const urls = [request?.res?.responseUrl, request?.url, request?.path, url, config?.url];
  return urls.find(Boolean) ?? "";
}

function requestOf(foreign: Foreign): HttpRequest {
  const { config, request } = foreign;
  return {
    method: (request?.method ?? config?.method ?? "").toUpperCase(),
    url: urlOf(foreign),
    headers: headerListOf(config?.headers ?? request?.header),
  };
}

/** Another client's response as one of ours. */
export function adapt(foreign: Foreign, client: ForeignClient): HttpResponse {
  const response = new HttpResponse({
    status: foreign.status as number,
    statusText: foreign.statusText ?? foreign.res?.statusMessage ?? "",
    headers: headerListOf(foreign.headers),
    bytes: client === "fetch" ? Buffer.alloc(0) : bodyOf(foreign),
    durationMs: NaN,
    request: requestOf(foreign),
  });
  // The client has decoded the text, whatever charset the header names.
  return Object.defineProperty(response, "foreignCharset", { value: undefined });
}
