import { jsonOf, tryJsonOf } from "../assertions/body";
import { decodeJwt } from "../assertions/compare/jwt";
import { statusLine } from "../assertions/status";
import { Failure } from "../errors/failure";
import { CookieLog } from "../http/cookies";
import type { HttpResponse } from "../http/messages";
import { findNode } from "../json/json-path";
import { approximate, numericValue } from "../json/numbers";
import { showJson } from "../json/print";
import { childOf, isNumber, type Json } from "../json/value";
import { quote } from "../text/words";

/** What a login has given. */
export interface Session {
  /** Without one, the answer's cookies are the session. */
  token?: string;
  answer: HttpResponse;
  /** When to log in again, in milliseconds since 1970. */
  renewAt: number;
}

/**
 * A session is renewed this long before it ends, or a quarter of its life before, so that it
 * outlasts the scenario.
 */
const RENEWAL_MARGIN_MS = 60_000;

function renewalTime(endsAt: number): number {
  return endsAt - Math.min(RENEWAL_MARGIN_MS, (endsAt - Date.now()) / 4);
}

function milliseconds(seconds: Json | undefined): number {
  return approximate(numericValue(seconds ?? null) ?? Infinity) * 1000;
}

/** `what` reads "Logging in as …". `wanted` is 200, or 2xx for any success. */
export function requireStatus(answer: HttpResponse, wanted: "200" | "2xx", what: string): void {
  if (String(answer.status).startsWith(wanted.replaceAll("x", ""))) return;
  throw new Failure(
    `${what} failed: expected the status ${wanted}, but it is ${statusLine(answer)}.`,
  );
}

const isToken = (value: Json): boolean =>
  isNumber(value) || (typeof value === "string" && value !== "");

export function tokenSession(answer: HttpResponse, node: string, what: string): Session {
  const json = jsonOf(answer);
  const lookup = findNode(json, node);
  if (!lookup.found)
    throw new Failure(`${what} failed: the answer has no ${quote(node)} (${lookup.reason}).`);
  if (!isToken(lookup.value))
    throw new Failure(
      `${what} failed: the answer's ${quote(node)} is ${showJson(lookup.value)}, and not a token.`,
    );
  const token = String(lookup.value);
  const expiry = milliseconds(decodeJwt(token)?.claims.get("exp"));
  const lifetime = milliseconds(childOf(json, "expires_in"));
  return { token, answer, renewAt: renewalTime(Math.min(expiry, Date.now() + lifetime)) };
}

function hasToken(answer: HttpResponse, node: string): boolean {
  const json = tryJsonOf(answer);
  const lookup = json instanceof Failure ? undefined : findNode(json, node);
  return lookup?.found === true && isToken(lookup.value);
}

export function tokenOrCookieSession(answer: HttpResponse, node: string, what: string): Session {
  if (hasToken(answer, node)) return tokenSession(answer, node, what);
  const log = new CookieLog();
  log.note(answer);
  const cookies = log.live().filter(({ value }) => value !== "");
  if (cookies.length > 0)
    return { answer, renewAt: renewalTime(Math.min(...cookies.map(({ expiresAt }) => expiresAt))) };
  throw new Failure(
    `${what} failed: the answer has no token in ${quote(node)}, and sets no cookie. The "login.tokenNode" option says where the token is.`,
  );
}

/** The sessions of this worker. Scenarios that run at once wait for the same login. */
const sessions = new Map<string, Promise<Session | undefined>>();

/** The session that was kept under `key`, while it is good, or else a new one. */
export async function reuseSession(key: string, logIn: () => Promise<Session>): Promise<Session> {
  for (let known = sessions.get(key); known; known = sessions.get(key)) {
    const earlier = await known;
    if (earlier && Date.now() < earlier.renewAt) return earlier;
    if (sessions.get(key) === known) break;
  }
  const fresh = logIn();
  sessions.set(
    key,
    fresh.catch(() => undefined),
  );
  return fresh;
}
