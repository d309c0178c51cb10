import type { Cookie, CookieJar } from "tough-cookie";
import { now } from "../util/clock";
import { lazy } from "../util/memoize";
import type { HttpRequest, HttpResponse } from "./messages";
import { originOf } from "./url";

const toughCookie = lazy((): typeof import("tough-cookie") => require("tough-cookie"));

/** The last instant that a Date can hold. */
const END_OF_TIME = 8.64e15;

/** A Set-Cookie line, with its Max-Age as a date: the jar would renew it at each use. */
function parseCookie(line: string, receivedAt: number): Cookie | undefined {
  const cookie = toughCookie().Cookie.parse(line);
  if (!cookie || cookie.maxAge === null) return cookie;
  const expiry = cookie.expiryTime(new Date(receivedAt)) ?? Infinity;
  cookie.expires = new Date(Math.max(0, Math.min(expiry, END_OF_TIME)));
  cookie.maxAge = null;
  return cookie;
}

const expiryOf = (cookie: Cookie): number => cookie.expiryTime() ?? Infinity;
const isLive = (cookie: Cookie): boolean => expiryOf(cookie) > now();

/** The cookies that go back to the server. */
export class Cookies {
  private jar?: CookieJar;
  private readonly origins = new Set<string>();

  /** `ownApi` gives the URL of an API whose loopback address we have chosen, and not the user. */
  constructor(private readonly ownApi: () => string | undefined = () => undefined) {}

  hasAnyFrom(url: string): boolean {
    return this.origins.has(originOf(url));
  }

  /** Stored cookies go after those of a Cookie header that was set, which win by name. */
  addTo(request: HttpRequest): HttpRequest {
    const written = request.headers.values("cookie").flatMap((line) => line.split(/; */));
    const stored =
      this.jar
        ?.getCookiesSync(request.url, { expire: false })
        .filter(isLive)
        .filter(({ key }) => !written.some((pair) => pair.startsWith(`${key}=`))) ?? [];
    if (stored.length === 0) return request;
    const pairs = [...written, ...stored.map((cookie) => cookie.cookieString())];
    return { ...request, headers: request.headers.replacing("Cookie", pairs.join("; ")) };
  }

  keepFrom({ headers, request, receivedAt }: HttpResponse): void {
    for (const line of headers.values("set-cookie")) {
      const cookie = parseCookie(line, receivedAt);
      if (!cookie) continue;
      if (cookie.domain === "localhost" && this.isOwnApi(request.url)) cookie.domain = null;
      this.jar ??= new (toughCookie().CookieJar)();
      this.origins.add(originOf(request.url));
      this.jar.setCookieSync(cookie, request.url, { ignoreError: true });
    }
  }

  clear(): void {
    this.jar = undefined;
  }

  /** Its developers reach it as localhost. */
  private isOwnApi(url: string): boolean {
    const own = this.ownApi();
    return own !== undefined && originOf(own) === originOf(url);
  }
}

export interface LiveCookie {
  name: string;
  value: string;
  /** In milliseconds since 1970; infinite for a session's. */
  expiresAt: number;
  /** As the server wrote them, such as `HttpOnly` and `Path=/`. */
  attributes: string[];
}

/** The cookies that responses have set, whether or not a client would send them back. */
export class CookieLog {
  /** Parsed only if a step asks, as most never do. */
  private lines: { line: string; url: string; at: number }[] = [];

  note({ headers, request: { url }, receivedAt: at }: HttpResponse): void {
    for (const line of headers.values("set-cookie")) this.lines.push({ line, url, at });
  }

  /** Those that have not expired, the latest last. */
  live(): LiveCookie[] {
    const byIdentity = new Map<string, LiveCookie>();
    for (const { line, url, at } of this.lines) {
      const cookie = parseCookie(line, at);
      if (!cookie) continue;
      const identity = identityOf(cookie, new URL(url));
      byIdentity.delete(identity);
      byIdentity.set(identity, {
        name: cookie.key,
        value: cookie.value,
        expiresAt: expiryOf(cookie),
        attributes: line
          .split(";")
          .slice(1)
          .map((part) => part.trim())
          .filter(Boolean),
      });
    }
    return [...byIdentity.values()].filter(({ expiresAt }) => expiresAt > now());
  }

  clear(): void {
    this.lines = [];
  }
}

/** A cookie replaces, or deletes, only one with the same name, domain and path. */
function identityOf({ key, domain, path }: Cookie, { hostname, pathname }: URL): string {
  return JSON.stringify([key, domain ?? hostname, path ?? toughCookie().defaultPath(pathname)]);
}
