import { bodyText, trimmedBodyText } from "../assertions/body";
import { anyAsciiCase, exactCase, type Casing, type Subject } from "../assertions/text";
import { textBody, type Body } from "../http/body";
import type { HttpResponse } from "../http/messages";
import { belowBase, relativeToBase, rootOrBelowBase, type UrlRule } from "../http/url";
import type { Settings } from "../options/settings";
import { trimAscii } from "../text/words";
import type { PreparedContent } from "./prepared-content";
import type { PreparedHeaders } from "./prepared-headers";

/** How a vocabulary sends. The `followRedirects` and `cookies` options override it. */
export interface SendingStyle {
  joinUrl: UrlRule;
  followRedirects: boolean;
  cookies: boolean;
}

export interface ImboDialect extends SendingStyle {
  setHeader(headers: PreparedHeaders, name: string, value: string): void;
  authenticate(headers: PreparedHeaders, authorization: string): void;
  method(named: string | undefined, content: PreparedContent): string;
}

export interface RestDialect extends SendingStyle {
  /** Whether a header that was set twice sends its last value alone. */
  lastValueWins(methodIsQuoted: boolean): boolean;
  body(docString: string): Body;
  /** Whether a doc string under `I send a … request to …` is the body. */
  takesLooseDocString: boolean;
  responseText(response: HttpResponse): Subject;
  notContainCasing: Casing;
}

const IMBO_STYLE: SendingStyle = {
  joinUrl: rootOrBelowBase,
  followRedirects: true,
  cookies: false,
};

export const IMBO_DIALECTS: Record<Settings["imboDialect"], ImboDialect> = {
  imbo1: {
    ...IMBO_STYLE,
    setHeader: (headers, name, value) => headers.add(name, value),
    authenticate: (headers, authorization) => headers.add("Authorization", authorization),
    method: (named, content) => (content.hasForm ? "POST" : (named ?? content.defaultMethod)),
  },
  imbo: {
    ...IMBO_STYLE,
    setHeader: (headers, name, value) => headers.set(name, value),
    authenticate: (headers, authorization) =>
      headers.authorize(authorization, { overLaterOnes: true }),
    method: (named, content) => named ?? content.defaultMethod,
  },
};

export const REST_DIALECTS: Record<Settings["restDialect"], RestDialect> = {
  webapi: {
    joinUrl: relativeToBase,
    followRedirects: true,
    cookies: false,
    lastValueWins: (methodIsQuoted) => methodIsQuoted,
    body: (docString) => textBody(trimAscii(docString)),
    takesLooseDocString: false,
    responseText: bodyText,
    notContainCasing: exactCase,
  },
  behatch: {
    joinUrl: belowBase,
    followRedirects: false,
    cookies: true,
    lastValueWins: () => true,
    body: (docString) => textBody(docString, "text/plain; charset=utf-8"),
    takesLooseDocString: true,
    responseText: trimmedBodyText,
    notContainCasing: anyAsciiCase,
  },
};
