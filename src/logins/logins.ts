// The logins that post credentials to `login.path`.
import { formBody, jsonBody, type Body } from "../http/body";
import type { Field } from "../http/form";
import type { HttpResponse } from "../http/messages";
import { printJson } from "../json/print";
import { isContainer, isObject, type Json, type JsonObject } from "../json/value";
import { quote } from "../text/words";
import { loginRequest, postOnce, type LoginRoute } from "./route";
import {
  cookiesSetBy,
  readToken,
  requireStatus,
  tokenOrCookieSession,
  tokenSession,
  type Session,
} from "./sessions";

/** As an HTML form names them: `user[email]` in an object, and one name again for a list. */
function formFields(name: string, value: Json): Field[] {
  if (isObject(value))
    return [...value].flatMap(([key, child]) => formFields(name ? `${name}[${key}]` : key, child));
  if (Array.isArray(value))
    return value.flatMap((item, index) =>
      formFields(isContainer(item) ? `${name}[${index}]` : name, item),
    );
  return [[name, String(value ?? "")]];
}

function bodyOf({ suite }: LoginRoute, credentials: JsonObject): Body {
  return suite.settings.login.form
    ? formBody(formFields("", credentials))
    : jsonBody(printJson(credentials));
}

/** WebApi's login, which needs a 200 and a token. */
export function logInWithPassword(
  route: LoginRoute,
  username: string,
  password: string,
): Promise<Session> {
  const { login } = route.suite.settings;
  const what = `Logging in as ${quote(username)}`;
  const url = route.url(login.path);
  return postOnce(route, url, ["password", username, password], async () => {
    const body = bodyOf(route, new Map(Object.entries({ username, password })));
    const response = await route.send(loginRequest(route, url, body));
    requireStatus(response, "200", what);
    return tokenSession(route.suite, readToken(response, login, what), response);
  });
}

/** A named user's login, which gives a token or a cookie. */
export function logInWithFields(
  route: LoginRoute,
  name: string,
  credentials: JsonObject,
): Promise<Session> {
  const { path, tokenHeader } = route.suite.settings.login;
  const url = route.url(path);
  // A 307 or a 308 asks for the same POST elsewhere, so it is not the login's outcome.
  const givesSession = (response: HttpResponse): boolean =>
    response.status < 307 &&
    (tokenHeader ? response.headers.has(tokenHeader) : cookiesSetBy([response]).length > 0);
  return postOnce(route, url, ["fields", printJson(credentials)], async () => {
    const request = loginRequest(route, url, bodyOf(route, credentials));
    const response = await route.send(request, givesSession);
    return tokenOrCookieSession(route.suite, response, url, `Logging in as ${quote(name)}`);
  });
}
