import { lazy } from "../util/memoize";

const loadHtmlParser = lazy(() => require("htmlparser2") as typeof import("htmlparser2"));

/**
 * What a page says: without tags, with entities decoded and each run of white space as one space.
 */
export function pageText(html: string): string {
  const { Parser } = loadHtmlParser();
  let text = "";
  new Parser({ ontext: (chunk) => (text += chunk) }).end(html);
  return text.replace(/\s+/g, " ").trim();
}
