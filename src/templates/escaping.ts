import { checkHeaderValue } from "../http/headers";
import { encodeComponent, percentEncode } from "../http/url";
import { printJson } from "../json/print";
import type { Format } from "./format";
import { graphqlEscaper } from "./graphql";
import { textOf, type Escaper, type Value } from "./value";

/** What a string is for. Without a role, it is JSON or XML if it reads as that, and else text. */
export type Role = "url" | "header" | "form" | "graphql" | "text";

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

/**
 * A parser turns a literal tab or line break in an attribute into a space, and drops a carriage
 * return anywhere.
 */
const escapeXml = (text: string): string =>
  text.replace(/[&<>"'\t\n\r]/g, (mark) => XML_ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);

/** Nothing is escaped in CDATA, so a value that would end the section continues in a new one. */
function inCdata(text: string, before: string): string {
  const joined = (before + text).replaceAll("]]>", (mark, at: number) =>
    at + mark.length > before.length ? "]]]]><![CDATA[>" : mark,
  );
  return joined.slice(before.length);
}

function xmlEscaper(): Escaper {
  let closer: "]]>" | "-->" | undefined;
  /** The last two characters, which may begin a section's end. */
  let tail = "";
  return {
    escape: (value) => (closer === "]]>" ? inCdata(textOf(value), tail) : escapeXml(textOf(value))),
    advance(written) {
      for (const [mark] of (tail + written).matchAll(/<!\[CDATA\[|<!--|\]\]>|-->/g)) {
        if (mark === closer) closer = undefined;
        else if (mark.startsWith("<")) closer ??= mark === "<!--" ? "-->" : "]]>";
      }
      tail = (tail + written).slice(-2);
    },
  };
}

const BY_ROLE: Record<Role | Format, () => Escaper> = {
  url: urlEscaper,
  form: () => ({ escape: (value) => encodeComponent(textOf(value)) }),
  header: () => headerEscaper,
  text: () => ({ escape: textOf }),
  graphql: graphqlEscaper,
  json: jsonEscaper,
  xml: xmlEscaper,
};

export const escaperFor = (role: Role | Format): Escaper => BY_ROLE[role]();
