import type { Verdict } from "../assertions/verdict";
import { FinalFailure } from "../errors/final-failure";
import type { HttpResponse } from "../http/messages";
import type { Suite } from "../suite/suite";
import { lazy } from "../util/memoize";
import { leakInResponse } from "./forbidden-keys";

const contracts = lazy(
  () => require("../contracts/openapi/run") as typeof import("../contracts/openapi/run"),
);

/**
 * Checks a response against an OpenAPI document. The configured one has its options and coverage.
 */
export function keepsContract(
  response: HttpResponse,
  file: string,
  suite: Suite,
  { knowsRequest, negated }: { knowsRequest: boolean; negated: boolean },
): Verdict {
  const { openapi } = suite.settings;
  if (file !== openapi?.path) return contracts().judgeByFile(file, suite, response, knowsRequest);
  if (!negated || !openapi.baseline)
    return contracts().judgeExchange(suite, response, knowsRequest);
  // A test that expects a violation must find a known one too, and `jest -u` must not list it.
  const settings = { ...suite.settings, openapi: { ...openapi, baseline: undefined } };
  return contracts().judgeApart({ ...suite, settings }, response, knowsRequest);
}

function contractViolation(response: HttpResponse, suite: Suite): string | undefined {
  if (!suite.settings.openapi) return undefined;
  if (!contracts().isForConfiguredApi(suite, response.request)) return undefined;
  const verdict = contracts().judgeExchange(suite, response);
  return verdict.holds ? undefined : verdict.explain();
}

/**
 * The checks that the `openapi` and `forbiddenKeys` options apply to every response of a scenario.
 */
export function checkResponse(response: HttpResponse, suite: Suite, tags: string[]): void {
  const leaked = leakInResponse(response, suite);
  const violation = tags.includes("@no-contract") ? undefined : contractViolation(response, suite);
  const problems = [leaked, violation].filter(Boolean);
  if (problems.length > 0) throw new FinalFailure(problems.join("\n\n"));
}
