import dns from "node:dns";
import http from "node:http";
import type https from "node:https";
import type { LookupFunction } from "node:net";
import { urlToHttpOptions } from "node:url";
import { readBytes } from "../files/read";
import type { Settings } from "../options/settings";
import { memoize } from "../util/memoize";
import { basicAuthorization } from "./headers";
import { percentDecode, splitUrl } from "./url";

type ConnectionSettings = Pick<Settings, "tls" | "proxy">;

/** The way to a URL: what to give to Node's client. */
export interface Route {
  client: Pick<typeof http, "request">;
  options: https.RequestOptions;
  extraHeaders: Record<string, string>;
  viaProxy: boolean;
}

/** `localhost` is both loopback addresses, whatever the hosts file says. */
export const lookup: LookupFunction = (hostname, options, callback) => {
  if (hostname !== "localhost" || !options.all) return dns.lookup(hostname, options, callback);
  process.nextTick(callback, null, [
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ]);
};

// With a timeout set, Node drops an idle socket after it, or sooner if the server's Keep-Alive hint
// asks for that.
const AGENT_OPTIONS = {
  keepAlive: true,
  timeout: 1000,
  lookup,
  autoSelectFamily: true,
  autoSelectFamilyAttemptTimeout: 2000,
};

const agents = new Map<string, http.Agent>();
const pemFiles = new Map<string, Buffer>();

const clientFor = ({ protocol }: URL): Pick<typeof http, "request" | "Agent"> =>
  protocol === "https:" ? require("node:https") : http;
const agentFor = (url: URL): http.Agent =>
  memoize(agents, url.protocol, () => new (clientFor(url).Agent)(AGENT_OPTIONS));

function tunnelThrough(proxy: URL, { ca, rejectUnauthorized }: https.RequestOptions): http.Agent {
  const { HttpsProxyAgent } = require("https-proxy-agent") as typeof import("https-proxy-agent");
  return memoize(
    agents,
    proxy.href,
    () => new HttpsProxyAgent(proxy, { ...AGENT_OPTIONS, ca, rejectUnauthorized }),
  );
}

function tlsOptions({ ca, cert, key, insecure }: Settings["tls"]): https.RequestOptions {
  const read = (file: string | undefined): Buffer | undefined =>
    file ? memoize(pemFiles, file, () => readBytes(file)) : undefined;
  return { ca: read(ca), cert: read(cert), key: read(key), rejectUnauthorized: !insecure };
}

export function proxyFor(url: string, { proxy }: ConnectionSettings): URL | undefined {
  const address =
    proxy === "env"
      ? (require("proxy-from-env") as typeof import("proxy-from-env")).getProxyForUrl(url)
      : proxy;
  return address ? new URL(address) : undefined;
}

export function routeTo(url: string, settings: ConnectionSettings): Route {
  const target = new URL(url);
  const proxy = proxyFor(url, settings);
  const { path, query = "" } = splitUrl(url);
  const tls = tlsOptions(settings.tls);
  const through = (
    peer: URL,
    agent: http.Agent,
    requestTarget: string,
    extraHeaders = {},
  ): Route => {
    const { protocol, hostname, port } = urlToHttpOptions(peer);
    const options = { ...tls, protocol, hostname, port, agent, path: requestTarget };
    return { client: clientFor(peer), options, extraHeaders, viaProxy: Boolean(proxy) };
  };
  if (!proxy) return through(target, agentFor(target), path + query);
  if (target.protocol === "https:") {
    // Inside a tunnel to an IP address, Node would check the certificate against "localhost".
    const { checkServerIdentity } = require("node:tls") as typeof import("node:tls");
    tls.checkServerIdentity = (_name, certificate) =>
      checkServerIdentity(urlToHttpOptions(target).hostname ?? "", certificate);
    return through(target, tunnelThrough(proxy, tls), path + query);
  }
  const credentials =
    proxy.username &&
    basicAuthorization(percentDecode(proxy.username).toString(), percentDecode(proxy.password));
  return through(proxy, agentFor(proxy), url, {
    Host: target.host,
    ...(credentials && { "Proxy-Authorization": credentials }),
  });
}

export function closeIdleConnections(): void {
  for (const agent of agents.values())
    Object.values(agent.freeSockets)
      .flat()
      .forEach((socket) => socket?.destroy());
}

export function closeConnections(): void {
  for (const agent of agents.values()) agent.destroy();
  agents.clear();
  pemFiles.clear();
}
