import type { Comparison } from "../assertions/compare/findings";
import type { JsonCheck } from "../assertions/compare/vocabulary";
import type { Casing, Subject } from "../assertions/text";
import type { ValueRules } from "../assertions/value-rules";
import type { Draft } from "../contracts/schema/drafts";
import type { Body, Part } from "../http/body";
import type { Field, RawField } from "../http/form";
import type { HttpRequest, HttpResponse } from "../http/messages";
import type { RedirectRule } from "../http/redirects";
import type { UrlRule } from "../http/url";

/** How a family of steps sends. The `followRedirects` and `cookies` options override it. */
export interface SendingStyle {
  joinUrl: UrlRule;
  followRedirects: boolean;
  cookies: boolean;
}

/** What setting a header does to its other values, and how long it lasts. */
export type HeaderMode =
  /** For the scenario, in place of all others. */
  | "replace"
  /** For the scenario, beside the others, as the step says. */
  | "append"
  /** The same, by a step that reads as if it replaced them. */
  | "add"
  /** The same, unless the sending step takes only the last value. */
  | "add-unless-last-wins"
  /** For the scenario, also in place of values that are set later. */
  | "override"
  /** For the scenario, unless any other value is set. */
  | "default"
  /** For one request. */
  | "next-request";

/** What steps have prepared for the next request. */
export interface Content {
  body?: Body;
  form: Field[];
  parts: Part[];
  /** The parts and the form's fields together, as they were written. */
  inOrder: Part[];
  query: Field<string | string[]>[];
}

/** The rules in which the two versions of imbo's extension differ. */
export interface ImboRules {
  /** For `I request …`. */
  requestStyle: SendingStyle;
  /** For `the … request header is`. */
  requestHeaderMode: HeaderMode;
  /** For `I am authenticating as … with password`. */
  basicAuthMode: HeaderMode;
  method(named: string | undefined, content: Content): string;
}

/** The rules in which WebApiExtension and Behatch differ. */
export interface RestRules {
  /** For `I send a … request`. */
  sendStyle: SendingStyle;
  /** Whether a header that was set twice sends its last value alone. */
  lastValueWins(methodIsBare: boolean): boolean;
  /** For `with body:`. */
  textBody(docString: string): Body;
  /** Whether a doc string under `I send a … request to …` is the body. Otherwise it fails. */
  takesLooseDocString: boolean;
  /** What `the response should contain` searches. */
  responseText(response: HttpResponse): Subject;
  /** For `the response should not contain`. */
  notContainCasing: Casing;
}

/** How the checking steps and the matchers compare. */
export interface ComparisonRules {
  values: ValueRules;
  /** For `should contain` on a node, a header or an element, and for `I should see`. */
  casing: Casing;
  /** For `the response should contain` and `the header … should be equal to`. */
  asciiCasing: Casing;
  /** Whether `should be equal to`, `should be empty` and `should be in XML` trim the body. */
  trimsBody: boolean;
  /** Whether `\"` stands for a quote in the doc string of `the response should be equal to`. */
  unescapesQuotes: boolean;
  /** The elements of a page whose text `I should see` does not see. */
  hiddenElements: readonly string[];
  /** Whether a missing header, DTD or element fails a check of what it holds. */
  needsSubject: boolean;
  /** Whether a negative check needs a header or an XPath match, and looks at each that there is. */
  negatesEveryValue: boolean;
  /** An XPath for the children that `the XML element … should have N elements` counts. */
  countedXmlChildren: string;
  /** For `the JSON should be equal to:`. */
  sameDocument: Comparison;
  /** For `the response body contains:`. */
  bodyContains: JsonCheck;
  /** For `the response body contains JSON:` and its opposite. */
  bodyContainsJson: JsonCheck;
  /** For `the response should contain json:`. */
  shouldContainJson: JsonCheck;
  /** For `the JSON should be a superset of:`. */
  isSuperset: JsonCheck;
  toContainJson: JsonCheck;
  toHaveJsonNode: JsonCheck;
  /** How a schema without `$schema` is read. */
  schemaDraft: Draft;
}

/** The rules that the Behat dialects share. */
export interface CommonRules {
  /** For `I go to …`. */
  browseStyle: SendingStyle;
  redirectRule: RedirectRule;
  /** Whether Location is resolved against its response. Otherwise it is read as a step's URL is. */
  locationIsLink: boolean;
  /** Whether a response that was decoded loses its Content-Encoding. */
  hidesContentEncoding: boolean;

  /** For `I set header`. */
  setHeaderMode: HeaderMode;
  /** For `I add … header equal to`. */
  addHeaderMode: HeaderMode;
  /** For `when consuming the endpoint I use the …`. */
  clientHeaderMode: HeaderMode;
  /** For the token of a password grant. */
  grantMode: HeaderMode;

  /**
   * Whether prepared content is state of `I request`, which sends it and the type that it implies
   * again each time. Otherwise it belongs to the next request, whichever step sends that, and
   * a second body or content that is never sent is an error.
   */
  keepsContent: boolean;
  /** The URL and the body that send the content. */
  encodeContent(url: string, content: Content): Pick<HttpRequest, "url" | "body">;
  /** For steps that make JSON of their own accord, such as GraphQL's. */
  jsonBody(json: string): Body;
  /** What a GraphQL request asks for, unless Accept is set. */
  graphqlAccept?: string;
  /** For `with values:`. */
  valuesBody(pairs: Field[]): Body;
  /** For `with form data:`. */
  readForm(text: string): RawField[];
  /** The rows of a sending step's table that are sent, where a name is repeated. */
  rowsToSend<Row extends readonly [string, ...unknown[]]>(rows: Row[]): Row[];
  /** The order in which the fields and files of a sending step's table are sent. */
  partsToSend(parts: Part[]): Part[];
  /** Settles the Content-Type and the encoding. */
  finishRequest(request: HttpRequest): HttpRequest;

  comparing: ComparisonRules;
  /** Whether an unknown name in a template fails also in a scenario without variables. */
  failsUnknownName: boolean;
  /** Whether a 4xx or 5xx response that no step reads fails the scenario. */
  failsUnreadError: boolean;
  failsEmptyScenario: boolean;
  /** Whether `@helper` is an ordinary tag in a project that calls no helper. */
  helperTagNeedsCall: boolean;
  /** Whether a placeholder takes a bare word with a quote on one side only. */
  takesLoneQuote: boolean;
}

/**
 * All the rules for sending and comparing. No file outside this folder asks which dialect is on.
 */
export type Dialect = ImboRules & RestRules & CommonRules;
