import { Failure, messageOf } from "../errors/failure";
import { quote, trimAscii } from "../text/words";
import { memoize } from "../util/memoize";
import { testWithDeadline } from "./deadline";
import { needsDelimiters, splitDelimited, startsLikeBarePattern } from "./delimiters";
import { ON_CHARACTERS, translate } from "./translate";

/** `bytes` are the subject's own, where it came as bytes. */
export interface Pattern {
  /** Whether it matches anywhere. */
  (subject: string, bytes?: Buffer): boolean;
  /** Of the first match, the first group that took part, or all of it if there are no groups. */
  capture(subject: string, bytes?: Buffer): string | undefined;
}

export type PatternReader = (text: string) => Pattern;

const asBytes = (text: string, bytes: Buffer = Buffer.from(text)): string =>
  bytes.toString("latin1");

function patternOf(regex: RegExp, written: string): Pattern {
  const test = testWithDeadline(regex, written);
  const capture = (subject: string): string | undefined => {
    // The test has a deadline, and a match that it has found is found as fast again.
    const match = test(subject) ? regex.exec(subject) : null;
    // The translation has groups of its own. The user's are g1, g2 and so on.
    const groups = Object.entries(match?.groups ?? {}).filter(([name]) => /^g\d+$/.test(name));
    return groups.length > 0 ? groups.find(([, text]) => text !== undefined)?.[1] : match?.[0];
  };
  return Object.assign(test, { capture });
}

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
  if (flags.includes("u")) return patternOf(translate(body, flags), text);
  const onBytes = patternOf(translate(asBytes(body), flags), text);
  const capture: Pattern["capture"] = (subject, bytes) => {
    const found = onBytes.capture(asBytes(subject, bytes));
    return found && Buffer.from(found, "latin1").toString();
  };
  const test = (subject: string, bytes?: Buffer): boolean => onBytes(asBytes(subject, bytes));
  return Object.assign(test, { capture });
});

/**
 * The same syntax, as a JavaScript programmer expects it to work: on characters, with `$` only at
 * the very end, and without taking the brackets of `[0-9]` for delimiters.
 */
export const readCharacterPattern = readerOf((text) => {
  if (startsLikeBarePattern(text)) throw needsDelimiters(text);
  const { body, flags } = splitDelimited(text);
  return patternOf(translate(body, `${flags}D${ON_CHARACTERS}`), text);
});
