import type { Difference } from "../../assertions/verdict";
import { FORM_TYPE } from "../../http/body";
import { decodeForm, type Field } from "../../http/form";
import { mediaTypeOf } from "../../http/headers";
import type { HttpRequest } from "../../http/messages";
import { splitUrl } from "../../http/url";
import { tryParseJson } from "../../json/parse";
import type { Place } from "../place";
import type { Draft } from "../schema/drafts";
import { breach, checkContent, checkHeaders } from "./content";
import { checkParameter } from "./parameters";
import type { Route } from "./routing";

type FieldsByLocation = Record<string, Field[] | undefined>;

const formFields = (text: string): Field[] =>
  decodeForm(text).map(([name, value]) => [name.toString(), value.toString()]);

function fieldsOf({ url, headers, body }: HttpRequest, { pathValues }: Route): FieldsByLocation {
  const cookies = headers
    .values("cookie")
    .flatMap((line) => [...line.matchAll(/([^=;\s]+)=([^;]*)/g)]);
  const form =
    mediaTypeOf(headers) === FORM_TYPE ? formFields(body?.bytes.toString() ?? "") : undefined;
  return {
    path: [...pathValues],
    query: formFields(splitUrl(url).query?.slice(1) ?? ""),
    cookie: cookies.map(([, name = "", value = ""]) => [name, value]),
    formData: body?.parts?.map(({ name, content }) => [name, content.toString()]) ?? form,
  };
}

function carries(scheme: Place, { headers }: HttpRequest, fields: FieldsByLocation): boolean {
  const has = (location: string, name: string): boolean =>
    location === "header"
      ? headers.has(name)
      : Boolean(fields[location]?.some(([key]) => key === name));
  const type = scheme.text("type");
  if (type === "apiKey") return has(scheme.text("in") ?? "", scheme.text("name") ?? "");
  if (type !== "http" && type !== "basic")
    return type === "mutualTLS" || has("header", "authorization") || has("query", "access_token");
  return headers
    .values("authorization")
    .some((value) =>
      value.toLowerCase().startsWith(`${(scheme.text("scheme") ?? type).toLowerCase()} `),
    );
}

function checkBody(
  request: HttpRequest,
  { operation: { body } }: Route,
  draft: Draft,
  fields: Field[] | undefined,
): Difference[] {
  if (!body) return [];
  const bytes = request.body?.bytes;
  if (!bytes?.length) return body.required ? [breach("request body", "missing", body.place)] : [];
  const labels = { body: "request body", type: "request Content-Type" };
  const payload = {
    type: mediaTypeOf(request.headers),
    labels,
    fields,
    json: () => tryParseJson(bytes.toString()),
    text: () => bytes.toString(),
  };
  return checkContent(payload, body.content, draft, body.place);
}

/** Where a request breaks its operation's contract. */
export function checkRequest(request: HttpRequest, route: Route, draft: Draft): Difference[] {
  const { parameters, security, place } = route.operation;
  const fields = fieldsOf(request, route);
  const inHeaders = parameters.filter(({ location }) => location === "header");
  const others = parameters.filter(({ location }) => location !== "header");
  const isAuthorised =
    security.length === 0 ||
    security.some((schemes) => schemes.every((scheme) => carries(scheme, request, fields)));
  const wanted = (): string =>
    security.map((schemes) => schemes.map(({ key }) => key).join(" and ")).join(", or ");
  return [
    ...others.flatMap((each) =>
      checkParameter(
        each,
        fields[each.location] ?? [],
        draft,
        `request ${each.location} ${each.name}`,
      ),
    ),
    ...checkHeaders(inHeaders, request.headers, draft, "request header"),
    ...(isAuthorised
      ? []
      : [
          breach(
            "request security",
            `no credentials for ${wanted()} were sent`,
            place.at("security") ?? place,
          ),
        ]),
    ...checkBody(request, route, draft, fields.formData),
  ];
}
