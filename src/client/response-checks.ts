import { BODY, tryJsonOf } from "../assertions/body";
import { exposesKeys } from "../assertions/exposed-keys";
import type { Verdict } from "../assertions/verdict";
import { Failure } from "../errors/failure";
import { mediaTypeOf } from "../http/headers";
import type { HttpResponse } from "../http/messages";
import { tryParseJson } from "../json/parse";
import { escapeRegExp } from "../text/words";
import { lazy } from "../util/memoize";
import type { Suite } from "./suite";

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
  knowsRequest = true,
): Verdict {
  return file === suite.settings.openapi?.path
    ? contracts().judgeExchange(suite, response, knowsRequest)
    : contracts().judgeByFile(file, suite, response, knowsRequest);
}

function contractBreach(response: HttpResponse, suite: Suite): string | undefined {
  if (!suite.settings.openapi) return undefined;
  if (!contracts().isForConfiguredApi(suite, response.request.url)) return undefined;
  const verdict = contracts().judgeExchange(suite, response);
  return verdict.holds ? undefined : verdict.explain();
}

function leakInMalformedJson({ headers, text }: HttpResponse, keys: string[]): string | undefined {
  if (!mediaTypeOf(headers).includes("json")) return undefined;
  const isWritten = (key: string): boolean =>
    new RegExp(`${escapeRegExp(JSON.stringify(key))}\\s*:`).test(text);
  const written = keys.filter(isWritten);
  if (written.length === 0) return undefined;
  return `The "forbiddenKeys" option forbids ${written.join(", ")}, which stands in the malformed JSON of ${BODY}.`;
}

function leak(response: HttpResponse, keys: string[]): string | undefined {
  // A stream's events are checked as they come.
  if (keys.length === 0 || response.isStream) return undefined;
  if (response.unreadable)
    return `The "forbiddenKeys" option cannot be checked. ${response.unreadable}`;
  const strict = tryJsonOf(response);
  // Clients read JSON behind a byte-order mark or with a stray byte, so it leaks all the same.
  const json =
    strict instanceof Failure ? tryParseJson(response.text.replace(/^\uFEFF/, "")) : strict;
  if (json instanceof Failure) return leakInMalformedJson(response, keys);
  const verdict = exposesKeys(json, keys, BODY);
  return verdict.holds ? `${verdict.explain()} The "forbiddenKeys" option forbids it.` : undefined;
}

/**
 * The checks that the `openapi` and `forbiddenKeys` options apply to every response of a scenario.
 */
export function checkResponse(response: HttpResponse, suite: Suite, tags: string[]): void {
  const { forbiddenKeys } = suite.settings;
  const leaked = leak(response, forbiddenKeys);
  if (leaked) suite.secrets.noteForbidden(forbiddenKeys, response);
  const breach = tags.includes("@no-contract") ? undefined : contractBreach(response, suite);
  const problems = [leaked, breach].filter(Boolean);
  if (problems.length > 0) throw new Failure(problems.join("\n\n"));
}
