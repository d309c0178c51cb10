import { isUtf8 } from "node:buffer";
import type { ClientRequest } from "node:http";
import type { WebSocket } from "ws";
import { Inbox, type ArrivalKind } from "../arrivals/inbox";
import { Failure, messageOf } from "../errors/failure";
import { byteSize, clip, quote } from "../text/words";
import { lazy } from "../util/memoize";
import type { Destination } from "./connections";
import { codeOf } from "./faults";
import { HeaderList } from "./headers";
import type { HttpRequest } from "./messages";
import { wireHeaders } from "./wire";

const ws = lazy(() => require("ws") as typeof import("ws"));

const NORMAL_CLOSURE = 1000;
const NO_CLOSE_FRAME = 1006;
/** How long the server has to confirm our close frame. */
const CLOSE_WAIT_MS = 500;

/** What makes a GET a handshake. `ws` adds the key. */
export const HANDSHAKE_HEADERS = HeaderList.from({
  Connection: "Upgrade",
  Upgrade: "websocket",
  "Sec-WebSocket-Version": "13",
});

export interface SocketMessage {
  /** Binary messages too are read as UTF-8: many servers send their JSON that way. */
  text: string;
  /** Its size, if it is not text. */
  binaryBytes?: number;
}

const MESSAGES: ArrivalKind<SocketMessage> = {
  noun: "message",
  heading: "These came",
  none: "No message came.",
  line: ({ text, binaryBytes }, width) =>
    binaryBytes === undefined
      ? clip(text, width).replaceAll("\n", "\n  ") || "(empty)"
      : `(${byteSize(binaryBytes)} of binary data)`,
};

function describeClose(code: number, reason: Buffer): string {
  if (code === NO_CLOSE_FRAME) return `it broke off without a close frame (code ${code})`;
  const why = reason.length > 0 ? ` and the reason ${quote(reason.toString())}` : "";
  return `the server closed it with the code ${code}${why}`;
}

/** An open WebSocket, and the messages that have come on it. */
export class SocketConnection extends Inbox<SocketMessage> {
  /** Set once the server has closed it. */
  closeCode?: number;
  private isLeaving = false;

  constructor(
    private readonly socket: WebSocket,
    maxBytes: number,
  ) {
    super(MESSAGES, maxBytes);
    socket.on("message", (bytes: Buffer) => {
      const binaryBytes = isUtf8(bytes) ? undefined : bytes.length;
      this.add({ text: bytes.toString(), binaryBytes }, bytes.length);
    });
    socket.on("error", (error) => {
      if (codeOf(error) === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH") this.overflow();
      else this.giveUp(`it broke off (${messageOf(error)})`);
    });
    socket.on("close", (code, reason) => {
      // A close that we have caused says nothing about the server.
      if (this.ending || this.isLeaving) return this.end();
      this.closeCode = code;
      this.end(describeClose(code, reason));
    });
  }

  /** Sends a text frame. */
  async send(text: string): Promise<void> {
    const error = await new Promise((done) =>
      this.socket.send(Buffer.from(text), { binary: false }, done),
    );
    if (!error) return;
    await this.waitForClose(CLOSE_WAIT_MS);
    throw new Failure(`The message cannot be sent: ${this.ending ?? messageOf(error)}.`);
  }

  waitForClose(timeoutMs: number): Promise<void> {
    return this.until(() => false, timeoutMs);
  }

  /** Closes as a client does. Messages that are on their way still arrive. */
  async close(): Promise<void> {
    this.isLeaving = true;
    this.socket.close(NORMAL_CLOSURE);
    await this.waitForClose(CLOSE_WAIT_MS);
    this.end();
  }

  override end(ending?: string): void {
    super.end(ending);
    this.socket.terminate();
  }
}

/** The request that `ws` has made for a handshake, not yet sent, and what it opens. */
export interface Handshake {
  outgoing: ClientRequest;
  /** Fails if the 101 response is no valid handshake. */
  opened: Promise<SocketConnection>;
}

/** `ws` would re-encode the URL and merge repeated headers, so both are set here. */
function writeHead(outgoing: ClientRequest, request: HttpRequest, to: Destination): void {
  outgoing.path = to.target;
  const wire = wireHeaders(request, to.headers);
  for (const name of wire.filter((_, index) => index % 2 === 0)) outgoing.removeHeader(name);
  for (let index = 0; index < wire.length; index += 2)
    outgoing.appendHeader(wire[index] as string, wire[index + 1] as string);
}

export function prepareHandshake(
  request: HttpRequest,
  to: Destination,
  maxBytes: number,
): Handshake {
  const { headers, url } = request;
  const protocols = headers.get("sec-websocket-protocol")?.split(/\s*,\s*/);
  let outgoing: ClientRequest | undefined;
  const socket = new (ws().WebSocket)(new URL(url).origin, protocols, {
    ...(to.options as object),
    maxPayload: maxBytes,
    perMessageDeflate: headers.has("sec-websocket-extensions"),
    finishRequest: (made) => writeHead((outgoing = made), request, to),
  });
  // With a listener, `ws` leaves a refusal to be read as any other response.
  socket.on("unexpected-response", () => undefined);
  const opened = new Promise<SocketConnection>((resolve, reject) => {
    socket.on("open", () => resolve(new SocketConnection(socket, maxBytes))).on("error", reject);
  });
  // A request that fails before any 101 reports that by itself.
  opened.catch(() => undefined);
  return { outgoing: outgoing as ClientRequest, opened };
}
