import {
  BOTH_IMBOS,
  containsAsImbo1,
  containsAsImbo6,
  containsAsWebApi,
} from "../assertions/compare/behat-contains";
import { SUPERSET_RULES } from "../assertions/compare/contains-rules";
import { sameDocument, strictlyEqual } from "../assertions/compare/equal";
import { containsIn, equalsIn, supersetBy } from "../assertions/compare/vocabulary";
import { PHP_VALUES } from "../assertions/loose";
import { anyAsciiCase, anyCase } from "../assertions/text";
import { BEHATCH_DRAFT } from "../contracts/schema/drafts";
import { formBody, JSON_TYPE, multipartBody, textBody, textPart, type Body } from "../http/body";
import { withTypeOfFamily } from "../http/content-type";
import { encodeQuery, groupRepeated, indexLists, readPhpForm } from "../http/form";
import { guzzleRedirects } from "../http/redirects";
import { belowBase, replaceQuery } from "../http/url";
import { escapeLikePhp, printJson } from "../json/print";
import type { CommonRules, ComparisonRules, Content } from "./types";

/** The parts or else the form replace the body. A repeated name becomes a PHP list. */
function bodyOf({ body, form, parts }: Content): Body | undefined {
  const fields = groupRepeated(form);
  if (parts.length > 0)
    return multipartBody([...parts, ...indexLists(fields, () => "[]").map(textPart)]);
  return form.length > 0 ? formBody(indexLists(fields)) : body;
}

/** A prepared query replaces the URL's own, and the last value of a name wins. */
function urlWith(url: string, { query }: Content): string {
  return query.length > 0 ? replaceQuery(url, encodeQuery(indexLists(new Map(query)))) : url;
}

/** The legacy behaviour that the verdicts of Behat suites depend on. */
const comparing: ComparisonRules = {
  values: PHP_VALUES,
  casing: anyCase,
  asciiCasing: anyAsciiCase,
  trimsBody: true,
  unescapesQuotes: true,
  hiddenElements: [],
  needsSubject: false,
  negatesEveryValue: false,
  countedXmlChildren: "node()[@* or normalize-space()]",
  sameDocument,
  bodyContains: containsAsImbo1,
  bodyContainsJson: containsAsImbo6,
  shouldContainJson: containsAsWebApi,
  isSuperset: supersetBy(SUPERSET_RULES),
  toContainJson: containsIn(BOTH_IMBOS),
  toHaveJsonNode: equalsIn(BOTH_IMBOS, strictlyEqual),
  schemaDraft: BEHATCH_DRAFT,
};

/** What holds in every Behat dialect. */
export const behat: CommonRules = {
  browseStyle: { joinUrl: belowBase, followRedirects: true, cookies: true },
  redirectRule: guzzleRedirects,
  locationIsLink: false,
  hidesContentEncoding: true,

  setHeaderMode: "add-unless-last-wins",
  addHeaderMode: "next-request",
  clientHeaderMode: "default",
  grantMode: "add",

  keepsContent: true,
  encodeContent: (url, content) => ({ url: urlWith(url, content), body: bodyOf(content) }),
  jsonBody: (json) => textBody(json, JSON_TYPE),
  valuesBody: (pairs) => textBody(escapeLikePhp(printJson(new Map(pairs)))),
  readForm: readPhpForm,
  rowsToSend: (rows) => [...new Map(rows.map((row) => [row[0], row])).values()],
  partsToSend: (parts) => [
    ...parts.filter(({ file }) => !file),
    ...parts.filter(({ file }) => file),
  ],
  // The type of a form replaces any that was set.
  finishRequest: (request) =>
    request.body?.type === JSON_TYPE ? withTypeOfFamily(request) : request,

  comparing,
  failsUnknownName: false,
  failsUnreadError: false,
  failsEmptyScenario: false,
  helperTagNeedsCall: true,
  takesLoneQuote: true,
};
