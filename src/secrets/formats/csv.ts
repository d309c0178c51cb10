import { endOf, matchFrom, trimmed } from "../spans";
import type { Format } from "./format";

/** Names without spaces: "Bad token, sorry" is a sentence. */
const HEADER = /^\uFEFF?"?[\w.-]{1,100}"?(?:([,;\t])"?[\w.-]{1,100}"?){1,500}\r?\n/;

/** The columns of a text that starts with a CSV header. */
export const columns: Format = function* (text, names) {
  const [header, separator] = HEADER.exec(text) ?? [];
  if (!header || !separator) return;
  const columnNames = header.replaceAll('"', "").trim().split(separator);
  const cell = new RegExp(`((?:"[^"]*"){0,100}[^${separator}\\n]*)(${separator}?)\\n?`, "y");
  for (let position = header.length, column = 0; position < text.length;) {
    const match = matchFrom(text, cell, position) as RegExpExecArray;
    const [whole, content = ""] = match;
    const name = columnNames[column] ?? "";
    if (names.has(name)) yield { ...trimmed(text, position, position + content.length), name };
    column = whole.endsWith("\n") ? 0 : column + 1;
    position = endOf(match);
  }
};
