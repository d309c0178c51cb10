// Reads the session, a token or cookies, from the response to a login.
import { jsonOf, tryJsonOf } from "../assertions/body";
import { decodeJwt } from "../assertions/compare/jwt";
import { statusLine } from "../assertions/status";
import { Failure } from "../errors/failure";
import { CookieLog, type LiveCookie } from "../http/cookies";
import { HeaderList } from "../http/headers";
import type { HttpResponse } from "../http/messages";
import { resolveUrl, splitUrl } from "../http/url";
import { findNode } from "../json/json-path";
import { approximate, numericValue } from "../json/numbers";
import { showJson } from "../json/print";
import { childOf, isNumber, type Json } from "../json/value";
import type { Suite } from "../suite/suite";
import { render } from "../templates/render";
import { quote } from "../text/words";
import { now } from "../util/clock";

/** What a login has given. */
export interface Session {
  /** The headers that carry it. */
  headers: HeaderList;
  token?: string;
  /** The responses whose cookies belong to it. The last one is the response to the login. */
  responses: readonly HttpResponse[];
  /** When to log in again, in milliseconds since 1970. */
  renewAt: number;
  /** It comes from an earlier login, so the API may have ended it since. */
  isReused?: boolean;
}

/** Where a login's response holds its token. */
export interface TokenPlace {
  tokenNode: string;
  tokenHeader?: string;
}

/**
 * A session is renewed this long before it ends, or a quarter of its life before, so that it
 * outlasts the scenario.
 */
const RENEWAL_MARGIN_MS = 60_000;

function renewalTime(ends: number[]): number {
  const endsAt = Math.min(...ends);
  return endsAt - Math.min(RENEWAL_MARGIN_MS, (endsAt - now()) / 4);
}

function milliseconds(seconds: Json | undefined): number {
  return approximate(numericValue(seconds ?? null) ?? Infinity) * 1000;
}

const expiryOf = (token: string): number => milliseconds(decodeJwt(token)?.claims.get("exp"));

/** `what` reads "Logging in as …". `wanted` is 200, or 2xx for any success. */
export function requireStatus(response: HttpResponse, wanted: "200" | "2xx", what: string): void {
  if (String(response.status).startsWith(wanted.replaceAll("x", ""))) return;
  throw new Failure(
    `${what} failed: expected the status ${wanted}, but it is ${statusLine(response)}.`,
  );
}

const isToken = (value: Json): boolean =>
  isNumber(value) || (typeof value === "string" && value !== "");

function tokenInNode(response: HttpResponse, node: string, what: string): string {
  const lookup = findNode(jsonOf(response), node);
  if (!lookup.found)
    throw new Failure(`${what} failed: the answer has no ${quote(node)} (${lookup.reason}).`);
  if (isToken(lookup.value)) return String(lookup.value);
  throw new Failure(
    `${what} failed: the answer's ${quote(node)} is ${showJson(lookup.value)}, and not a token.`,
  );
}

function tokenInHeader({ headers }: HttpResponse, name: string, what: string): string {
  const token = headers.values(name)[0]?.replace(/^Bearer(?: +|$)/i, "");
  if (token) return token;
  throw new Failure(
    `${what} failed: the response has no token in the header ${quote(name)} (the "login.tokenHeader" option).`,
  );
}

export function readToken(response: HttpResponse, place: TokenPlace, what: string): string {
  return place.tokenHeader === undefined
    ? tokenInNode(response, place.tokenNode, what)
    : tokenInHeader(response, place.tokenHeader, what);
}

function bodyOf(response: HttpResponse | undefined): Json | undefined {
  const json = response && tryJsonOf(response);
  return json instanceof Failure ? undefined : json;
}

/** The session of a token, which goes in the headers of `send`. */
export function tokenSession(
  { settings, env, secrets }: Suite,
  token: string,
  response?: HttpResponse,
  send = settings.login.send,
): Session {
  secrets.note(token);
  const scope = { variables: new Map([["token", { json: token, form: "text" as const }]]), env };
  const lines = Object.entries(send).map(
    ([name, template]) => [name, render(template, scope, { role: "header" })] as const,
  );
  const lifetime = milliseconds(childOf(bodyOf(response), "expires_in"));
  return {
    headers: HeaderList.from(Object.fromEntries(lines)),
    token,
    responses: response ? [response] : [],
    renewAt: renewalTime([expiryOf(token), now() + lifetime]),
  };
}

export function cookiesSetBy(responses: readonly HttpResponse[]): LiveCookie[] {
  const log = new CookieLog();
  for (const response of responses) log.note(response);
  return log.live().filter(({ value }) => value !== "");
}

/** A session that is made of these headers and of the cookies that the responses set. */
export function sessionOf(responses: readonly HttpResponse[], headers = new HeaderList()): Session {
  const ends = [
    ...cookiesSetBy(responses).map(({ expiresAt }) => expiresAt),
    ...headers.lines.map(([, value]) => expiryOf(value.replace(/^\S+ +/, ""))),
  ];
  return { headers, responses, renewAt: renewalTime(ends) };
}

export const isRedirect = ({ status, headers }: HttpResponse): boolean =>
  Math.floor(status / 100) === 3 && headers.has("location");

const pathOf = (url: string): string => splitUrl(url).path.replace(/\/+$/, "");

/** A login form that is refused sends the browser back to itself, often with a new cookie. */
export function leadsBack(response: HttpResponse, loginUrl: string): boolean {
  const { request, headers } = response;
  const [location = ""] = headers.values("location");
  if (isRedirect(response)) return pathOf(resolveUrl(request.url, location)) === pathOf(loginUrl);
  // The redirect has been followed.
  return request.method === "GET" && pathOf(request.url) === pathOf(loginUrl);
}

function hasToken(response: HttpResponse, node: string): boolean {
  const json = bodyOf(response);
  const lookup = json === undefined ? undefined : findNode(json, node);
  return lookup?.found === true && isToken(lookup.value);
}

/** The session in the response to a `login`, which was sent to `url`. */
export function tokenOrCookieSession(
  suite: Suite,
  response: HttpResponse,
  url: string,
  what: string,
): Session {
  const { login } = suite.settings;
  const setsCookie = cookiesSetBy([response]).length > 0;
  const isExplicit = login.tokenHeader !== undefined;
  if (leadsBack(response, url))
    throw new Failure(
      `${what} failed: the response redirects back to ${splitUrl(url).path}, as it does when a login is refused.`,
    );
  if (!isRedirect(response) || !(setsCookie || isExplicit)) requireStatus(response, "2xx", what);
  if (isExplicit || hasToken(response, login.tokenNode))
    return tokenSession(suite, readToken(response, login, what), response);
  if (setsCookie) return sessionOf([response]);
  throw new Failure(
    `${what} failed: the answer has no token in ${quote(login.tokenNode)}, and sets no cookie. The "login.tokenNode" option says where the token is.`,
  );
}
