import { FORM_TYPE } from "../../http/body";
import type { Field } from "../../http/form";
import { mediaTypeOf } from "../../http/headers";
import type { HttpRequest } from "../../http/messages";
import { partsOf } from "../../http/multipart";
import { percentDecode } from "../../http/url";
import { tryParseJson } from "../../json/parse";
import type { Place } from "../place";
import type { Draft } from "../schema/drafts";
import { checkContent, type Payload } from "./content";
import { violation, ofKind, unchecked, type Finding } from "./findings";
import { parseMediaType } from "./media-types";
import type { DocumentedRequest, Parameter } from "./model";
import { checkHeaders, checkParameter } from "./parameters";
import type { Route } from "./routing";
import { checkCredentials, cookiesOf, credentialNames, queryOf } from "./security";
import { formFields } from "./text-values";

const textOf = ({ body }: HttpRequest): string => body?.text ?? body?.bytes.toString() ?? "";

function fieldsFor({ location, style }: Parameter, request: HttpRequest, route: Route): Field[] {
  if (location === "path") return [...route.pathValues];
  if (location === "query") return formFields(queryOf(request));
  if (location === "formData") {
    const isForm = mediaTypeOf(request.headers) === FORM_TYPE;
    return isForm ? formFields(textOf(request)) : (partsOf(request) ?? []);
  }
  // Only the `cookie` style is not percent-encoded.
  if (style === "cookie") return cookiesOf(request);
  return cookiesOf(request).map(([name, value]) => [name, percentDecode(value).toString()]);
}

function payloadOf(text: string, contentType: string, label: string): Payload {
  return {
    contentType,
    labels: { body: label, type: "request Content-Type" },
    isEmpty: text === "",
    json: () => tryParseJson(text),
    text: () => text,
  };
}

/** OpenAPI 3.2's parameter for the whole query, which is read like a body. */
function checkQueryString(parameter: Parameter, request: HttpRequest, draft: Draft): Finding[] {
  const { content, required, place } = parameter;
  const [query, label] = [queryOf(request), "request query"];
  if (query === "") return required ? [violation(label, "missing", place)] : [];
  if (!content) return [];
  const isForm = parseMediaType(content.range).essence === FORM_TYPE;
  const text = isForm ? query : percentDecode(query).toString();
  return checkContent(payloadOf(text, content.range, label), [content], draft, place);
}

function checkParameters(request: HttpRequest, route: Route, document: Place, draft: Draft) {
  const { parameters } = route.operation.request();
  return parameters.flatMap((parameter): Finding[] => {
    const { name, location } = parameter;
    if (location === "header")
      return checkHeaders([parameter], request.headers, draft, "request header");
    if (location === "querystring") return checkQueryString(parameter, request, draft);
    // Generators list path parameters that the template lacks, and no request could have them.
    if (location === "path" && !route.pathValues.has(name)) return [];
    const neighbours = parameters.filter((other) => other.location === location);
    const sent = {
      fields: fieldsFor(parameter, request, route),
      taken: [...neighbours.map((other) => other.name), ...credentialNames(document, location)],
    };
    return checkParameter(parameter, sent, draft, `request ${location} ${name}`);
  });
}

function checkBody(request: HttpRequest, { body }: DocumentedRequest, draft: Draft): Finding[] {
  if (!body) return [];
  const { headers } = request;
  if (!request.body?.bytes.length)
    return body.required ? [violation("request body", "missing", body.place)] : [];
  if (body.content.length === 0) return [unchecked("the request has no documented media type")];
  const payload = {
    ...payloadOf(textOf(request), headers.get("content-type") ?? "", "request body"),
    parts: partsOf(request),
    unavailable: headers.has("content-encoding") ? "the request is compressed" : undefined,
  };
  return checkContent(payload, body.content, draft, body.place);
}

/** Where a request breaks its operation's contract. */
export function checkRequest(
  request: HttpRequest,
  route: Route,
  document: Place,
  draft: Draft,
): Finding[] {
  return [
    ...checkParameters(request, route, document, draft),
    ...checkCredentials(request, route.operation, document),
    ...checkBody(request, route.operation.request(), draft),
  ].map((finding) => ofKind("request", finding));
}
