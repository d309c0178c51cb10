import { trimmed, type Span } from "./spans";

export const SCHEME = /^(?:Basic|Bearer|Digest|Token|JWT|Negotiate|ApiKey) +(?=\S)/i;

const COOKIE_LINE = /cookies?$/i;
const SET_COOKIE = /set[-_]?cookies?$/i;
/** `name=value`, and not Base64 with its padding. */
const STARTS_WITH_PAIR = /^[^=;\s]+=[^=]/;
/** Set-Cookie lines that were joined have a comma between them, but so has a date inside it. */
const COOKIE_SEPARATOR = /;|, (?=[^=;,\s]+=)|$/g;
const COOKIE_ATTRIBUTE =
  /^\s*(?:(?:path|domain|expires|max-age|samesite|priority)=|(?:secure|httponly|partitioned)\s*$)/i;

const URL_PASSWORD = /(\/\/[^\s/:@"<>]*:)([^\s/"<>]+)@/g;
const SCHEME_AND_TOKEN = /\b(Basic|Bearer) ([\w.~+/-]+=*)/g;

/** A placeholder or a matcher function stands for the secret and is none. */
export const isStandIn = (value: string): boolean =>
  /^(?:\{\{.*|@\w+\(.*\)|<re>.*<\/re>|\*\*\*|)$/s.test(value);

export const isCookieLine = (name: string): boolean => COOKIE_LINE.test(name);

/** Too long and too odd for a word of a sentence. */
export const looksLikeToken = (word: string): boolean => word.length >= 8 && /\d/.test(word);

function* cookieValues(line: string, hasAttributes: boolean): Generator<Span> {
  let start = 0;
  for (const { 0: separator, index: end } of line.matchAll(COOKIE_SEPARATOR)) {
    const pair = line.slice(start, end);
    if (!(hasAttributes && COOKIE_ATTRIBUTE.test(pair)))
      yield trimmed(line, start + pair.indexOf("=") + 1, end);
    start = end + separator.length;
  }
}

/** What is secret in a value: not a scheme such as `Bearer`, nor a cookie's name and attributes. */
export function secretPartsOf(name: string, value: string): Span[] {
  if (isCookieLine(name) && STARTS_WITH_PAIR.test(value))
    return [...cookieValues(value, SET_COOKIE.test(name))].filter(({ start, end }) => start < end);
  return [{ start: SCHEME.exec(value)?.[0].length ?? 0, end: value.length }];
}

/** The secrets in a value, in the forms in which they may turn up elsewhere. */
export function secretsOf(name: string, value: string): string[] {
  // Such a string is part of a line that a step looks for: a cookie's name, or an attribute.
  if (SET_COOKIE.test(name) && !STARTS_WITH_PAIR.test(value)) return [];
  const parts = secretPartsOf(name, value).map(({ start, end }) => value.slice(start, end));
  const [credentials = ""] = parts;
  if (isStandIn(credentials)) return parts;
  if (/^Basic /i.test(value)) return [credentials, basicPassword(credentials) ?? ""];
  // Under a scheme that is not known, the last word may be echoed alone.
  if (/authorization/i.test(name))
    return [credentials, credentials.slice(credentials.lastIndexOf(" ") + 1)];
  return parts;
}

function basicPassword(token: string): string | undefined {
  return /^[^\0-\x1f\uFFFD:]*:(.*)/s.exec(Buffer.from(token, "base64").toString())?.[1];
}

export function* urlPasswords(text: string): Generator<Span> {
  if (!text.includes("@")) return;
  for (const { 1: before = "", 2: password = "", index } of text.matchAll(URL_PASSWORD))
    yield { start: index + before.length, end: index + before.length + password.length };
}

/** Credentials that their scheme gives away, with no name beside them. */
export function* tokensAfterSchemes(text: string): Generator<Span> {
  for (const { 0: whole, 1: scheme, 2: token = "", index } of text.matchAll(SCHEME_AND_TOKEN)) {
    const isSecret =
      scheme === "Basic"
        ? token.length >= 4 && basicPassword(token) !== undefined
        : looksLikeToken(token);
    if (isSecret) yield { start: index + whole.length - token.length, end: index + whole.length };
  }
}
