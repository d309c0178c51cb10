import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { Failure, messageOf } from "../errors/failure";
import { decodeCharset } from "../text/charset";
import { displayPath } from "./paths";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export function readBytes(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new Failure(`Cannot read ${displayPath(file)}: ${reason}.`);
  }
}

function charsetOfFile(bytes: Buffer, file: string): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero half of its first character, which is ASCII
  // in our formats.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  // Read as Windows-1252, UTF-8 with a stray byte would have all its other accents garbled.
  const text = bytes.toString();
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(/[^\0-\x7f\uFFFD]/g) < count(/\uFFFD/g)) return "windows-1252";
  const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
  throw new Failure(
    `${displayPath(file)}:${line} holds a byte that is not UTF-8, as the rest of the file is. Retype that character.`,
  );
}

/** A text file as editors save it: UTF-8, UTF-16 or Windows-1252, with any line ending. */
export function readText(file: string): string {
  const bytes = readBytes(file);
  return decodeCharset(bytes, charsetOfFile(bytes, file))
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n");
}
