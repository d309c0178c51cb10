import { bodyText } from "../assertions/body";
import { STRICT_SUPERSET_RULES } from "../assertions/compare/contains-rules";
import { equalByValue } from "../assertions/compare/equal";
import { STRICT } from "../assertions/compare/strict-contains";
import { containsIn, equalsIn, supersetBy } from "../assertions/compare/vocabulary";
import { EXACT_VALUES } from "../assertions/exact";
import { exactCase } from "../assertions/text";
import { EVERY_DRAFT } from "../contracts/schema/drafts";
import { Failure } from "../errors/failure";
import { formBody, jsonBody, multipartBody, textBody, type Body } from "../http/body";
import { inDeclaredCharset, withTypeOfFamily } from "../http/content-type";
import { decodeForm, encodeQuery, indexLists, type Field } from "../http/form";
import type { HttpRequest } from "../http/messages";
import { fetchRedirects } from "../http/redirects";
import { appendQuery, belowBase } from "../http/url";
import { printJson } from "../json/print";
import { quote } from "../text/words";
import type { ComparisonRules, Content, Dialect, SendingStyle } from "./types";

const style: SendingStyle = { joinUrl: belowBase, followRedirects: false, cookies: true };

function method(named: string | undefined, { body, form, parts }: Content): string {
  if (named !== undefined) return named;
  if (!body && form.length === 0 && parts.length === 0) return "GET";
  throw new Failure(
    "This sentence sends a GET, but a body, form or file is prepared for the next request. " +
      'Name the method, as in: I send a POST request to "…"',
  );
}

function bodyOf({ body, form, parts, inOrder }: Content): Body | undefined {
  if (parts.length > 0) return multipartBody(inOrder);
  return form.length > 0 ? formBody(form) : body;
}

function urlWith(url: string, { query }: Content): string {
  return appendQuery(url, encodeQuery(indexLists(query, () => "")));
}

function valuesBody(pairs: Field[]): Body {
  const values = new Map<string, string>();
  for (const [name, value] of pairs) {
    if (values.has(name))
      throw new Failure(`The table has the key ${quote(name)} twice, and a JSON object cannot.`);
    values.set(name, value);
  }
  return jsonBody(printJson(values));
}

function finishRequest(request: HttpRequest): HttpRequest {
  if (!request.body) return { ...request, headers: request.headers.without("content-type") };
  return inDeclaredCharset(withTypeOfFamily(request));
}

const contains = containsIn(STRICT);

const comparing: ComparisonRules = {
  values: EXACT_VALUES,
  casing: exactCase,
  asciiCasing: exactCase,
  trimsBody: false,
  unescapesQuotes: false,
  hiddenElements: ["script", "style", "template"],
  needsSubject: true,
  negatesEveryValue: true,
  countedXmlChildren: "*",
  sameDocument: equalByValue,
  bodyContains: contains,
  bodyContainsJson: contains,
  shouldContainJson: contains,
  isSuperset: supersetBy(STRICT_SUPERSET_RULES),
  toContainJson: contains,
  toHaveJsonNode: equalsIn(STRICT, equalByValue),
  schemaDraft: EVERY_DRAFT,
};

/** For new suites: a request is what its own steps say, and a check means what it says. */
export const strict: Dialect = {
  requestStyle: style,
  sendStyle: style,
  browseStyle: style,
  method,
  redirectRule: fetchRedirects,
  locationIsLink: true,
  hidesContentEncoding: false,

  requestHeaderMode: "replace",
  setHeaderMode: "replace",
  addHeaderMode: "replace",
  clientHeaderMode: "replace",
  basicAuthMode: "replace",
  grantMode: "replace",
  lastValueWins: () => false,

  keepsContent: false,
  encodeContent: (url, content) => ({ url: urlWith(url, content), body: bodyOf(content) }),
  textBody: (docString) => textBody(docString),
  takesLooseDocString: false,
  jsonBody,
  graphqlAccept: "application/graphql-response+json, application/json",
  valuesBody,
  readForm: decodeForm,
  rowsToSend: (rows) => rows,
  partsToSend: (parts) => parts,
  finishRequest,

  comparing,
  responseText: bodyText,
  notContainCasing: exactCase,
  failsUnknownName: true,
  failsUnreadError: true,
  failsEmptyScenario: true,
  helperTagNeedsCall: false,
  takesLoneQuote: false,
};
