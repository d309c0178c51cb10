import { once } from "node:events";
import type { Socket } from "node:net";
import { TLSSocket } from "node:tls";
import { HttpsProxyAgent } from "https-proxy-agent";

type ConnectArguments = Parameters<HttpsProxyAgent<string>["connect"]>;

/** HTTPS through a proxy's CONNECT. */
export class TunnelAgent extends HttpsProxyAgent<string> {
  /** From Node 22 on, an agent may reset a socket that it is given in mid-handshake. */
  override async connect(...[request, options]: ConnectArguments): Promise<Socket> {
    const socket = await super.connect(request, options);
    if (!(socket instanceof TLSSocket)) return socket;
    // Until the request has the socket, its timeout cannot close it.
    const giveUp = (): void => void socket.destroy(new Error("The handshake was given up"));
    request.once("abandon", giveUp);
    await once(socket, "secureConnect");
    request.off("abandon", giveUp);
    return socket;
  }
}
