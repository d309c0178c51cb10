import { messageOf } from "../errors/failure";
import type { Cookies } from "./cookies";
import type { HeaderList } from "./headers";
import { buildRequest, RequestFailure, type HttpRequest, type HttpResponse } from "./messages";
import type { RedirectRule } from "./redirects";
import { transmit, type Reading, type TransportSettings } from "./transport";
import { originOf, resolveUrl } from "./url";

interface SendOptions extends Reading {
  /** Without one, a redirect is the response. */
  redirects?: RedirectRule;
  /** A redirect for which this holds is the response all the same. */
  isFinal?: (response: HttpResponse) => boolean;
  cookies?: Cookies;
  /** Tells the headers that stay with their origin, beside Authorization and Cookie. */
  isSecretHeader?: (name: string) => boolean;
  /** May change each request to the first request's origin, just before it leaves. */
  prepare?: (request: HttpRequest) => Promise<HttpRequest>;
  /** Sees each response, redirects too. */
  observe?: (response: HttpResponse) => void;
}

function locationOf({ headers, request }: HttpResponse): string | undefined {
  const [location] = headers.values("location");
  try {
    return location === undefined ? undefined : resolveUrl(request.url, location);
  } catch (error) {
    throw new RequestFailure(request, `its redirect cannot be followed: ${messageOf(error)}`);
  }
}

function forOtherOrigin(headers: HeaderList, { isSecretHeader }: SendOptions): HeaderList {
  const secret = headers.lines.map(([name]) => name).filter((name) => isSecretHeader?.(name));
  return headers.without("authorization", "cookie", "host", ...secret);
}

function mayFollow(response: HttpResponse, rule: RedirectRule, followed: number): boolean {
  if (followed < rule.limit) return true;
  if (!rule.failsBeyondLimit || !response.headers.has("location")) return false;
  throw new RequestFailure(response.request, `it still redirects after ${rule.limit} redirects`);
}

/** The request that a response asks for next, if it is a redirect that is to be followed. */
function redirected(
  request: HttpRequest,
  response: HttpResponse,
  options: SendOptions,
  followed: number,
): HttpRequest | undefined {
  const rule = options.redirects;
  if (!rule?.isRedirect(response.status) || !mayFollow(response, rule, followed)) return undefined;
  const url = options.isFinal?.(response) ? undefined : locationOf(response);
  if (url === undefined) return undefined;
  const isSameOrigin = originOf(url) === originOf(request.url);
  const headers = isSameOrigin ? request.headers : forOtherOrigin(request.headers, options);
  const method = rule.bodilessMethod(request.method, response.status);
  if (!method) return buildRequest({ ...request, url, headers });
  return buildRequest({ method, url, headers: headers.without(...rule.bodyHeaders) });
}

function outgoing(
  request: HttpRequest,
  isFirstOrigin: boolean,
  { cookies, prepare }: SendOptions,
): HttpRequest | Promise<HttpRequest> {
  // Cookies know no ports, so the jar alone would hand them to another service on the same host.
  if (cookies && (isFirstOrigin || cookies.hasAnyFrom(request.url)))
    request = cookies.addTo(request);
  return prepare && isFirstOrigin ? prepare(request) : request;
}

/** Sends a request and follows its redirects. */
export async function send(
  first: HttpRequest,
  settings: TransportSettings,
  options: SendOptions,
): Promise<HttpResponse> {
  let request = first;
  let spentMs = 0;
  for (let followed = 0; ; followed++) {
    const isFirstOrigin = followed === 0 || originOf(request.url) === originOf(first.url);
    const leaving = await outgoing(request, isFirstOrigin, options);
    const response = await transmit(leaving, settings, options, spentMs);
    options.cookies?.keepFrom(response);
    options.observe?.(response);
    const next = redirected(request, response, options, followed);
    if (!next) return response;
    request = next;
    spentMs = response.durationMs;
  }
}
