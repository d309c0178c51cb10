import { BODY, tryJsonOf } from "../assertions/body";
import { exposesKeys } from "../assertions/exposed-keys";
import type { Verdict } from "../assertions/verdict";
import { Failure } from "../errors/failure";
import { mediaTypeOf } from "../http/headers";
import type { HttpResponse } from "../http/messages";
import { tryParseJson } from "../json/parse";
import type { Suite } from "./suite";

/**
 * Checks a response against an OpenAPI document. The configured document's checks count towards
 * coverage.
 */
export function keepsContract(
  response: HttpResponse,
  file: string,
  suite: Suite,
  knowsRequest = true,
): Verdict {
  const { checkContract } =
    require("../contracts/openapi/check") as typeof import("../contracts/openapi/check");
  const { readContract } =
    require("../contracts/openapi/read") as typeof import("../contracts/openapi/read");
  const { baseUri, openapi } = suite.settings;
  const { verdict, exercised } = checkContract(readContract(file), response, {
    baseUri,
    knowsRequest,
  });
  if (exercised && file === openapi?.path) suite.noteExercised(exercised);
  return verdict;
}

function contractBreach(response: HttpResponse, suite: Suite): string | undefined {
  const { openapi, baseUri } = suite.settings;
  if (!openapi) return undefined;
  const { readContract } =
    require("../contracts/openapi/read") as typeof import("../contracts/openapi/read");
  const { isContractOrigin } =
    require("../contracts/openapi/routing") as typeof import("../contracts/openapi/routing");
  if (!isContractOrigin(readContract(openapi.path), response.request.url, baseUri))
    return undefined;
  const verdict = keepsContract(response, openapi.path, suite);
  return verdict.holds ? undefined : verdict.explain();
}

function leak(response: HttpResponse, keys: string[]): string | undefined {
  if (keys.length === 0) return undefined;
  const strict = tryJsonOf(response);
  // Clients read JSON behind a byte-order mark or with a stray byte, so it leaks all the same.
  const json =
    strict instanceof Failure ? tryParseJson(response.text.replace(/^\uFEFF/, "")) : strict;
  if (json instanceof Failure) {
    const written = mediaTypeOf(response.headers).includes("json")
      ? keys.filter((key) => response.text.includes(`${JSON.stringify(key)}:`))
      : [];
    return written.length > 0
      ? `The "forbiddenKeys" option forbids ${written.join(", ")}, which stands in the malformed JSON of ${BODY}.`
      : undefined;
  }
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
  const problems = [
    leaked,
    tags.includes("@no-contract") ? undefined : contractBreach(response, suite),
  ].filter(Boolean);
  if (problems.length > 0) throw new Failure(problems.join("\n\n"));
}
