// Reads the body of a call to a mock: as text, as JSON or as a form.
import { tryJsonOf } from "../../assertions/body";
import type { MatcherFunctions } from "../../assertions/compare/matcher-functions";
import { strictDifferences } from "../../assertions/compare/strict-contains";
import { listDifferences } from "../../assertions/verdict";
import { Failure } from "../../errors/failure";
import { FORM_TYPE } from "../../http/body";
import { decodeForm, groupRepeated, type Field } from "../../http/form";
import { mediaTypeOf } from "../../http/headers";
import { HttpResponse, textOf, type HttpRequest } from "../../http/messages";
import { partsOf } from "../../http/multipart";
import { printJson } from "../../json/print";
import { isNumber, isObject, type Json } from "../../json/value";
import { memoize } from "../../util/memoize";

const messages = new WeakMap<HttpRequest, HttpResponse>();

/** A call's body is read as a response's is: by its charset, and as strict JSON. */
export function messageOfCall(request: HttpRequest): HttpResponse {
  const { headers, body } = request;
  const received = { status: 0, statusText: "", durationMs: NaN, headers, request };
  return memoize(
    messages,
    request,
    () => new HttpResponse({ ...received, bytes: body?.bytes ?? Buffer.alloc(0) }),
  );
}

export const jsonOfCall = (request: HttpRequest): Json | Failure =>
  tryJsonOf(messageOfCall(request));

/** The fields of a URL-encoded or multipart form. Undefined if the call is typed as neither. */
export function formOfCall(request: HttpRequest): Field[] | undefined {
  const { headers } = request;
  if (mediaTypeOf(headers) !== FORM_TYPE) return partsOf(request);
  return decodeForm(messageOfCall(request).text).map(([name, value]) => [
    textOf(name, headers),
    textOf(value, headers),
  ]);
}

/** A form has no types, so its `5` is both the number and the string. */
function asText(expected: Json): Json {
  if (Array.isArray(expected)) return expected.map(asText);
  if (isObject(expected)) return new Map(Array.from(expected, ([key, v]) => [key, asText(v)]));
  return isNumber(expected) || typeof expected === "boolean" ? printJson(expected) : expected;
}

/** A field is a list if it is repeated, or if a list is expected. */
function formAsJson(form: Field[], expected: Json): Json {
  const wantsList = (name: string): boolean =>
    isObject(expected) && Array.isArray(expected.get(name));
  return new Map(
    groupRepeated(form).map(([name, value]) => [name, wantsList(name) ? [value].flat() : value]),
  );
}

const describe = (...args: Parameters<typeof strictDifferences>): string | undefined => {
  const differences = strictDifferences(...args);
  return differences.length === 0 ? undefined : listDifferences(differences);
};

/** What the call's JSON lacks of `expected`, by the strict rule. Undefined if it has it all. */
export function missingInJson(
  request: HttpRequest,
  expected: Json,
  matchers: MatcherFunctions,
): string | undefined {
  const json = jsonOfCall(request);
  if (json instanceof Failure) return `Its body is not JSON: ${json.message}.`;
  return describe(expected, json, matchers);
}

/** The same for a body that is JSON or a form. */
export const missingInBody: typeof missingInJson = (request, expected, matchers) => {
  const form = jsonOfCall(request) instanceof Failure ? formOfCall(request) : undefined;
  if (!form) return missingInJson(request, expected, matchers);
  return describe(asText(expected), formAsJson(form, expected), matchers);
};
