import { isUtf8 } from "node:buffer";
import type { ClientRequest, IncomingMessage } from "node:http";
import type { InternalAxiosRequestConfig } from "axios";
import type { Settings } from "../options/settings";
import { lazy } from "../util/memoize";
import { closeIdleConnections, routeTo, type Route } from "./connections";
import { decompress, tooLarge } from "./decompress";
import { explainFault, Fault, isReset } from "./faults";
import { HeaderList, type HeaderLine } from "./headers";
import { HttpResponse, RequestFailure, type HttpRequest } from "./messages";

export type TransportSettings = Pick<Settings, "tls" | "proxy" | "timeout" | "maxResponseBytes"> & {
  hidesContentEncoding?: boolean;
};

// The adapter alone has none of the transforms that trim, quote and parse bodies.
const axios = lazy(() => (require("axios") as typeof import("axios")).getAdapter("http"));
const RAW = { responseType: "stream", decompress: false, proxy: false } as const;

// Node reads and writes header text as Latin-1; on the wire it is UTF-8, as it is with PHP.
const toWire = (text: string): string => Buffer.from(text).toString("latin1");

function fromWire(text = ""): string {
  if (!/[\x80-\xff]/.test(text)) return text;
  const bytes = Buffer.from(text, "latin1");
  return isUtf8(bytes) ? bytes.toString() : text;
}

function wireHeaders(
  { headers, body }: HttpRequest,
  route: Route,
): Record<string, string | string[]> {
  const length = body && !headers.has("transfer-encoding") ? String(body.bytes.length) : undefined;
  const all = HeaderList.from({
    "User-Agent": "behat-api-jest",
    "Content-Length": length,
    ...route.extraHeaders,
  }).overriddenBy(headers);
  return Object.fromEntries(
    all.lines.map(([name]) => {
      const values = all.values(name).map(toWire);
      return [name, values.length > 1 ? values : values.join("")];
    }),
  );
}

function headersOf({ rawHeaders }: IncomingMessage): HeaderList {
  return new HeaderList(
    rawHeaders.flatMap((name, index): HeaderLine[] =>
      index % 2 ? [] : [[name, fromWire(rawHeaders[index + 1])]],
    ),
  );
}

function readBody(stream: IncomingMessage, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on("data", (chunk: Buffer) =>
      (size += chunk.length) > limit ? reject(tooLarge(limit)) : chunks.push(chunk),
    );
    stream.on("end", () => resolve(Buffer.concat(chunks)));
    stream.on("error", reject);
  });
}

/** One request on one connection. */
class Attempt {
  outgoing?: ClientRequest;
  incoming?: IncomingMessage;
  private stop: (error: Error) => void = () => undefined;

  constructor(
    private readonly request: HttpRequest,
    private readonly route: Route,
    private readonly settings: TransportSettings,
  ) {}

  async run(startedAt: number): Promise<HttpResponse> {
    const { timeout } = this.settings;
    const timer = setTimeout(
      () => {
        const lacking = this.incoming ? "the body was still arriving" : "no response had come";
        this.stop(
          new Fault(
            `it timed out: after ${timeout} ms ${lacking}. The "timeout" option sets this limit.`,
          ),
        );
      },
      startedAt + timeout - performance.now(),
    );
    try {
      return await new Promise<HttpResponse>((resolve, reject) => {
        this.stop = reject;
        this.exchange(startedAt).then(resolve, reject);
      });
    } catch (error) {
      this.outgoing?.destroy();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private async exchange(startedAt: number): Promise<HttpResponse> {
    const { request, settings } = this;
    const { method, url, body } = request;
    const config = { ...RAW, method, url, data: body?.bytes, transport: { request: this.open } };
    const data = (await axios()(config as InternalAxiosRequestConfig)).data as IncomingMessage;
    this.incoming = data;
    const bytes = await readBody(data, settings.maxResponseBytes);
    const durationMs = performance.now() - startedAt;
    const content = decompress(
      bytes,
      headersOf(data),
      settings.maxResponseBytes,
      settings.hidesContentEncoding,
    );
    return new HttpResponse({
      status: data.statusCode ?? 0,
      statusText: fromWire(data.statusMessage),
      ...content,
      durationMs,
      request,
    });
  }

  // axios would re-encode the URL, add headers and strip characters from ours, so the request line
  // and headers are set here.
  private readonly open = (
    _options: unknown,
    onResponse: (response: IncomingMessage) => void,
  ): ClientRequest => {
    const { request, route } = this;
    this.outgoing = route.client.request(
      { ...route.options, method: request.method, headers: wireHeaders(request, route) },
      onResponse,
    );
    // A refusal by the proxy would otherwise pass for the API's answer.
    this.outgoing.on("proxyConnect", ({ statusCode }: { statusCode: number }) => {
      if (statusCode !== 200)
        this.stop(
          new Fault(`the proxy answered CONNECT with ${statusCode}. Check the "proxy" option.`),
        );
    });
    // Once the response has begun, axios no longer reports the request's errors, such as a
    // malformed chunk.
    return this.outgoing.on("error", (error) => this.stop(error));
  };
}

/**
 * Sends one request and reads its whole response. `spentMs` is what earlier redirects have used of
 * the timeout.
 */
export async function transmit(
  request: HttpRequest,
  settings: TransportSettings,
  spentMs = 0,
): Promise<HttpResponse> {
  const route = routeTo(request.url, settings);
  // Loading the client is no part of the response time.
  axios();
  const startedAt = performance.now() - spentMs;
  for (let mayRetry = ["GET", "HEAD"].includes(request.method); ; mayRetry = false) {
    const attempt = new Attempt(request, route, settings);
    try {
      return await attempt.run(startedAt);
    } catch (error) {
      const inBody = Boolean(attempt.incoming);
      const wasStale = attempt.outgoing?.reusedSocket && !inBody && isReset(error);
      if (!(mayRetry && wasStale))
        throw new RequestFailure(
          request,
          explainFault(error, { inBody, viaProxy: route.viaProxy }),
        );
      closeIdleConnections();
    }
  }
}
