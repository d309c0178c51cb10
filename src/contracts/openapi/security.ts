import type { Field } from "../../http/form";
import type { HttpRequest } from "../../http/messages";
import { percentDecode, splitUrl } from "../../http/url";
import type { Place } from "../place";
import { violation, type Finding } from "./findings";
import type { Operation } from "./model";
import { asObject, attempt, membersOf } from "./shapes";
import { formFields, splitPair } from "./text-values";

/** Where a request can carry a credential. */
interface Slot {
  location: string;
  name: string;
}

const TOKEN_SLOTS: Slot[] = [
  { location: "header", name: "authorization" },
  { location: "query", name: "access_token" },
];

const schemesIn = (document: Place): Place | undefined =>
  document.at("securityDefinitions") ?? document.at("components")?.at("securitySchemes");

export function schemeOf(requirement: Place, document: Place): Place {
  const scheme = membersOf(schemesIn(document)).find(({ key }) => key === requirement.key);
  return asObject(scheme ?? requirement.fail("there is no security scheme of this name"));
}

function slotsOf(scheme: Place): Slot[] {
  if (scheme.text("type") !== "apiKey") return TOKEN_SLOTS;
  return [{ location: scheme.text("in") ?? "", name: scheme.text("name") ?? "" }];
}

/** The names that credentials may have in one location, under any scheme of the document. */
export function credentialNames(document: Place, location: string): string[] {
  const written = attempt(() => membersOf(schemesIn(document))) ?? [];
  const schemes = written.flatMap((place) => attempt(() => asObject(place)) ?? []);
  const slots = [...TOKEN_SLOTS, ...schemes.flatMap(slotsOf)];
  return slots.filter((slot) => slot.location === location).map(({ name }) => name);
}

export const queryOf = ({ url }: HttpRequest): string => splitUrl(url).query?.slice(1) ?? "";

export function cookiesOf({ headers }: HttpRequest): Field[] {
  const pairs = headers.values("cookie").flatMap((line) => line.split(";"));
  return pairs.filter((pair) => pair.includes("=")).map((pair) => splitPair(pair.trim()));
}

function fills(request: HttpRequest, { location, name }: Slot): boolean {
  if (location === "header") return request.headers.has(name);
  const fields = location === "cookie" ? cookiesOf(request) : formFields(queryOf(request));
  return fields.some(([key]) => key === name);
}

function carries(request: HttpRequest, scheme: Place): boolean {
  const type = scheme.text("type");
  if (type === "mutualTLS") return true;
  if (type !== "http" && type !== "basic")
    return slotsOf(scheme).some((slot) => fills(request, slot));
  const prefix = `${scheme.text("scheme") ?? type} `.toLowerCase();
  return request.headers
    .values("authorization")
    .some((value) => value.toLowerCase().startsWith(prefix));
}

/** An empty set among the alternatives makes credentials optional. */
export function isSecured(operation: Operation): boolean {
  const { security } = operation.request();
  return security.length > 0 && security.every((set) => set.length > 0);
}

export function describeSecurity(operation: Operation): string {
  const sets = operation.request().security;
  return sets.map((set) => set.map(({ key }) => key).join(" and ")).join(", or ");
}

export function checkCredentials(
  request: HttpRequest,
  operation: Operation,
  document: Place,
): Finding[] {
  if (!isSecured(operation)) return [];
  const isMet = (set: Place[]): boolean =>
    set.every((requirement) => carries(request, schemeOf(requirement, document)));
  const { security } = operation.request();
  // A flaw in one alternative matters only if no other is met.
  if (security.some((set) => attempt(() => isMet(set))) || security.some(isMet)) return [];
  const place = operation.place();
  const message = `no credentials for ${describeSecurity(operation)} were sent`;
  return [violation("request security", message, place.at("security") ?? place)];
}

function withoutQueryFields(url: string, names: string[]): string {
  const [address = "", query = ""] = url.split(/\?(.*)/s);
  const nameOf = (pair: string): string => percentDecode(splitPair(pair)[0]).toString();
  const kept = query.split("&").filter((pair) => pair !== "" && !names.includes(nameOf(pair)));
  return kept.length > 0 ? `${address}?${kept.join("&")}` : address;
}

/** The request without what any scheme would take, and with no cookie that is not a parameter. */
export function withoutCredentials(
  request: HttpRequest,
  operation: Operation,
  document: Place,
): HttpRequest {
  const names = (location: string): string[] => credentialNames(document, location);
  const isParameter = (cookie: string): boolean =>
    operation
      .request()
      .parameters.some(({ name, location }) => location === "cookie" && name === cookie);
  const cookies = cookiesOf(request)
    .filter(([name]) => isParameter(name) && !names("cookie").includes(name))
    .map((pair) => pair.join("="));
  const headers = request.headers.without("cookie", ...names("header"));
  return {
    ...request,
    url: withoutQueryFields(request.url, names("query")),
    headers: cookies.length > 0 ? headers.adding("Cookie", cookies.join("; ")) : headers,
  };
}
