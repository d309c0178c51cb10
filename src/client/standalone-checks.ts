// What `createApi()` makes of the options that are about a scenario's responses. It applies those
// that it is given. The configured ones only warn, as plain tests may break them on purpose.
import { Failure } from "../errors/failure";
import { FinalFailure } from "../errors/final-failure";
import type { HttpResponse } from "../http/messages";
import type { CoreOptions } from "../options/types";
import { exchangeTitle } from "../output/exchange";
import type { Suite } from "../suite/suite";
import { lazy } from "../util/memoize";
import { leakInResponse } from "./forbidden-keys";

const contracts = lazy(
  () => require("../contracts/openapi/run") as typeof import("../contracts/openapi/run"),
);

const USED = new Set(
  `basePath baseUri cookies dialect filesPath followRedirects forbiddenKeys headers maxResponseBytes
  openapi proxy secrets timeout tls`.split(/\s+/),
);

export function warnOfIgnoredOptions(suite: Suite, options: CoreOptions): void {
  const { url, checkSecurity, minCoverage } = Object(options.openapi) as Record<string, unknown>;
  const given = Object.entries({
    ...options,
    "openapi.url": url,
    "openapi.checkSecurity": checkSecurity,
    "openapi.minCoverage": minCoverage,
  });
  for (const [name] of given.filter(([name, value]) => value !== undefined && !USED.has(name)))
    suite.warnOnce(
      `createApi ignores ${name}`,
      `createApi() ignores its "${name}" option, which works only in the Jest config.`,
    );
}

function violationIn(response: HttpResponse, suite: Suite): string | undefined {
  if (!contracts().isForConfiguredApi(suite, response.request)) return undefined;
  // Without the run's folder, the response adds nothing to the coverage or the baseline.
  const verdict = contracts().judgeApart({ ...suite, folder: undefined }, response);
  return verdict.holds ? undefined : verdict.explain();
}

function violatesConfigured(response: HttpResponse, suite: Suite): boolean {
  try {
    return violationIn(response, suite) !== undefined;
  } catch (error) {
    // A document that cannot be read is reported where it is needed.
    if (error instanceof Failure) return false;
    throw error;
  }
}

/** Throws if the response breaks one of `options`, the client's own. */
export function checkStandalone(response: HttpResponse, suite: Suite, options: CoreOptions): void {
  const { openapi } = suite.settings;
  const warn = (option: string, advice: string): void =>
    suite.warnOnce(
      `createApi and ${option}`,
      `${exchangeTitle(response.request, response)} would fail a scenario by the "${option}" option, which does not apply to createApi(), BeforeAll and AfterAll. ${advice}`,
    );
  const leaked = leakInResponse(response, suite);
  if (leaked && options.forbiddenKeys) throw new FinalFailure(leaked);
  if (leaked) warn("forbiddenKeys", "To apply it, write createApi({ forbiddenKeys }).");
  if (!openapi) return;
  if (!options.openapi) {
    if (violatesConfigured(response, suite)) warn("openapi", "To check it, use toMatchOpenApi().");
    return;
  }
  const violation = openapi.url ? undefined : violationIn(response, suite);
  if (violation) throw new FinalFailure(violation);
}
