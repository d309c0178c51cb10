import type { Scenario } from "../gherkin/feature";
import type { HttpResponse } from "../http/messages";
import type { Suite } from "../suite/suite";
import { lazy } from "../util/memoize";

const prober = lazy(
  () =>
    require("../contracts/openapi/security-probe") as typeof import("../contracts/openapi/security-probe"),
);

/** With `openapi.checkSecurity`, repeats a successful GET without its credentials. */
export function checkSecurity(
  response: HttpResponse,
  suite: Suite,
  { tags, title, line }: Scenario,
): Promise<void> | undefined {
  if (!suite.settings.openapi?.checkSecurity || tags.includes("@no-contract")) return undefined;
  const { request, status } = response;
  if (request.method !== "GET" || status < 200 || status >= 300) return undefined;
  return prober().probeSecurity(suite, response, `${line} ${title}`);
}
