import { inspect, types } from "node:util";
import { BODY, jsonOf } from "../assertions/body";
import type { JsonNode } from "../assertions/nodes";
import { responseBehind } from "../client/api-response";
import { Failure } from "../errors/failure";
import { HeaderList, type HeaderLine } from "../http/headers";
import { HttpResponse } from "../http/messages";
import { fromPlain } from "../json/plain";
import { printJson } from "../json/print";
import { clip } from "../text/words";

type Bag = Record<string, unknown>;

/** The members of other clients' responses that are read here. */
interface Foreign {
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

/** What a matcher was called on. */
export class Received {
  /** The value as a response, if it is one. */
  readonly response?: HttpResponse;
  readonly client?: "ours" | "axios" | "supertest" | "fetch";

  constructor(readonly value: unknown) {
    if (typeof value !== "object" || value === null) return;
    this.response = responseBehind(value);
    const foreign = value as Foreign;
    if (this.response) this.client = "ours";
    else if (typeof foreign.status === "number" && foreign.headers) {
      this.client =
        "bodyUsed" in foreign
          ? "fetch"
          : "data" in foreign && foreign.config
            ? "axios"
            : "req" in foreign && "body" in foreign
              ? "supertest"
              : undefined;
      if (this.client)
        this.response = adapt(foreign, this.client === "fetch" ? undefined : bodyOf(foreign));
    }
  }

  wrongKind(wanted: string): Failure {
    const isPromise = typeof (this.value as PromiseLike<unknown> | undefined)?.then === "function";
    const found = isPromise
      ? 'a promise. Put "await" before it'
      : clip(inspect(this.value, { depth: 1, breakLength: Infinity }), 200);
    return new Failure(`The received value must be ${wanted}, and it is ${found}.`);
  }

  asResponse(): HttpResponse {
    if (!this.response)
      throw this.wrongKind("a response from createApi(), axios, supertest or fetch");
    return this.response;
  }

  asJson({ allowScalars = false } = {}): JsonNode {
    const { value, response } = this;
    if (this.client === "fetch")
      throw new Failure(
        "The body of a fetch Response cannot be read at once. Pass it instead: expect(await response.json()).",
      );
    if (response) return { name: BODY, value: jsonOf(response) };
    const isContainer =
      Array.isArray(value) ||
      (typeof value === "object" &&
        value !== null &&
        !("then" in value && typeof value.then === "function") &&
        !types.isUint8Array(value));
    const isScalar = value === null || !["object", "undefined"].includes(typeof value);
    if (!isContainer && !(allowScalars && isScalar))
      throw this.wrongKind(
        allowScalars ? "a response or a JSON value" : "a response, an object or a list",
      );
    return { name: "the value", value: fromPlain(value, "The received value") };
  }

  /**
   * axios has already rounded the numbers that it parsed, so a large integer could equal its
   * neighbour.
   */
  refuseRoundedComparison(expected: string): void {
    if (this.client !== "axios" || typeof (this.value as Foreign).data === "string") return;
    const isUnsafe = (digits: string): boolean => !Number.isSafeInteger(Number(digits));
    const largeIn = (json: string): string[] =>
      json
        .replace(/"(?:[^"\\]|\\.)*"/g, "")
        .match(/(?<![\d.])\d{16,}/g)
        ?.filter(isUnsafe) ?? [];
    const [large] = largeIn(expected);
    if (large && largeIn(this.asResponse().text).length > 0) {
      throw new Failure(
        `axios has rounded the large integers of this body, so ${large} cannot be compared. Request it with responseType: "text", or with createApi().`,
      );
    }
  }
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

function adapt(foreign: Foreign, bytes: Buffer = Buffer.alloc(0)): HttpResponse {
  const { status, statusText, headers, url, config, request, res } = foreign;
  const sent = {
    method: (request?.method ?? config?.method ?? "").toUpperCase(),
    url: request?.res?.responseUrl ?? request?.url ?? request?.path ?? url ?? config?.url ?? "",
  };
  const received = {
    status: status as number,
    statusText: statusText ?? res?.statusMessage ?? "",
    headers: headerListOf(headers),
    bytes,
    durationMs: NaN,
  };
  // The client has decoded the text, whatever charset the header names.
  return Object.defineProperty(
    new HttpResponse({
      ...received,
      request: { ...sent, headers: headerListOf(config?.headers ?? request?.header) },
    }),
    "foreignCharset",
    { value: undefined },
  );
}
