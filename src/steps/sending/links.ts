import { existingHeader } from "../../assertions/headers";
import { existingNode } from "../../assertions/nodes";
import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import type { HttpResponse } from "../../http/messages";
import { originOf, resolveUrl } from "../../http/url";
import { showJson } from "../../json/print";
import { stepsFor } from "../define";
import { getFromApi, nextRequest, sendNextRequest } from "./send";

const { Given, When } = stepsFor("sending");

/**
 * Gets a link of the latest response. The server chose its origin, so credentials stay behind if
 * that is a new one.
 */
function followLink(call: StepCall, link: string): Promise<HttpResponse> {
  const { state, response } = call;
  const url = resolveUrl(response.request.url, link);
  // The base URI may hold credentials, which the response's URL has lost.
  if (originOf(url) === originOf(state.baseUri)) return getFromApi(call, url);
  const { request, sending } = nextRequest(call, undefined, url);
  const earlier = state.requireLatest();
  const wasChosen = originOf(url) === originOf(earlier.request.url) && !earlier.sending.skipHooks;
  if (wasChosen) return state.send(request, sending);
  const headers = state.withoutCredentials(request.headers).without("host");
  const cookies = sending.cookies && state.authentication.cookies.hasAnyFrom(url);
  return state.send({ ...request, headers }, { ...sending, cookies, skipHooks: true });
}

When(
  exactPattern("(the )I follow the link in the Location response header"),
  {
    origin: "WebApi",
    description:
      "Gets the Location, resolved as a browser does. The Behat dialects read it as a step's URL, so a path stays below the base path.",
    recommended: true,
    keywords: ["redirect", "created"],
    example: "I follow the link in the Location response header",
  },
  (call) => {
    const location = existingHeader(call.response.headers, "Location").text;
    return call.state.dialect.locationIsLink
      ? followLink(call, location)
      : sendNextRequest(call, undefined, location);
  },
);

When(
  "I follow the link in the JSON node :node",
  {
    origin: "behat-api-jest",
    description: "Gets that link, resolved against the response's URL as a browser does.",
    recommended: true,
    keywords: ["next", "page", "paging", "pagination", "href"],
    example: 'I follow the link in the JSON node "links.next"',
  },
  (call, path) => {
    const { name, value } = existingNode(call.json, path);
    if (typeof value !== "string" || value.trim() === "")
      throw new Failure(`Expected ${name} to be a link, but it is ${showJson(value)}.`);
    return followLink(call, value.trim());
  },
);

for (const [sentence, follows] of [
  ["I follow redirects", true],
  ["I do not follow redirects", false],
] as const) {
  Given(
    sentence,
    {
      origin: "behat-api-jest",
      description:
        "For the rest of the scenario, whatever the dialect and the `followRedirects` option say.",
      example: sentence,
    },
    ({ state }) => (state.followRedirects = follows),
  );
}

for (const verb of ["am on", "go to"]) {
  When(
    exactPattern(`(I )${verb} "url"`),
    {
      origin: "Mink",
      description: "Sends a GET. In the Behat dialects it keeps cookies and follows redirects.",
      example: `I ${verb} "/docs"`,
      kinds: { url: "url" },
    },
    (call, url) => sendNextRequest(call, undefined, url, { style: call.state.dialect.browseStyle }),
  );
}
