import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { Failure, messageOf } from "../errors/failure";
import { decodeCharset } from "../text/charset";
import { byteSize } from "../text/words";
import { foreignEncodingOf } from "./encoding";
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

/** Without a byte-order mark, UTF-16 shows by the zero half of its first character, if ASCII. */
function utf16Of([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

function charsetOfFile(bytes: Buffer, file: string): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return utf16;
  if (isUtf8(bytes)) return "utf-8";

  const text = bytes.toString();
  const line = text.slice(0, text.indexOf("\uFFFD")).split("\n").length;
  const place = `${displayPath(file)}:${line}`;
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const [valid, invalid] = [count(/[^\0-\x7f\uFFFD]/g), count(/\uFFFD/g)];
  // Pairs of GBK's bytes are now and then valid UTF-8 by chance.
  const foreign = valid < invalid * 2 ? foreignEncodingOf(bytes) : undefined;
  if (foreign) {
    throw new Failure(
      `${place} is neither UTF-8 nor Windows-1252. It looks like ${foreign}. Save the file as UTF-8.`,
    );
  }
  // Read as Windows-1252, UTF-8 with a stray byte would have all its other accents garbled.
  if (valid < invalid) return "windows-1252";
  throw new Failure(
    `${place} holds a byte that is not UTF-8, as the rest of the file is. Retype that character.`,
  );
}

/** A text file as editors save it: UTF-8, UTF-16 or Windows-1252, with any line ending. */
export function readText(file: string): string {
  const bytes = readBytes(file);
  return decodeCharset(bytes, charsetOfFile(bytes, file))
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n");
}

/** The same, but a larger file is refused. `kind` names such files, with an article. */
export function readTextUpTo(maxBytes: number, file: string, kind: string): string {
  const size = fs.existsSync(file) ? fs.statSync(file).size : 0;
  if (size <= maxBytes) return readText(file);
  throw new Failure(
    `${displayPath(file)} has ${byteSize(size)}, and the limit for ${kind} is ${byteSize(maxBytes)}. Split it.`,
  );
}
