import { trimmedBodyText } from "../assertions/body";
import { anyAsciiCase } from "../assertions/text";
import { textBody } from "../http/body";
import { belowBase } from "../http/url";
import type { RestRules } from "./types";

/** Behatch, on Mink. */
export const behatch: RestRules = {
  sendStyle: { joinUrl: belowBase, followRedirects: false, cookies: true },
  lastValueWins: () => true,
  textBody: (docString) => textBody(docString, "text/plain; charset=utf-8"),
  takesLooseDocString: true,
  responseText: trimmedBodyText,
  notContainCasing: anyAsciiCase,
};
