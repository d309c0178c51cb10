import { formBody, JSON_TYPE, multipartBody, textBody, textPart, type Body } from "../http/body";
import { withTypeOfFamily } from "../http/content-type";
import { encodeQuery, groupRepeated, indexLists, readPhpForm } from "../http/form";
import { guzzleRedirects } from "../http/redirects";
import { belowBase, replaceQuery } from "../http/url";
import { escapeLikePhp, printJson } from "../json/print";
import { behatComparing } from "./behat-comparing";
import type { CommonRules, Content } from "./types";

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
  // The type of a form replaces any that was set.
  finishRequest: (request) =>
    request.body?.type === JSON_TYPE ? withTypeOfFamily(request) : request,

  comparing: behatComparing,
  failsUnknownName: false,
  failsUnreadError: false,
  failsEmptyScenario: false,
  takesLoneQuote: true,
};
