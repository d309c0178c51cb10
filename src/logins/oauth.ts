// The OAuth client-credentials grant.
import { tryJsonOf } from "../assertions/body";
import { statusLine } from "../assertions/status";
import { Failure } from "../errors/failure";
import { formBody } from "../http/body";
import { encodeForm, type Field } from "../http/form";
import { basicAuthorization } from "../http/headers";
import type { HttpResponse } from "../http/messages";
import { childOf } from "../json/value";
import type { OAuthClient } from "../options/users";
import { clip, quote } from "../text/words";
import { loginRequest, postOnce, type LoginRoute } from "./route";
import { readToken, requireStatus, tokenSession, type Session } from "./sessions";

const formEncoded = (text: string): string => encodeForm([["", text]]).slice(1);

/** The status, with the reason that RFC 6749 has a server give, or else the body's start. */
function describeRefusal(response: HttpResponse): string {
  const json = response.unreadable ? undefined : tryJsonOf(response);
  const given = ["error", "error_description"]
    .map((key) => (json instanceof Failure ? undefined : childOf(json, key)))
    .filter((value) => typeof value === "string");
  const reason = given.join(": ") || (response.unreadable ?? response.text);
  const line = clip(reason.replace(/\s+/g, " ").trim(), 300);
  return statusLine(response) + (line && ` (${line})`);
}

/** RFC 6749 requires Basic authentication, but some servers take the secret only in the form. */
async function requestToken(
  route: LoginRoute,
  url: string,
  { clientId, clientSecret, scope, fields }: OAuthClient,
  what: string,
): Promise<HttpResponse> {
  const grant = { grant_type: "client_credentials", ...(scope !== undefined && { scope }) };
  const requestWith = (client: Record<string, string>) => {
    const form: Field[] = Object.entries({ ...grant, ...fields, ...client });
    return loginRequest(route, url, formBody(form));
  };
  const request = requestWith({});
  const basic = basicAuthorization(formEncoded(clientId), formEncoded(clientSecret));
  const first = await route.send({
    ...request,
    headers: request.headers.replacing("Authorization", basic),
  });
  if (![400, 401, 403, 422].includes(first.status)) return first;
  const second = await route.send(
    requestWith({ client_id: clientId, client_secret: clientSecret }),
  );
  if (second.status < 300) return second;
  throw new Failure(
    `${what} failed: the token server refused the grant.\n` +
      `  With Basic authentication, it got ${describeRefusal(first)}\n` +
      `  With the client's fields in the form, it got ${describeRefusal(second)}`,
  );
}

export function logInAsClient(
  route: LoginRoute,
  name: string,
  client: OAuthClient,
): Promise<Session> {
  const what = `Logging in as ${quote(name)}`;
  const { tokenUrl, tokenNode = "access_token" } = client;
  const url = route.url(tokenUrl);
  // RFC 7521's credentials, whose names do not say that they are secrets.
  for (const field of ["assertion", "client_assertion"])
    route.suite.secrets.note(client.fields?.[field] ?? "");
  return postOnce(route, url, client, async () => {
    const response = await requestToken(route, url, client, what);
    requireStatus(response, "2xx", what);
    return tokenSession(route.suite, readToken(response, { tokenNode }, what), response);
  });
}
