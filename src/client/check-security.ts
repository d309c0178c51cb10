import type { Scenario } from "../gherkin/feature";
import type { HttpResponse } from "../http/messages";
import type { Suite } from "../suite/suite";
import { lazy } from "../util/memoize";

const prober = lazy(
  () =>
    require("../contracts/openapi/security-probe") as typeof import("../contracts/openapi/security-probe"),
);

/** With `openapi.checkSecurity`, repeats a successful GET without its credentials. */
export async function checkSecurity(
  response: HttpResponse,
  suite: Suite,
  { tags, title, line }: Scenario,
): Promise<void> {
  if (!suite.settings.openapi?.checkSecurity || tags.includes("@no-contract")) return;
  const { request, status } = response;
  if (request.method !== "GET" || status < 200 || status >= 300) return;
  await prober().probeSecurity(suite, response, `${line} ${title}`);
}
