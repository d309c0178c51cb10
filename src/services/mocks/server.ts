// The HTTP side of a mock. Whatever is sent to it reaches the log, also what Node cannot parse.
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { overLimit, readUpTo } from "../../arrivals/limit";
import { messageOf } from "../../errors/failure";
import { decompress } from "../../http/decompress";
import { HeaderList } from "../../http/headers";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { headersOf, toWire } from "../../http/wire";
import type { MockLog, Surroundings } from "./log";
import type { MockSettings } from "./options";

const BAD_REQUEST = "HTTP/1.1 400 Bad Request\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
const TLS_HANDSHAKE = 0x16;
const JUST_BEGUN_MS = 250;

type ParseError = Error & { code?: string; reason?: string; rawPacket?: Buffer };

interface Host extends Surroundings {
  url: string;
  /** Where a call that begins now is noted. */
  log(): MockLog;
  /** The call on this connection has been noted. */
  onNoted?(socket: Socket): void;
}

function write(outgoing: ServerResponse, response: HttpResponse | undefined): void {
  if (!response) return void outgoing.socket?.resetAndDestroy();
  for (const [name, value] of response.headers.lines) outgoing.appendHeader(name, toWire(value));
  outgoing.statusCode = response.status;
  outgoing.end(response.bytes);
}

const isMalformed = ({ code = "" }: ParseError): boolean =>
  code.startsWith("HPE_") && code !== "HPE_INVALID_EOF_STATE";

function describeParseError(error: ParseError): string {
  if (error.rawPacket?.[0] === TLS_HANDSHAKE) return "it came over TLS, and a mock's URL is http";
  return isMalformed(error)
    ? `it is not valid HTTP (${error.reason})`
    : "it broke off before its end";
}

export class MockServer {
  readonly http = http.createServer({
    maxHeaderSize: 2 ** 20,
    requestTimeout: 0,
    requireHostHeader: false,
  });
  /** The call that each connection carries, once its head has been read. */
  private readonly calls = new WeakMap<Socket, { incoming: IncomingMessage; head: HttpRequest }>();
  private readonly rejected = new WeakSet<Socket>();

  constructor(
    private readonly mock: MockSettings,
    private readonly host: Host,
  ) {
    const onRequest = (incoming: IncomingMessage, outgoing: ServerResponse): void =>
      void this.handle(incoming, outgoing).catch(() => outgoing.destroy());
    this.http
      .on("request", onRequest)
      .on("checkExpectation", onRequest)
      .on("clientError", (error, socket) => this.onParseError(error, socket as Socket))
      .on("connect", (incoming, socket) => {
        socket.on("error", () => undefined).end(BAD_REQUEST);
        this.reject(socket as Socket, this.headOf(incoming), 400, "a mock is no proxy");
      });
  }

  private headOf(incoming: IncomingMessage): HttpRequest {
    const { method = "", url = "" } = incoming;
    return { method, url: this.urlOf(url), headers: headersOf(incoming) };
  }

  private urlOf(target: string): string {
    return this.host.url + (target.startsWith("/") ? target : `/${target}`);
  }

  /** Once for each connection. */
  private reject(socket: Socket, head: HttpRequest, status: number, why: string) {
    if (this.rejected.has(socket)) return undefined;
    this.rejected.add(socket);
    this.host.secrets.noteRequest(head);
    const { response } = this.host.log().reject(this.mock.name, head, status, why);
    this.host.onNoted?.(socket);
    return response;
  }

  /** What can be told of a call whose head Node could not read. */
  private guessHead({ rawPacket }: ParseError): HttpRequest {
    const [, method = "(unreadable)", target = ""] =
      /^([A-Za-z]+) (\S*)/.exec(rawPacket?.toString() ?? "") ?? [];
    return { method, url: this.urlOf(target), headers: new HeaderList() };
  }

  private onParseError(error: ParseError, socket: Socket): void {
    const call = this.calls.get(socket);
    // A client may connect and leave, or give up on a late answer.
    const isHarmless = call
      ? call.incoming.complete && !isMalformed(error)
      : socket.bytesRead === 0;
    if (!isHarmless)
      this.reject(socket, call?.head ?? this.guessHead(error), 400, describeParseError(error));
    if (socket.writable && socket.bytesWritten === 0) socket.end(BAD_REQUEST).destroySoon();
    else socket.destroy();
  }

  private async handle(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    // A connection that the API kept would outlive this server.
    outgoing.shouldKeepAlive = false;
    const { socket } = incoming;
    const { secrets, settings } = this.host;
    const head = this.headOf(incoming);
    const log = this.host.log();
    const refuse = (status: number, why: string): void => {
      const response = this.reject(socket, head, status, why);
      if (response) write(outgoing, response);
    };
    const began = performance.now();
    const cutOff = (): void => {
      // A call that has only just begun, such as a background job's, is left to finish.
      if (!incoming.complete && performance.now() - began < JUST_BEGUN_MS) return;
      if (!incoming.complete) refuse(408, "its body had not come when the test ended");
      outgoing.destroy();
    };
    this.calls.set(socket, { incoming, head });
    log.underWay.add(cutOff);
    outgoing.on("close", () => log.underWay.delete(cutOff));

    const limit = settings.maxResponseBytes;
    const bytes = await readUpTo(limit, incoming, () =>
      refuse(413, `its body has ${overLimit(limit)}`),
    );
    if (!bytes) return;
    const request = { ...head };
    try {
      if (bytes.length > 0) request.body = { bytes: decompress(bytes, head.headers, limit).bytes };
    } catch (error) {
      return refuse(400, messageOf(error).replace(/\.$/, ""));
    }
    secrets.noteRequest(request);
    const receiving = log.receive(this.mock, request);
    this.host.onNoted?.(socket);
    const { response, delayMs } = await receiving;
    if (response) secrets.noteResponse(response);
    if (!delayMs) return write(outgoing, response);
    if (socket.destroyed) return;
    const timer = setTimeout(() => write(outgoing, response), delayMs);
    outgoing.on("close", () => clearTimeout(timer));
  }
}
