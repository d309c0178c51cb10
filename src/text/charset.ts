import { isAscii, isUtf8 } from "node:buffer";

// Node 20's TextDecoder reads Windows-1252 as Latin-1, which loses the euro sign and curly quotes.
const iconv = (): typeof import("iconv-lite") => require("iconv-lite");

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
