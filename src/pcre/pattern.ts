import { Failure, messageOf } from "../errors/failure";
import { quote, trimAscii } from "../text/words";
import { memoize } from "../util/memoize";
import { testWithDeadline } from "./deadline";
import { needsDelimiters, splitDelimited, startsLikeBarePattern } from "./delimiters";
import { ON_CHARACTERS, translate } from "./translate";

/** Whether the pattern matches anywhere. `bytes` are the subject's own, where it came as bytes. */
export type Pattern = (subject: string, bytes?: Buffer) => boolean;

export type PatternReader = (text: string) => Pattern;

const asBytes = (text: string, bytes: Buffer = Buffer.from(text)): string =>
  bytes.toString("latin1");

function readerOf(compile: PatternReader): PatternReader {
  const compiled = new Map<string, Pattern>();
  return (text) => {
    try {
      return memoize(compiled, text, () => compile(trimAscii(text)));
    } catch (error) {
      // JavaScript's own complaint quotes the translation, which the user has never seen.
      const reason = messageOf(error).replace(/^Invalid regular expression: [^]*: /, "");
      throw new Failure(`The pattern ${quote(text)} is invalid: ${reason}.`);
    }
  };
}

/**
 * Reads a PCRE pattern as PHP does: with delimiters and flags, and on bytes unless it has the `u`
 * flag.
 */
export const readPattern = readerOf((text) => {
  const { body, flags } = splitDelimited(text);
  if (flags.includes("u")) return testWithDeadline(translate(body, flags), text);
  const test = testWithDeadline(translate(asBytes(body), flags), text);
  return (subject, bytes) => test(asBytes(subject, bytes));
});

/**
 * The same syntax, as a JavaScript programmer expects it to work: on characters, with `$` only at
 * the very end, and without taking the brackets of `[0-9]` for delimiters.
 */
export const readCharacterPattern = readerOf((text) => {
  if (startsLikeBarePattern(text)) throw needsDelimiters(text);
  const { body, flags } = splitDelimited(text);
  return testWithDeadline(translate(body, `${flags}D${ON_CHARACTERS}`), text);
});
