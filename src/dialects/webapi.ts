import { bodyText } from "../assertions/body";
import { exactCase } from "../assertions/text";
import { textBody } from "../http/body";
import { relativeToBase } from "../http/url";
import { trimAscii } from "../text/words";
import type { RestRules } from "./types";

/** Behat's WebApiExtension, and the RestApiContext that grew from it. */
export const webapi: RestRules = {
  sendStyle: { joinUrl: relativeToBase, followRedirects: true, cookies: false },
  // WebApiExtension writes the method bare and sends every value. RestApiContext quotes it.
  lastValueWins: (methodIsBare) => !methodIsBare,
  textBody: (docString) => textBody(trimAscii(docString)),
  takesLooseDocString: false,
  responseText: bodyText,
  notContainCasing: exactCase,
};
