import { once } from "node:events";
import http from "node:http";
import net, { type AddressInfo } from "node:net";
import path from "node:path";
import { ROOT, start } from "./project";

const closers: (() => unknown)[] = [];
afterAll(() => closers.forEach((close) => close()));

export async function listen(server: net.Server, host = "127.0.0.1") {
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => undefined)));
  closers.push(() => [server.close(), sockets.forEach((socket) => socket.destroy())]);
  await once(server.listen(0, host), "listening");
  return (server.address() as AddressInfo).port;
}

export interface Seen {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
  body: Buffer;
}

export const json = (response: http.ServerResponse, body: unknown, status = 200, headers = {}) =>
  response
    .writeHead(status, { "Content-Type": "application/json", ...headers })
    .end(typeof body === "string" ? body : JSON.stringify(body));

/** A loopback server that records its requests. By default it answers with the request's own description. */
export async function serve(answer: (seen: Seen, response: http.ServerResponse) => unknown = echo) {
  const requests: Seen[] = [];
  const server = http.createServer(async (request, response) => {
    const seen = {
      method: request.method!,
      url: request.url!,
      headers: request.headers,
      body: Buffer.concat(await request.toArray()),
    };
    requests.push(seen);
    answer(seen, response);
  });
  const baseUri = `http://127.0.0.1:${await listen(server)}`;
  return { baseUri, requests, server, urls: () => requests.map(({ url }) => url) };
}

export const echo = (seen: Seen, response: http.ServerResponse) =>
  json(response, { ...seen, body: seen.body.toString() });

/** The address of a port that was ours a moment ago. */
export async function closedAddress() {
  const server = net.createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return `http://127.0.0.1:${port}`;
}

/** The server of the conformance cases: /reply answers as its query says, and any other path describes the request. */
export async function conformanceServer() {
  const { child } = start(
    process.execPath,
    [path.join(ROOT, "__tests__/conformance/server.mjs")],
    ROOT,
  );
  closers.push(() => child.kill());
  return `${String((await once(child.stdout, "data"))[0]).trim()}/api`;
}
