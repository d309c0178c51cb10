import { Failure, messageOf } from "../errors/failure";
import { quote, trimAscii } from "../text/words";
import { memoize } from "../util/memoize";
import { testWithDeadline } from "./deadline";
import { PatternError } from "./scanner";
import { translate } from "./translate";

/** Whether the pattern matches anywhere. `bytes` are the subject's own, where it came as bytes. */
export type Pattern = (subject: string, bytes?: Buffer) => boolean;

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };

function splitDelimited(text: string): { body: string; flags: string } {
  const opener = text.charAt(0);
  if (!/^[!-~]$/.test(opener) || /[A-Za-z0-9\\]/.test(opener))
    throw new PatternError("it needs delimiters, as in /pattern/i");
  const closer = CLOSERS[opener] ?? opener;
  for (let index = 1, depth = 1; index < text.length; index++) {
    if (text[index] === "\\") index++;
    else if (text[index] === closer && --depth === 0)
      return { body: text.slice(1, index), flags: text.slice(index + 1) };
    else if (text[index] === opener) depth++;
  }
  throw new PatternError(`the closing ${closer} is missing`);
}

const asBytes = (text: string, bytes: Buffer = Buffer.from(text)): string =>
  bytes.toString("latin1");

function compile(text: string): Pattern {
  const { body, flags } = splitDelimited(trimAscii(text));
  const unknown = /[^imsxuUDASX \r\n]/.exec(flags)?.[0];
  if (unknown)
    throw new PatternError(`${quote(unknown)} is no flag (the flags are i m s x u U D A)`);
  if (flags.includes("u")) return testWithDeadline(translate(body, flags), text);
  const test = testWithDeadline(translate(asBytes(body), flags), text);
  return (subject, bytes) => test(asBytes(subject, bytes));
}

const compiled = new Map<string, Pattern>();

/**
 * Reads a PCRE pattern as PHP does: with delimiters and flags, and on bytes unless it has the `u`
 * flag.
 */
export function readPattern(text: string): Pattern {
  try {
    return memoize(compiled, text, () => compile(text));
  } catch (error) {
    // JavaScript's own complaint quotes the translation, which the user has never seen.
    throw new Failure(
      `The pattern ${quote(text)} is invalid: ${messageOf(error).replace(/^Invalid regular expression: [^]*: /, "")}.`,
    );
  }
}
