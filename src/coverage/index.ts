// What the coverage page is made of: each request, and the fields that are checked.
import type { Scenario } from "../gherkin/feature";
import type { HttpRequest, HttpResponse } from "../http/messages";
import type { Suite } from "../suite/suite";
import { lazy } from "../util/memoize";

const recorder = lazy(() => require("./recorder") as typeof import("./recorder"));

/** Undefined unless `reports.coverage` is set. */
export function coverageRecorder({
  settings,
  folder,
}: Suite): ReturnType<typeof recorder> | undefined {
  return settings.reports?.coverage && folder ? recorder() : undefined;
}

export function noteExchange(
  suite: Suite,
  exchange: { request: HttpRequest; response?: HttpResponse },
  scenario: Scenario,
): void {
  const { title, pickle, line } = scenario;
  coverageRecorder(suite)?.recordExchange(suite, exchange, `${title} (${pickle.uri}:${line})`);
}
