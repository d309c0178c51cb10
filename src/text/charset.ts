import { isAscii, isUtf8 } from "node:buffer";
import { Failure } from "../errors/failure";
import { lazy } from "../util/memoize";
import { quote } from "./words";

// Node 20's TextDecoder reads Windows-1252 as Latin-1, which loses the euro sign and curly quotes.
const iconv = lazy((): typeof import("iconv-lite") => require("iconv-lite"));

export const isUtf8Label = (charset: string): boolean => /^utf-?8$/i.test(charset);

export const isKnownCharset = (charset: string): boolean =>
  isUtf8Label(charset) || iconv().encodingExists(charset);

/** An unknown charset is read as UTF-8. A UTF-8 byte-order mark stays in the text. */
export function decodeCharset(bytes: Buffer, charset: string): string {
  return isUtf8Label(charset) || !isKnownCharset(charset)
    ? bytes.toString()
    : iconv().decode(bytes, charset);
}

export function isValidIn(bytes: Buffer, charset: string): boolean {
  if (isUtf8Label(charset)) return isUtf8(bytes);
  if (/^(us-)?ascii$/i.test(charset)) return isAscii(bytes);
  return !decodeCharset(bytes, charset).includes("\uFFFD");
}

/** Fails where iconv would write a question mark. */
export function encodeCharset(text: string, charset: string): Buffer {
  if (!isKnownCharset(charset)) throw new Failure(`The charset ${quote(charset)} is unknown.`);
  const survives = (part: string): boolean =>
    iconv().decode(iconv().encode(part, charset), charset, { stripBOM: false }).endsWith(part);
  if (survives(text)) return iconv().encode(text, charset);
  const lost = [...new Set(text)].find((character) => !survives(character)) ?? text;
  throw new Failure(
    `The body holds ${quote(lost)}, which the charset ${charset} of its Content-Type cannot express.`,
  );
}
