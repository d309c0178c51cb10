import type { Casing, Subject } from "../assertions/text";
import type { Body } from "../http/body";
import type { HttpResponse } from "../http/messages";
import type { RedirectRule } from "../http/redirects";
import type { UrlRule } from "../http/url";

/** How a family of sentences sends. The `followRedirects` and `cookies` options override it. */
export interface SendingStyle {
  joinUrl: UrlRule;
  followRedirects: boolean;
  cookies: boolean;
}

/** What setting a header does to its other values, and how long it lasts. */
export type HeaderMode =
  /** For the scenario, in place of all others. */
  | "replace"
  /** For the scenario, beside the others. */
  | "add"
  /** The same, unless the sending sentence takes only the last value. */
  | "add-unless-last-wins"
  /** For the scenario, also in place of values that are set later. */
  | "override"
  /** For the scenario, unless any other value is set. */
  | "default"
  /** For one request. */
  | "next-request";

/** What is known of the next request when its method is chosen. */
export interface PreparedKinds {
  hasForm: boolean;
  hasTextParts: boolean;
}

/** The rules in which the two versions of imbo's extension differ. */
export interface ImboRules {
  /** For `I request …`. */
  requestStyle: SendingStyle;
  /** For `the … request header is`. */
  requestHeaderMode: HeaderMode;
  /** For `I am authenticating as … with password`. */
  basicAuthMode: HeaderMode;
  method(named: string | undefined, prepared: PreparedKinds): string;
}

/** The rules in which WebApiExtension and Behatch differ. */
export interface RestRules {
  /** For `I send a … request`. */
  sendStyle: SendingStyle;
  /** Whether a header that was set twice sends its last value alone. */
  lastValueWins(methodIsBare: boolean): boolean;
  /** For `with body:`. */
  textBody(docString: string): Body;
  /** Whether a doc string under `I send a … request to …` is the body. */
  takesLooseDocString: boolean;
  /** What `the response should contain` searches. */
  responseText(response: HttpResponse): Subject;
  /** For `the response should not contain`. */
  notContainCasing: Casing;
}

/** The rules that the Behat dialects share. */
export interface CommonRules {
  /** For `I go to …`. */
  browseStyle: SendingStyle;
  redirectRule: RedirectRule;
  /** Whether a response that was decoded loses its Content-Encoding. */
  hidesContentEncoding: boolean;
}

/**
 * All the rules for sending and comparing. No file outside this folder asks which dialect is on.
 */
export type Dialect = ImboRules & RestRules & CommonRules;
