import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { Failure } from "../../errors/failure";
import { listSome } from "../../text/words";
import { lazy } from "../../util/memoize";
import type { FetchApp } from "./fetch-listener";

const fetchApps = lazy(() => require("./fetch-listener") as typeof import("./fetch-listener"));

const LOOPBACK = "127.0.0.1";

export interface ServedApp {
  origin: string;
  /** What a request listener has thrown instead of answering. */
  crashes: unknown[];
  close(): Promise<void>;
}

type Listener = (request: http.IncomingMessage, response: http.ServerResponse) => unknown;

/** How one kind of app listens and closes. A framework's own methods also run its hooks. */
interface Serving {
  server: net.Server;
  listen(): unknown;
  close(): unknown;
}

interface Nest {
  getHttpServer(): net.Server;
  listen(port: number, host: string): unknown;
  close(): unknown;
}

interface Fastify {
  server: net.Server;
  inject(): unknown;
  listen(options: net.ListenOptions): unknown;
  close(): unknown;
}

function has<App>(app: unknown, method: keyof App): app is App {
  return typeof (Object(app) as App)[method] === "function";
}

function plainServer(server: net.Server): Serving {
  return {
    server,
    listen: () => once(server.listen(0, LOOPBACK), "listening"),
    // A hook of the user's may have closed it already, which is no fault.
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}

/** Node would end the process. Here the request fails, and the error goes into its message. */
function guarded(listener: Listener, crashes: unknown[]): Listener {
  return async (request, response) => {
    try {
      await listener(request, response);
    } catch (error) {
      // No request is left to fail, so Jest must hear of it.
      if (response.writableEnded) throw error;
      crashes.push(error);
      response.destroy();
    }
  };
}

function listenerOf(app: unknown): Listener {
  if (typeof app === "function") return app as Listener;
  if (has<{ callback(): Listener }>(app, "callback")) return app.callback();
  if (has<FetchApp>(app, "fetch")) return fetchApps().fetchListener(app);
  if (has<{ createNestApplication(): Nest }>(app, "createNestApplication"))
    throw new Failure("It gives a Nest module. Return its createNestApplication() instead.");
  const given =
    Object(app) === app
      ? `an object with the keys ${listSome(Object.keys(app as object)) || "(none)"}`
      : `a value of the type ${typeof app}`;
  throw new Failure(
    `It gives ${given}. Its default export must make or be a request listener, an http.Server, an Express, Koa, Fastify or Nest application, or an object with "fetch".`,
  );
}

function servingOf(app: unknown, crashes: unknown[]): Serving {
  if (app instanceof net.Server) return plainServer(app);
  if (has<Nest>(app, "getHttpServer")) {
    const listen = (): unknown => app.listen(0, LOOPBACK);
    return { server: app.getHttpServer(), listen, close: () => app.close() };
  }
  if (has<Fastify>(app, "inject") && app.server instanceof net.Server) {
    const listen = (): unknown => app.listen({ port: 0, host: LOOPBACK });
    return { server: app.server, listen, close: () => app.close() };
  }
  return plainServer(http.createServer(guarded(listenerOf(app), crashes)));
}

function originOf(server: net.Server): string {
  const place = server.address();
  if (typeof place !== "object" || !place)
    throw new Failure("It listens, but not on a port. Leave out its call of listen().");
  const protocol = "setSecureContext" in server ? "https" : "http";
  const address = ["::", "0.0.0.0"].includes(place.address) ? LOOPBACK : place.address;
  return `${protocol}://${net.isIPv6(address) ? `[${address}]` : address}:${place.port}`;
}

/** Serves an app on a free loopback port, unless it listens already. */
export async function serveApp(app: unknown): Promise<ServedApp> {
  const crashes: unknown[] = [];
  const { server, listen, close } = servingOf(app, crashes);
  // An open event stream or WebSocket would keep the server from closing.
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket.on("close", () => sockets.delete(socket)));
  });
  try {
    if (!server.listening) await listen();
  } catch (error) {
    // What it has opened so far would keep Jest from exiting.
    await Promise.allSettled([close()]);
    throw error;
  }
  return {
    origin: originOf(server),
    crashes,
    async close() {
      for (const socket of sockets) socket.destroy();
      await close();
    },
  };
}
