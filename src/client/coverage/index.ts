// What the coverage page is made of: each request, and the fields that are checked.
import type { Scenario } from "../../gherkin/feature";
import { lazy } from "../../util/memoize";
import type { Suite } from "../suite";
import type { Exchange } from "../traffic";

const recorder = lazy(() => require("./recorder") as typeof import("./recorder"));

/** Undefined unless `reports.coverage` is set. */
export function coverageRecorder({
  settings,
  sharedFolder,
}: Suite): ReturnType<typeof recorder> | undefined {
  return settings.reports?.coverage && sharedFolder ? recorder() : undefined;
}

export function noteExchange(suite: Suite, exchange: Exchange, scenario: Scenario): void {
  const { title, pickle, line } = scenario;
  coverageRecorder(suite)?.recordExchange(suite, exchange, `${title} (${pickle.uri}:${line})`);
}
