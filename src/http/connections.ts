import dns from "node:dns";
import http from "node:http";
import type https from "node:https";
import { isIP, type LookupFunction } from "node:net";
import { urlToHttpOptions } from "node:url";
import { readBytes } from "../files/read";
import type { Settings } from "../options/settings";
import { lazy, memoize } from "../util/memoize";
import { MAX_HEADER_BYTES } from "./faults";
import { basicAuthorization, HeaderList } from "./headers";
import { closeIdleSockets, MAX_IDLE_MS } from "./sockets";
import { percentDecode, splitUrl } from "./url";

type ConnectionSettings = Pick<Settings, "tls" | "proxy">;

/** The way to a URL: what to give to Node's client. */
export interface Destination {
  client: Pick<typeof http, "request">;
  options: https.RequestOptions & { agent: http.Agent };
  /** They go out unless the request sets them. */
  headers: HeaderList;
  viaProxy: boolean;
  /** What the request line asks for. */
  target: string;
}

type OriginRoute = Omit<Destination, "target">;

const nodeHttps = lazy((): typeof https => require("node:https"));
const nodeTls = lazy((): typeof import("node:tls") => require("node:tls"));
const tunnel = lazy((): typeof import("./tunnel") => require("./tunnel"));
const proxyFromEnv = lazy((): typeof import("proxy-from-env") => require("proxy-from-env"));

/** `localhost` and the names below it are both loopback addresses, whatever the hosts file says. */
export const lookup: LookupFunction = (hostname, options, callback) => {
  if (!/(?:^|\.)localhost\.?$/i.test(hostname)) return dns.lookup(hostname, options, callback);
  if (!options.all) return process.nextTick(callback, null, "127.0.0.1", 4);
  process.nextTick(callback, null, [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ]);
};

// With a timeout set, Node drops an idle socket after it, or sooner if the server's Keep-Alive hint
// asks for that.
const AGENT_OPTIONS = {
  keepAlive: true,
  // axios sets this on each socket. With another value, every request would switch it twice.
  keepAliveMsecs: 60_000,
  timeout: MAX_IDLE_MS,
  lookup,
  autoSelectFamily: true,
  autoSelectFamilyAttemptTimeout: 2000,
};

const agents = new Map<string, http.Agent>();
const routes = new Map<string, OriginRoute>();
const pemFiles = new Map<string, Buffer>();

const clientFor = ({ protocol }: URL): Pick<typeof http, "request" | "Agent"> =>
  protocol === "https:" ? nodeHttps() : http;

const agentFor = (url: URL): http.Agent =>
  memoize(agents, url.protocol, () => new (clientFor(url).Agent)(AGENT_OPTIONS));

function tunnelThrough(proxy: URL, tls: Settings["tls"]): http.Agent {
  const { ca, rejectUnauthorized } = tlsOptions(tls);
  // These are for a proxy that itself speaks TLS.
  const options = { ...AGENT_OPTIONS, ca, rejectUnauthorized };
  const key = JSON.stringify([proxy.href, tls.ca, tls.insecure]);
  return memoize(agents, key, () => new (tunnel().TunnelAgent)(proxy, options));
}

function tlsOptions({ ca, cert, key, insecure }: Settings["tls"]): https.RequestOptions {
  const read = (file: string | undefined): Buffer | undefined =>
    file ? memoize(pemFiles, file, () => readBytes(file)) : undefined;
  return { ca: read(ca), cert: read(cert), key: read(key), rejectUnauthorized: !insecure };
}

export function proxyFor(url: string, { proxy }: ConnectionSettings): URL | undefined {
  const address = proxy === "env" ? proxyFromEnv().getProxyForUrl(url) : proxy;
  return address ? new URL(address) : undefined;
}

function proxyCredentials({ username, password }: URL): Record<string, string> {
  if (!username) return {};
  const value = basicAuthorization(percentDecode(username).toString(), percentDecode(password));
  return { "Proxy-Authorization": value };
}

function optionsFor(peer: URL, tls: Settings["tls"]): https.RequestOptions {
  const { protocol, hostname, port } = urlToHttpOptions(peer);
  // Left to itself, Node would check the certificate against the Host header.
  const servername = isIP(hostname ?? "") ? "" : hostname?.replace(/\.$/, "");
  return {
    // Node copies the options several times for each request.
    ...(protocol === "https:" && tlsOptions(tls)),
    protocol,
    hostname,
    port,
    servername,
    maxHeaderSize: MAX_HEADER_BYTES,
  };
}

function routeToOrigin(
  target: URL,
  proxy: URL | undefined,
  tls: Settings["tls"],
  needsTunnel: boolean,
): OriginRoute {
  const headers = HeaderList.from({ Host: target.host, "User-Agent": "behat-api-jest" });
  if (proxy && !needsTunnel) {
    return {
      client: clientFor(proxy),
      options: { ...optionsFor(proxy, tls), agent: agentFor(proxy) },
      headers: headers.overriddenBy(HeaderList.from(proxyCredentials(proxy))),
      viaProxy: true,
    };
  }
  const agent = proxy ? tunnelThrough(proxy, tls) : agentFor(target);
  const options = { ...optionsFor(target, tls), agent };
  // Inside a tunnel to an IP address, Node would check the certificate against "localhost".
  if (proxy && !options.servername)
    options.checkServerIdentity = (_name, certificate) =>
      nodeTls().checkServerIdentity(options.hostname ?? "", certificate);
  return { client: clientFor(target), options, headers, viaProxy: Boolean(proxy) };
}

/** A proxy is asked for a tunnel for HTTPS, and as by browsers for every WebSocket. */
export function destinationOf(
  url: string,
  settings: ConnectionSettings,
  { isWebSocket = false } = {},
): Destination {
  const { scheme, authority, path, query = "" } = splitUrl(url);
  const proxy = proxyFor(url, settings);
  const needsTunnel = isWebSocket || scheme?.toLowerCase() !== "http";
  const { ca, cert, key: keyFile, insecure } = settings.tls;
  const key = [scheme, authority, proxy, needsTunnel, ca, cert, keyFile, insecure].join("\0");
  const route = memoize(routes, key, () =>
    routeToOrigin(new URL(url), proxy, settings.tls, needsTunnel),
  );
  // A proxy that opens no tunnel is asked for the whole URL.
  const target = proxy && !needsTunnel ? url : path + query;
  return { target, ...route };
}

export function closeIdleConnections(): void {
  for (const agent of agents.values()) closeIdleSockets(agent, 0);
}

export function closeConnections(): void {
  for (const agent of agents.values()) agent.destroy();
  agents.clear();
  routes.clear();
  pemFiles.clear();
}
