import { jsonOf } from "../assertions/body";
import { decodeJwt } from "../assertions/compare/jwt";
import { statusLine } from "../assertions/status";
import { formBody, JSON_TYPE } from "../http/body";
import type { Field } from "../http/form";
import { buildRequest, type HttpResponse } from "../http/messages";
import { findNode } from "../json/json-path";
import { approximate, numericValue } from "../json/numbers";
import { printJson, showJson } from "../json/print";
import { childOf, isNumber, type Json } from "../json/value";
import { Failure } from "../text/failure";
import { quote } from "../text/words";
import type { World } from "./world";

interface Login {
  token: string;
  /** When to log in again, in milliseconds since 1970. */
  renewAt: number;
}

/** A token is renewed this long before it expires, or a quarter of its life before, so that it outlasts the scenario. */
const RENEWAL_MARGIN_MS = 60_000;

function tokenIn(world: World, response: HttpResponse, node: string, what: string): string {
  if (response.status !== 200)
    throw new Failure(`${what} failed: expected the status 200, but it is ${statusLine(response)}.`);
  const lookup = findNode(jsonOf(response), node);
  if (!lookup.found) throw new Failure(`${what} failed: the answer has no ${quote(node)} (${lookup.reason}).`);
  if (!(typeof lookup.value === "string" || isNumber(lookup.value)) || lookup.value === "") {
    throw new Failure(`${what} failed: the answer's ${quote(node)} is ${showJson(lookup.value)}, and not a token.`);
  }
  world.suite.secrets.note(String(lookup.value));
  return String(lookup.value);
}

function renewalTime(token: string, answer: Json): number {
  const [exp, expiresIn] = [decodeJwt(token)?.claims.get("exp"), childOf(answer, "expires_in")].map((value) =>
    numericValue(value ?? null),
  );
  const lifetime = Math.min(
    exp === undefined ? Infinity : approximate(exp) * 1000 - Date.now(),
    approximate(expiresIn ?? Infinity) * 1000,
  );
  return Date.now() + lifetime - Math.min(RENEWAL_MARGIN_MS, lifetime / 4);
}

async function requestLogin(world: World, username: string, password: string): Promise<Login> {
  const { path, tokenNode } = world.suite.settings.login;
  const body = {
    bytes: Buffer.from(
      printJson(
        new Map([
          ["username", username],
          ["password", password],
        ]),
      ),
    ),
    type: JSON_TYPE,
  };
  const request = buildRequest({
    method: "POST",
    url: world.url(path, world.rest),
    headers: world.headers.withoutCredentials(),
    body,
  });
  const response = await world.traffic.send(request, world.sending(world.rest));
  const token = tokenIn(world, response, tokenNode, `Logging in as ${quote(username)}`);
  return { token, renewAt: renewalTime(token, jsonOf(response)) };
}

/** The logins of this worker. Scenarios that run at once wait for the same one. */
const logins = new Map<string, Promise<Login | undefined>>();

async function reusedLogin(world: World, username: string, password: string): Promise<Login> {
  const { baseUri, login } = world.suite.settings;
  const headers = world.headers.withoutCredentials().without("content-type", "accept").lines;
  const key = JSON.stringify([baseUri, login, username, password, headers]);
  for (let known = logins.get(key); known; known = logins.get(key)) {
    const earlier = await known;
    if (earlier && Date.now() < earlier.renewAt) return earlier;
    if (logins.get(key) === known) break;
  }
  const fresh = requestLogin(world, username, password);
  logins.set(
    key,
    fresh.catch(() => undefined),
  );
  return fresh;
}

export async function logIn(world: World, username: string, password: string): Promise<void> {
  const login = await (world.suite.settings.login.reuse ? reusedLogin : requestLogin)(world, username, password);
  const authorization = `Bearer ${login.token}`;
  world.headers.authorize(authorization);
  // A token need not say when it expires, so one that is refused is not used again.
  world.responseWatchers.push(({ status, request }) => {
    if (status === 401 && request.headers.get("authorization") === authorization) login.renewAt = 0;
  });
}

export async function getOAuthToken(world: World, path: string, fields: Field[]): Promise<void> {
  const { content, headers, imbo } = world;
  content.discardForm();
  const body = formBody([["grant_type", "password"], ...fields.filter(([, value]) => value !== "")]);
  const response = await world.send(
    { method: "POST", url: content.withQuery(world.url(path, imbo)), headers: headers.take(), body },
    world.sending(imbo),
  );
  headers.add("Authorization", `Bearer ${tokenIn(world, response, "access_token", "The OAuth password grant")}`);
}
