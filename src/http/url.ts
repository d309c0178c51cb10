import { Failure } from "../errors/failure";
import { quote } from "../text/words";

/** How a URL written in a step is joined to the base URI. */
export type UrlRule = (baseUri: string, written: string) => string;

// The WHATWG URL parser would encode ' in a query, turn \ into /, and resolve %2E. This is RFC
// 3986.
const PARTS = /^(?:([a-z][a-z0-9+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(\?[^#]*)?/i;
const ILLEGAL = /(?:[^\w\-.~!$&'()*+,;=:@/?%]|%(?![0-9a-fA-F]{2}))+/g;
const HTTP_URL = /^https?:\/\//i;

export function percentEncode(text: string | Buffer): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

/** Keeps only letters, digits and `-._~`. */
export function encodeComponent(text: string): string {
  return text.replace(/[^\w.~-]+/g, percentEncode);
}

/** Encodes only what a URL cannot hold. Valid escapes stay. */
export function encodeIllegal(text: string): string {
  return text.replace(ILLEGAL, percentEncode);
}

/** Bytes, since an escape need not be UTF-8. A malformed escape stays as it is. */
export function percentDecode(text: string): Buffer {
  const bytes = Buffer.from(text).toString("latin1");
  return Buffer.from(
    bytes.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    "latin1",
  );
}

interface UrlParts {
  scheme?: string;
  authority?: string;
  path: string;
  /** With its question mark. */
  query?: string;
}

export function splitUrl(url: string): UrlParts {
  const [, scheme, authority, path = "", query] = PARTS.exec(url) ?? [];
  return { scheme, authority, path, query };
}

function removeDotSegments(path: string): string {
  const kept: string[] = [];
  const segments = path.split("/").slice(1);
  for (const segment of segments) {
    if (segment === "..") kept.pop();
    else if (segment !== ".") kept.push(segment);
  }
  if (/^\.\.?$/.test(segments.at(-1) ?? "")) kept.push("");
  return `/${kept.join("/")}`;
}

function mergeParts(base: UrlParts, reference: UrlParts): UrlParts {
  const { scheme, authority, path, query } = reference;
  if (scheme !== undefined) return reference;
  if (authority !== undefined) return { ...reference, scheme: base.scheme };
  if (path === "") return { ...base, query: query ?? base.query };
  const folder = base.path.slice(0, base.path.lastIndexOf("/") + 1) || "/";
  return { ...base, path: path.startsWith("/") ? path : folder + path, query };
}

/** Resolves a reference and drops its fragment. */
export function resolveUrl(baseUrl: string, reference: string): string {
  const {
    scheme = "",
    authority = "",
    path,
    query = "",
  } = mergeParts(splitUrl(baseUrl), splitUrl(reference));
  const origin = `${scheme.toLowerCase()}://${authority}`;
  if (!HTTP_URL.test(origin) || !URL.canParse(origin) || origin.includes("\\"))
    throw new Failure(`${quote(reference)} is not an http or https URL.`);
  return origin + encodeIllegal(removeDotSegments(path) + query);
}

const asFolder = (baseUri: string): string => `${baseUri.replace(/\/+$/, "")}/`;
const withoutLeadingSlashes = (written: string): string => written.replace(/^\/+/, "");

/** The base path is always kept. */
export const belowBase: UrlRule = (baseUri, written) =>
  resolveUrl(
    asFolder(baseUri),
    HTTP_URL.test(written) ? written : `./${withoutLeadingSlashes(written)}`,
  );

/** The same, but anything with a scheme is absolute. */
export const relativeToBase: UrlRule = (baseUri, written) =>
  splitUrl(written).scheme ? resolveUrl(baseUri, written) : belowBase(baseUri, written);

/** A leading slash starts at the root of the host. */
export const rootOrBelowBase: UrlRule = (baseUri, written) =>
  written.startsWith("/") ? resolveUrl(baseUri, `/.${written}`) : belowBase(baseUri, written);

export function replaceQuery(url: string, query: string): string {
  return `${url.split("?")[0]}?${query}`;
}

export function appendQuery(url: string, query: string): string {
  if (query === "" || url.endsWith("?")) return url + query;
  return url + (url.includes("?") ? "&" : "?") + query;
}

export const originOf = (url: string): string => new URL(url).origin;
