import type { IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import type { Settings } from "../options/settings";
import { byteSize, quote } from "../text/words";
import { setLimit } from "../util/timeouts";
import { Attempt, axios } from "./attempt";
import { closeIdleConnections, destinationOf } from "./connections";
import { decompress, decompressing, encodingsOf, whyUnreadable } from "./decompress";
import { explainFault, Fault, isReset } from "./faults";
import { isText } from "./guess-type";
import { isEventStream } from "./headers";
import { HttpResponse, RequestFailure, type HttpRequest, type Received } from "./messages";
import type { SocketConnection } from "./web-socket";
import { fromWire, headersOf } from "./wire";

export type TransportSettings = Pick<Settings, "tls" | "proxy" | "timeout" | "maxResponseBytes">;

/** How a response is taken in. */
export interface Reading {
  /** Leaves Content-Encoding out of a response that was decoded, as Guzzle does. */
  hidesContentEncoding?: boolean;
  /** Takes over the body of a stream, decompressed, while it is arriving. It must close it. */
  stream?: (body: Readable) => void;
  /** Makes the request a WebSocket's handshake, and takes over the socket. It must close it. */
  socket?: (socket: SocketConnection) => void;
}

const IS_STREAM =
  'The response is an open stream, and has no body to read. Check it with: the stream should send the event "…"';
const IS_SOCKET =
  'The response opened a WebSocket, and has no body to read. Check it with: the socket should send a message containing "…"';
const STREAM_ADVICE = 'If it is an event stream, use: I open the event stream "…"';
const EMPTY = Buffer.alloc(0);

class Timeout extends Fault {}

/** What the status line and the headers tell. */
function headOf(incoming: IncomingMessage, request: HttpRequest, startedAt: number): Received {
  return {
    status: incoming.statusCode ?? 0,
    statusText: fromWire(incoming.statusMessage),
    headers: headersOf(incoming),
    bytes: EMPTY,
    durationMs: performance.now() - startedAt,
    request,
  };
}

function decodedHead(head: Received, { hidesContentEncoding }: Reading): Received {
  return hidesContentEncoding
    ? { ...head, headers: head.headers.without("content-encoding") }
    : head;
}

function withBody(head: Received, bytes: Buffer, limit: number, reading: Reading): Received {
  const encodings = encodingsOf(head.headers);
  if (bytes.length === 0 || encodings.length === 0) return { ...head, bytes };
  const unreadable = whyUnreadable(encodings);
  if (unreadable) return { ...head, unreadable };
  return { ...decodedHead(head, reading), ...decompress(bytes, head.headers, limit) };
}

function withStream(head: Received, incoming: IncomingMessage, reading: Reading): Received {
  const encodings = encodingsOf(head.headers);
  const unreadable = whyUnreadable(encodings);
  if (unreadable) incoming.destroy(new Fault(unreadable));
  reading.stream?.(unreadable ? incoming : decompressing(incoming, encodings));
  return { ...decodedHead(head, reading), unreadable: IS_STREAM, isStream: true };
}

/** Some frameworks, such as Nest, respond to every POST with 201. */
const opensStream = ({ status, headers }: Received): boolean =>
  status === 200 || ([201, 202].includes(status) && isEventStream(headers));

/** One exchange, under what is left of the timeout. */
class Transmission {
  constructor(
    private readonly request: HttpRequest,
    private readonly settings: TransportSettings,
    private readonly reading: Reading,
    private readonly startedAt: number,
  ) {}

  async receive(attempt: Attempt): Promise<HttpResponse> {
    const { request, settings, reading, startedAt } = this;
    const timer = setLimit(
      () => attempt.stop(this.timeoutOf(attempt)),
      startedAt + settings.timeout - performance.now(),
    );
    try {
      const incoming = await attempt.send();
      const open = (reading.stream ?? reading.socket) && (await this.leftOpen(attempt, incoming));
      if (open) return new HttpResponse(open);
      const bytes = await attempt.readBody(incoming, settings.maxResponseBytes);
      const head = headOf(incoming, request, startedAt);
      return new HttpResponse(withBody(head, bytes, settings.maxResponseBytes, reading));
    } finally {
      clearTimeout(timer);
    }
  }

  /** Hands over the stream or the socket, if the response has opened one. */
  private async leftOpen(
    attempt: Attempt,
    incoming: IncomingMessage,
  ): Promise<Received | undefined> {
    const { reading } = this;
    const head = headOf(incoming, this.request, this.startedAt);
    if (reading.stream && opensStream(head)) return withStream(head, incoming, reading);
    if (!reading.socket || head.status !== 101) return undefined;
    reading.socket(await attempt.openedSocket());
    return { ...head, unreadable: IS_SOCKET, isStream: true };
  }

  private timeoutOf({ incoming }: Attempt): Timeout {
    const lacking = incoming ? "the body was still arriving" : "no response had come";
    return new Timeout(
      `it timed out: after ${this.settings.timeout} ms ${lacking}. The "timeout" option sets this limit.`,
    );
  }

  failureOf({ incoming, chunks }: Attempt, error: unknown, viaProxy: boolean): RequestFailure {
    const { request, startedAt } = this;
    const reason = explainFault(error, { inBody: Boolean(incoming), viaProxy });
    const head = incoming && headOf(incoming, request, startedAt);
    const isEndless = error instanceof Timeout || (head && isEventStream(head.headers));
    if (!head || !isEndless) return new RequestFailure(request, reason);
    const partial = new HttpResponse({ ...head, bytes: Buffer.concat(chunks) });
    return new RequestFailure(
      request,
      [reason, whatCame(partial), STREAM_ADVICE].join("\n"),
      partial,
    );
  }
}

function whatCame({ status, statusText, bytes, text }: HttpResponse): string {
  // The last character may be incomplete.
  const isShowable = bytes.length > 0 && isText(Buffer.from(text.slice(0, 300)));
  const start = isShowable ? `: ${quote(text, 300)}` : "";
  const statusLine = `${status} ${statusText}`.trim();
  return `The status was ${statusLine}, and ${byteSize(bytes.length)} had come${start}.`;
}

/**
 * Sends one request and reads its response. `spentMs` is what earlier redirects have used of the
 * timeout.
 */
export async function transmit(
  request: HttpRequest,
  settings: TransportSettings,
  reading: Reading,
  spentMs: number,
): Promise<HttpResponse> {
  const route = destinationOf(request.url, settings, { isWebSocket: Boolean(reading.socket) });
  const webSocket = reading.socket && { maxBytes: settings.maxResponseBytes };
  // Loading the client is no part of the response time.
  axios();
  const transmission = new Transmission(request, settings, reading, performance.now() - spentMs);
  for (let mayRetry = ["GET", "HEAD"].includes(request.method); ; mayRetry = false) {
    const attempt = new Attempt(request, route, webSocket);
    try {
      return await transmission.receive(attempt);
    } catch (error) {
      attempt.close();
      const wasStale = attempt.outgoing?.reusedSocket && !attempt.incoming && isReset(error);
      if (!mayRetry || !wasStale) throw transmission.failureOf(attempt, error, route.viaProxy);
      closeIdleConnections();
    }
  }
}
