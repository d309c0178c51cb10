import { formBody, jsonBody, type Body } from "../http/body";
import { encodeForm, type Field } from "../http/form";
import { basicAuthorization, type HeaderList } from "../http/headers";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { printJson } from "../json/print";
import type { Json } from "../json/value";
import type { OAuthClient } from "../options/users";
import type { Suite } from "../suite/suite";
import { quote } from "../text/words";
import {
  requireStatus,
  reuseSession,
  tokenOrCookieSession,
  tokenSession,
  type Session,
} from "./sessions";

/** How a scenario sends the request of a login. */
export interface LoginRoute {
  suite: Suite;
  /** The headers that go along. */
  headers: HeaderList;
  url(written: string): string;
  send(request: HttpRequest): Promise<HttpResponse>;
}

function post(
  route: LoginRoute,
  url: string,
  body: Body,
  headers = route.headers,
): Promise<HttpResponse> {
  return route.send({ method: "POST", url, headers: headers.without("content-type"), body });
}

/** `identity` is all that tells this login from another, beside the API and the headers. */
async function logInOnce(
  { suite, headers }: LoginRoute,
  identity: unknown[],
  logIn: () => Promise<Session>,
): Promise<Session> {
  const { baseUri, login } = suite.settings;
  const key = JSON.stringify([
    baseUri,
    login,
    identity,
    headers.without("content-type", "accept").lines,
  ]);
  const session = await (login.reuse ? reuseSession(key, logIn) : logIn());
  if (session.token !== undefined) suite.secrets.note(session.token);
  return session;
}

/** WebApi's login, which needs a 200 and a token. */
export function logInWithPassword(
  route: LoginRoute,
  username: string,
  password: string,
): Promise<Session> {
  const { path, tokenNode } = route.suite.settings.login;
  const what = `Logging in as ${quote(username)}`;
  return logInOnce(route, ["password", username, password], async () => {
    const answer = await post(
      route,
      route.url(path),
      jsonBody(JSON.stringify({ username, password })),
    );
    requireStatus(answer, "200", what);
    return tokenSession(answer, tokenNode, what);
  });
}

export function logInWithJson(
  route: LoginRoute,
  name: string,
  credentials: Json,
): Promise<Session> {
  const { path, tokenNode } = route.suite.settings.login;
  const what = `Logging in as ${quote(name)}`;
  const json = printJson(credentials);
  return logInOnce(route, ["json", json], async () => {
    const answer = await post(route, route.url(path), jsonBody(json));
    requireStatus(answer, "2xx", what);
    return tokenOrCookieSession(answer, tokenNode, what);
  });
}

const formEncoded = (text: string): string => encodeForm([["", text]]).slice(1);

/**
 * RFC 6749 has every server take Basic authentication, but some take the secret only in the form.
 */
async function requestToken(
  route: LoginRoute,
  { tokenUrl, clientId, clientSecret, scope }: OAuthClient,
): Promise<HttpResponse> {
  const url = route.url(tokenUrl);
  const grant: Field[] = [["grant_type", "client_credentials"]];
  if (scope !== undefined) grant.push(["scope", scope]);
  const basic = basicAuthorization(formEncoded(clientId), formEncoded(clientSecret));
  const answer = await post(
    route,
    url,
    formBody(grant),
    route.headers.replacing("Authorization", basic),
  );
  if (![400, 401, 403, 422].includes(answer.status)) return answer;
  return post(
    route,
    url,
    formBody([...grant, ["client_id", clientId], ["client_secret", clientSecret]]),
  );
}

export function logInAsClient(
  route: LoginRoute,
  name: string,
  client: OAuthClient,
): Promise<Session> {
  const what = `Logging in as ${quote(name)}`;
  return logInOnce(route, ["client", client], async () => {
    const answer = await requestToken(route, client);
    requireStatus(answer, "2xx", what);
    return tokenSession(answer, "access_token", what);
  });
}
