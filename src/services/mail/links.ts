// Reads what a person sees of an email: the words of its HTML, and the links.
import { Parser } from "htmlparser2";

const HIDDEN = /^(?:style|script|title)$/;
/** Any other element separates words. */
const INLINE = /^(?:a|abbr|b|big|code|em|font|i|mark|s|small|span|strong|su[bp]|tt|u|wbr)$/;
const WEB_URL = /^https?:\/\//i;
const URL_IN_TEXT = /https?:\/\/[^\s<>"“”«»]+/gi;

/** Leaves out the sentence's punctuation, and a bracket that was opened before the URL. */
function trimUrl(found: string): string {
  let depth = 0;
  for (const { 0: bracket, index } of found.matchAll(/[()[\]]/g)) {
    depth += "([".includes(bracket) ? 1 : -1;
    if (depth < 0) return trimUrl(found.slice(0, index));
  }
  return found.replace(/[.,;:!?'*’。]+$/, "");
}

export function linksInText(text: string): string[] {
  return Array.from(text.matchAll(URL_IN_TEXT), ([found]) => trimUrl(found));
}

/** A link's label is no link, even if it reads as a URL. */
export function readHtml(html: string): { words: string; links: string[] } {
  const links: string[] = [];
  let words = "";
  let unlinked = "";
  let hiddenDepth = 0;
  let isInLink = false;
  const add = (text: string): void => {
    if (hiddenDepth > 0) return;
    words += text;
    unlinked += isInLink ? " " : text;
  };
  new Parser({
    onopentag(name, { href }) {
      if (!INLINE.test(name)) add("\n");
      if (HIDDEN.test(name)) hiddenDepth++;
      if (name === "a") isInLink = href !== undefined;
      // As a browser reads it.
      const url = href?.replace(/[\t\r\n]/g, "").trim() ?? "";
      if ((name === "a" || name === "area") && WEB_URL.test(url)) links.push(url);
    },
    onclosetag(name) {
      if (HIDDEN.test(name)) hiddenDepth--;
      if (name === "a") isInLink = false;
      if (!INLINE.test(name)) add("\n");
    },
    ontext: (text) => add(text.replace(/\s+/g, " ")),
  }).end(html);
  return {
    words: words.replace(/\s+/g, (space) => (space.includes("\n") ? "\n" : " ")).trim(),
    links: [...links, ...linksInText(unlinked)],
  };
}
