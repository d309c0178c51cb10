import { jsonOf } from "../../assertions/body";
import { decodeJwt } from "../../assertions/compare/jwt";
import { statusLine } from "../../assertions/status";
import type { ScenarioState } from "../../context/scenario-state";
import { Failure } from "../../errors/failure";
import { formBody, JSON_TYPE } from "../../http/body";
import type { Field } from "../../http/form";
import { buildRequest, type HttpResponse } from "../../http/messages";
import { findNode } from "../../json/json-path";
import { approximate, numericValue } from "../../json/numbers";
import { printJson, showJson } from "../../json/print";
import { childOf, isNumber, type Json } from "../../json/value";
import { quote } from "../../text/words";

interface Login {
  token: string;
  /** When to log in again, in milliseconds since 1970. */
  renewAt: number;
}

/**
 * A token is renewed this long before it expires, or a quarter of its life before, so that it
 * outlasts the scenario.
 */
const RENEWAL_MARGIN_MS = 60_000;

function tokenIn(state: ScenarioState, response: HttpResponse, node: string, what: string): string {
  if (response.status !== 200)
    throw new Failure(
      `${what} failed: expected the status 200, but it is ${statusLine(response)}.`,
    );
  const lookup = findNode(jsonOf(response), node);
  if (!lookup.found)
    throw new Failure(`${what} failed: the answer has no ${quote(node)} (${lookup.reason}).`);
  if (!(typeof lookup.value === "string" || isNumber(lookup.value)) || lookup.value === "") {
    throw new Failure(
      `${what} failed: the answer's ${quote(node)} is ${showJson(lookup.value)}, and not a token.`,
    );
  }
  state.suite.secrets.note(String(lookup.value));
  return String(lookup.value);
}

function renewalTime(token: string, answer: Json): number {
  const [exp, expiresIn] = [decodeJwt(token)?.claims.get("exp"), childOf(answer, "expires_in")].map(
    (value) => numericValue(value ?? null),
  );
  const lifetime = Math.min(
    exp === undefined ? Infinity : approximate(exp) * 1000 - Date.now(),
    approximate(expiresIn ?? Infinity) * 1000,
  );
  return Date.now() + lifetime - Math.min(RENEWAL_MARGIN_MS, lifetime / 4);
}

async function requestLogin(
  state: ScenarioState,
  username: string,
  password: string,
): Promise<Login> {
  const { path, tokenNode } = state.suite.settings.login;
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
    url: state.url(path, state.dialect.sendStyle),
    headers: state.headers.withoutCredentials(),
    body,
  });
  const response = await state.traffic.send(request, state.sending(state.dialect.sendStyle));
  const token = tokenIn(state, response, tokenNode, `Logging in as ${quote(username)}`);
  return { token, renewAt: renewalTime(token, jsonOf(response)) };
}

/** The logins of this worker. Scenarios that run at once wait for the same one. */
const logins = new Map<string, Promise<Login | undefined>>();

async function reusedLogin(
  state: ScenarioState,
  username: string,
  password: string,
): Promise<Login> {
  const { baseUri, login } = state.suite.settings;
  const headers = state.headers.withoutCredentials().without("content-type", "accept").lines;
  const key = JSON.stringify([baseUri, login, username, password, headers]);
  for (let known = logins.get(key); known; known = logins.get(key)) {
    const earlier = await known;
    if (earlier && Date.now() < earlier.renewAt) return earlier;
    if (logins.get(key) === known) break;
  }
  const fresh = requestLogin(state, username, password);
  logins.set(
    key,
    fresh.catch(() => undefined),
  );
  return fresh;
}

export async function logIn(
  state: ScenarioState,
  username: string,
  password: string,
): Promise<void> {
  const login = await (state.suite.settings.login.reuse ? reusedLogin : requestLogin)(
    state,
    username,
    password,
  );
  const authorization = `Bearer ${login.token}`;
  state.headers.authorize(authorization);
  // A token need not say when it expires, so one that is refused is not used again.
  state.responseWatchers.push(({ status, request }) => {
    if (status === 401 && request.headers.get("authorization") === authorization) login.renewAt = 0;
  });
}

export async function getOAuthToken(
  state: ScenarioState,
  path: string,
  fields: Field[],
): Promise<void> {
  const { content, headers, dialect } = state;
  const body = formBody([
    ["grant_type", "password"],
    ...fields.filter(([, value]) => value !== ""),
  ]);
  await state.send(
    {
      method: "POST",
      url: content.urlForGrant(state.url(path, dialect.requestStyle)),
      headers: headers.take(),
      body,
    },
    state.sending(dialect.requestStyle),
  );
  const token = tokenIn(state, state.response, "access_token", "The OAuth password grant");
  headers.authorize(`Bearer ${token}`, dialect.grantMode);
}
