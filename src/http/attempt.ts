import type { ClientRequest, IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import type { InternalAxiosRequestConfig } from "axios";
import { lazy } from "../util/memoize";
import type { Destination } from "./connections";
import { tooLarge } from "./decompress";
import { Fault, isReset } from "./faults";
import type { HttpRequest } from "./messages";
import { closeIdleSockets, noteUse } from "./sockets";
import { prepareHandshake, type Handshake, type SocketConnection } from "./web-socket";
import { wireHeaders } from "./wire";

// The adapter alone has none of the transforms that trim, quote and parse bodies.
export const axios = lazy(() => (require("axios") as typeof import("axios")).getAdapter("http"));
const RAW = { responseType: "stream", decompress: false, proxy: false } as const;

/** Such a response ends with its headers, and some servers send a body after it all the same. */
const cannotHaveBody = (method: string, { statusCode }: IncomingMessage): boolean =>
  method === "HEAD" || [101, 204, 304].includes(statusCode ?? 0);

const endsWithConnection = ({ headers }: IncomingMessage): boolean =>
  !headers["content-length"] && !headers["transfer-encoding"];

/** One request on one connection. */
export class Attempt {
  outgoing?: ClientRequest;
  incoming?: IncomingMessage;
  /** What has come of the body. */
  readonly chunks: Buffer[] = [];
  private stoppedBy?: Error;
  private reject?: (error: Error) => void;
  private hasSwitchedProtocol = false;
  private handshake?: Handshake;

  constructor(
    private readonly request: HttpRequest,
    private readonly route: Destination,
    /** Makes the request a WebSocket's handshake. */
    private readonly webSocket?: { maxBytes: number },
  ) {}

  /** Fails the part of the exchange that is being waited for, and any later one. */
  stop(error: Error): void {
    this.stoppedBy ??= error;
    this.reject?.(this.stoppedBy);
  }

  private unlessStopped<Value>(start: (resolve: (value: Value) => void) => void): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.reject = reject;
      if (this.stoppedBy) reject(this.stoppedBy);
      else start(resolve);
    });
  }

  /** Sends the request, and waits for the status and headers. */
  send(): Promise<IncomingMessage> {
    const { method, url, body } = this.request;
    const config = { method, url, data: body?.bytes, transport: { request: this.open }, ...RAW };
    // axios fails on any error of the connection, also one that follows a complete response.
    return this.unlessStopped((resolve) =>
      axios()(config as InternalAxiosRequestConfig).then(
        ({ data }) => resolve(data as IncomingMessage),
        (error: Error) => (this.incoming ? resolve(this.incoming) : this.stop(error)),
      ),
    );
  }

  async readBody(incoming: IncomingMessage, limit: number): Promise<Buffer> {
    if (this.hasSwitchedProtocol) return Buffer.alloc(0);
    let size = 0;
    incoming.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > limit) this.stop(tooLarge(limit));
      else this.chunks.push(chunk);
    });
    await this.unlessStopped((resolve) => incoming.on("end", resolve));
    if (this.isRefusedUpload && !this.outgoing?.writableFinished) this.close();
    return Buffer.concat(this.chunks);
  }

  /** The WebSocket that a 101 response has opened. */
  async openedSocket(): Promise<SocketConnection> {
    const invalid = (reason: string): Fault =>
      new Fault(`the server's WebSocket handshake is not valid (${reason}).`);
    if (!this.handshake || !this.hasSwitchedProtocol)
      throw invalid("its Upgrade or Connection header is missing");
    return this.handshake.opened.catch((error: Error) => Promise.reject(invalid(error.message)));
  }

  close(): void {
    this.outgoing?.destroy().emit("abandon");
  }

  private get isRefusedUpload(): boolean {
    return Boolean(this.request.body) && (this.incoming?.statusCode ?? 0) >= 300;
  }

  private onError(error: Error): void {
    const { incoming } = this;
    if (incoming?.complete) return;
    // Hanging up on an upload is a reset, also where it only marks the end of the response.
    if (incoming && this.isRefusedUpload && isReset(error) && endsWithConnection(incoming)) return;
    this.stop(error);
  }

  // axios would re-encode the URL, add headers and strip characters from ours, so the request line
  // and headers are set here.
  private readonly open = (
    _options: unknown,
    answer: (response: IncomingMessage) => void,
  ): ClientRequest => {
    const { request, route } = this;
    const { method } = request;
    closeIdleSockets(route.options.agent);
    this.handshake = this.webSocket && prepareHandshake(request, route, this.webSocket.maxBytes);
    const outgoing =
      this.handshake?.outgoing ??
      route.client.request({
        method,
        path: route.target,
        headers: wireHeaders(request, route.headers),
        ...route.options,
      });
    // Node would drop all headers after the 1,000th in silence.
    outgoing.maxHeadersCount = 0;

    const onResponse = (incoming: IncomingMessage): void => {
      this.incoming = incoming.on("error", (error) => this.stop(error));
      if (cannotHaveBody(method, incoming)) outgoing.shouldKeepAlive = false;
      answer(incoming);
    };
    const onSwitch = (incoming: IncomingMessage, socket: Socket): void => {
      this.hasSwitchedProtocol = true;
      onResponse(incoming);
      if (!this.handshake) socket.destroy();
    };
    // A refusal by the proxy would otherwise pass for the API's response.
    const onTunnel = ({ statusCode }: { statusCode: number }): void => {
      if (statusCode === 200) return;
      this.stop(
        new Fault(`the proxy answered CONNECT with ${statusCode}. Check the "proxy" option.`),
      );
    };
    this.outgoing = outgoing
      .on("socket", noteUse)
      .on("proxyConnect", onTunnel)
      .on("response", onResponse)
      .on("upgrade", onSwitch)
      .on("connect", onSwitch)
      .on("error", (error) => this.onError(error));
    return outgoing;
  };
}
