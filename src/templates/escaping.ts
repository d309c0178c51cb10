import { checkHeaderValue } from "../http/headers";
import { encodeComponent, percentEncode } from "../http/url";
import { printJson } from "../json/print";
import { textOf, type Value } from "./expression";

/** What a text is for. Without a role, its first character decides. */
export type Role = "url" | "header" | "form";

/** Writes values so that they stay values at their place in one text. */
export interface Escaper {
  escape(value: Value): string;
  /** Sees everything that is written, in order. */
  advance?(written: string): void;
}

const XML_ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

function encodeSegment(value: Value): string {
  const text = textOf(value);
  // As a path segment, these would climb the path.
  return /^\.\.?$/.test(text) ? percentEncode(text) : encodeComponent(text);
}

function urlEscaper(): Escaper {
  let atStart = true;
  return {
    escape: (value) => (atStart ? textOf(value) : encodeSegment(value)),
    advance: () => (atStart = false),
  };
}

function jsonEscaper(): Escaper {
  let inString = false;
  let afterBackslash = false;
  return {
    escape(value) {
      if (inString) return JSON.stringify(textOf(value)).slice(1, -1);
      return value.form === "node" ? printJson(value.json) : textOf(value);
    },
    advance(written) {
      for (let index = 0; index < written.length; index++) {
        if (!afterBackslash && written[index] === '"') inString = !inString;
        afterBackslash = inString && !afterBackslash && written[index] === "\\";
      }
    },
  };
}

const headerEscaper: Escaper = {
  escape: (value) => checkHeaderValue(textOf(value), "A template value for a header"),
};
// A parser turns a literal tab or line break in an attribute into a space, and drops a carriage
// return anywhere.
const xmlEscaper: Escaper = {
  escape: (value) =>
    textOf(value).replace(
      /[&<>"'\t\n\r]/g,
      (mark) => XML_ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`,
    ),
};

/** `opening` is the template up to its first placeholder. */
export const startsAsJson = (opening: string): boolean => /^\s*[[{"]/.test(opening);

export function escaperFor(opening: string, role?: Role): Escaper {
  if (role === "url") return urlEscaper();
  if (role === "form") return { escape: (value) => encodeComponent(textOf(value)) };
  if (role === "header") return headerEscaper;
  if (startsAsJson(opening)) return jsonEscaper();
  return /^\s*</.test(opening) ? xmlEscaper : { escape: textOf };
}
