// How the request of a login is sent.
import type { Body } from "../http/body";
import { HeaderList } from "../http/headers";
import type { HttpRequest, HttpResponse } from "../http/messages";
import { originOf } from "../http/url";
import type { Suite } from "../suite/suite";
import { logInOnce } from "./reuse";
import type { Session } from "./sessions";

export interface LoginRoute {
  suite: Suite;
  /** The headers of the options and of the scenario. */
  headers: HeaderList;
  /** The user's own, which go on top of those. */
  ownHeaders: HeaderList;
  url(written: string): string;
  /** A redirect for which `isFinal` holds is not followed. */
  send(request: HttpRequest, isFinal?: (response: HttpResponse) => boolean): Promise<HttpResponse>;
}

const isAtApi = ({ suite }: LoginRoute, url: string): boolean =>
  originOf(url) === originOf(suite.baseUri());

/** The API's configured keys are not for a server of another origin. */
function headersFor(route: LoginRoute, url: string): HeaderList {
  const { settings, secrets } = route.suite;
  const configured = HeaderList.from(settings.headers);
  const isApiKey = (name: string): boolean =>
    secrets.names.has(name) && route.headers.get(name) === configured.get(name);
  const keys = isAtApi(route, url) ? [] : configured.names().filter(isApiKey);
  return route.headers.without(...keys).overriddenBy(route.ownHeaders);
}

export function loginRequest(route: LoginRoute, url: string, body: Body): HttpRequest {
  return { method: "POST", url, headers: headersFor(route, url).without("content-type"), body };
}

/** `logInOnce`, for a login that posts `credentials` to `url`. */
export function postOnce(
  route: LoginRoute,
  url: string,
  credentials: unknown,
  logIn: () => Promise<Session>,
): Promise<Session> {
  const { lines } = headersFor(route, url).without("content-type", "accept");
  return logInOnce(route.suite, [credentials, lines], logIn, isAtApi(route, url));
}
