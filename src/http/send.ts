import { messageOf } from "../errors/failure";
import type { Cookies } from "./cookies";
import { buildRequest, RequestFailure, type HttpRequest, type HttpResponse } from "./messages";
import type { RedirectRule } from "./redirects";
import { transmit, type TransportSettings } from "./transport";
import { originOf, resolveUrl } from "./url";

const MAX_REDIRECTS = 5;

interface Journey {
  /** Without one, a redirect is the response. */
  redirects?: RedirectRule;
  cookies?: Cookies;
  /** May change each request to the first request's origin, just before it leaves. */
  amend?: (request: HttpRequest) => Promise<HttpRequest>;
  /** Sees each response, redirects too. */
  observe?: (response: HttpResponse) => void;
}

function locationOf(
  { status, headers, request }: HttpResponse,
  rule: RedirectRule,
): string | undefined {
  const [location] = headers.values("location");
  if (!rule.isRedirect(status) || location === undefined) return undefined;
  try {
    return resolveUrl(request.url, location);
  } catch (error) {
    throw new RequestFailure(request, `its redirect cannot be followed: ${messageOf(error)}`);
  }
}

function redirected(
  { method, url, headers, body }: HttpRequest,
  status: number,
  location: string,
  rule: RedirectRule,
): HttpRequest {
  if (originOf(location) !== originOf(url))
    headers = headers.without("authorization", "cookie", "host");
  const bodiless = rule.bodilessMethod(method, status);
  if (!bodiless) return buildRequest({ method, url: location, headers, body });
  return buildRequest({
    method: bodiless,
    url: location,
    headers: headers.without("content-length", "transfer-encoding"),
  });
}

/** Sends a request and follows its redirects. After five, the next one is the response. */
export async function send(
  first: HttpRequest,
  settings: TransportSettings,
  journey: Journey,
): Promise<HttpResponse> {
  const { redirects: rule, cookies, amend, observe } = journey;
  let request = first;
  let spentMs = 0;
  for (let redirects = 0; ; redirects++) {
    const isFirstOrigin = redirects === 0 || originOf(request.url) === originOf(first.url);
    // Cookies know no ports, so the jar alone would hand them to another service on the same host.
    let outgoing =
      cookies && (isFirstOrigin || cookies.hasAnyFrom(request.url))
        ? cookies.addTo(request)
        : request;
    if (amend && isFirstOrigin) outgoing = await amend(outgoing);
    const response = await transmit(outgoing, settings, spentMs);
    cookies?.keepFrom(response);
    observe?.(response);
    const location = rule && redirects < MAX_REDIRECTS ? locationOf(response, rule) : undefined;
    if (!rule || location === undefined) return response;
    request = redirected(request, response.status, location, rule);
    spentMs = response.durationMs;
  }
}
