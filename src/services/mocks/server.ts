import { once } from "node:events";
import fs from "node:fs";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf } from "../../errors/failure";
import { decompress } from "../../http/decompress";
import type { HttpRequest, HttpResponse } from "../../http/messages";
import { headersOf, toWire } from "../../http/wire";
import type { Secrets } from "../../secrets/secrets";
import { byteSize } from "../../text/words";
import { LOOPBACK, type MockAddress } from "./addresses";
import { Arrivals, PING } from "./arrivals";
import type { MockSettings } from "./options";
import { nameOfCall, strayCall, type MockExchange, type MockSession } from "./session";

interface Surroundings {
  maxBytes: number;
  secrets: Secrets;
  session(): MockSession | undefined;
  warnOnce(key: string, message: string): void;
}

/** Undefined if it is too large. The rest is still read, so that the caller gets its refusal. */
async function readBody(
  incoming: IncomingMessage,
  limit: number,
  onTooLarge: () => void,
): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of incoming as AsyncIterable<Buffer>) {
    if (size > limit) continue;
    size += chunk.length;
    if (size > limit) onTooLarge();
    else chunks.push(chunk);
  }
  return size > limit ? undefined : Buffer.concat(chunks);
}

function write(outgoing: ServerResponse, response: HttpResponse | undefined): void {
  if (!response) return void outgoing.socket?.resetAndDestroy();
  for (const [name, value] of response.headers.lines) outgoing.appendHeader(name, toWire(value));
  outgoing.statusCode = response.status;
  outgoing.end(response.bytes);
}

/** A worker's own server for one mock. */
export class MockServer {
  private readonly server = http.createServer(
    { maxHeaderSize: 2 ** 20, requestTimeout: 0 },
    (incoming, outgoing) => {
      // A connection that the API kept would outlive this server.
      outgoing.shouldKeepAlive = false;
      const { socket } = incoming;
      void this.handle(incoming, outgoing)
        .catch(() => outgoing.destroy())
        .finally(() => this.arrivals.end(socket));
    },
  );
  readonly arrivals: Arrivals;

  constructor(
    private readonly mock: MockSettings,
    private readonly address: MockAddress,
    private readonly around: Surroundings,
  ) {
    this.arrivals = new Arrivals(address.url);
    this.server.on("connection", (socket) => this.arrivals.begin(socket));
  }

  async start(): Promise<void> {
    await once(this.server.listen(0, LOOPBACK), "listening");
    fs.writeFileSync(this.address.portFile, String((this.server.address() as AddressInfo).port));
  }

  private async handle(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    // A reset leaves no port waiting to be reused, of which a quick suite would run out.
    if (incoming.url === PING) return write(outgoing, undefined);
    const { maxBytes, secrets, warnOnce } = this.around;
    const head = {
      method: incoming.method ?? "",
      url: this.address.url + incoming.url,
      headers: headersOf(incoming),
    };
    secrets.noteRequest(head);
    const session = this.around.session();
    if (!session) {
      warnOnce(`stray ${this.mock.name}`, strayCall(this.mock.name, nameOfCall(head)));
      return void outgoing.writeHead(501).end();
    }
    const refuse = (status: number, why: string): MockExchange =>
      session.refuse(this.mock, head, status, `cannot take ${nameOfCall(head)}: ${why}`);
    const tooLarge = `its body is larger than ${byteSize(maxBytes)} (the "maxResponseBytes" option)`;
    const bytes = await readBody(incoming, maxBytes, () =>
      write(outgoing, refuse(413, tooLarge).response),
    );
    if (!bytes) return;

    let request: HttpRequest;
    try {
      request = this.withBody(head, bytes);
    } catch (error) {
      return write(outgoing, refuse(400, messageOf(error).replace(/\.$/, "")).response);
    }
    secrets.noteRequest(request);
    const { response, delayMs } = session.receive(this.mock, request);
    if (response) secrets.noteResponse(response);
    if (!delayMs) return write(outgoing, response);
    const timer = setTimeout(() => write(outgoing, response), delayMs);
    outgoing.on("close", () => clearTimeout(timer));
  }

  private withBody(head: HttpRequest, bytes: Buffer): HttpRequest {
    if (bytes.length === 0) return head;
    return {
      ...head,
      body: { bytes: decompress(bytes, head.headers, this.around.maxBytes).bytes },
    };
  }

  /** A late answer must not reach the API during the next scenario. */
  dropConnections(): void {
    this.server.closeAllConnections();
  }

  async stop(): Promise<void> {
    if (!this.server.listening) return;
    fs.rmSync(this.address.portFile, { force: true });
    this.server.close();
    this.dropConnections();
    await once(this.server, "close");
  }
}
