import { lazy } from "../util/memoize";

const loadHtmlParser = lazy(() => require("htmlparser2") as typeof import("htmlparser2"));

export const collapseSpaces = (text: string): string => text.replace(/\s+/g, " ");

/**
 * What a page says: without tags, with entities decoded and each run of white space as one space.
 */
export function pageText(html: string, hiddenElements: readonly string[]): string {
  const { Parser } = loadHtmlParser();
  let text = "";
  let hiddenDepth = 0;
  new Parser({
    onopentagname: (name) => (hiddenDepth += Number(hiddenElements.includes(name))),
    onclosetag: (name) => (hiddenDepth -= Number(hiddenElements.includes(name))),
    ontext: (chunk) => (text += hiddenDepth > 0 ? "" : chunk),
  }).end(html);
  return collapseSpaces(text).trim();
}
