import type { SecretNames } from "../names";
import { endOf, matchFrom, nextIndex, trimmed } from "../spans";
import type { Format, NamedValue } from "./format";

const FIELD = /(?<![\w.%[\]-])([\w.%[\]-]{1,100})=/g;
const WORD_END = /[&\s"'<>…]|\\["n]|;[\w-]+=/g;
/** Where a value with spaces ends inside a URL, a string or a connection string. */
const PHRASE_END = /[&\r\n"<;…]|'(?!\w)|\\["n]|\s[\w-]+=/g;
/** A line that is a form, a URL or a line of a .env file from its first character on. */
const FORM_LINE = /^([ \t]*(?:export )?)([^\s"'<>=]+=.*)/gm;

/** `name=value` in running text. */
export const fields: Format = function* (text, names) {
  let phraseEnd = 0;
  for (let match = matchFrom(text, FIELD, 0); match;) {
    const name = match[1] as string;
    const start = endOf(match);
    const end = names.has(name) ? nextIndex(text, WORD_END, start) : start;
    if (end > start) yield { name, start, end };
    const followsWord = /[^;] $/.test(text.slice(Math.max(0, match.index - 2), match.index));
    if (end > start && start >= phraseEnd && !followsWord) {
      phraseEnd = nextIndex(text, PHRASE_END, start);
      yield { name, start, end: phraseEnd, isGuess: true };
    }
    match = matchFrom(text, FIELD, end);
  }
};

function* wholeFields(line: string, offset: number, names: SecretNames): Generator<NamedValue> {
  for (const { 0: field, index } of line.matchAll(/[^&]+/g)) {
    const equals = field.indexOf("=");
    const name = field.slice(field.lastIndexOf("?", equals) + 1, equals);
    if (equals < 0 || !names.has(name)) continue;
    const { start, end } = trimmed(field, equals + 1, field.length);
    yield { name, start: offset + index + start, end: offset + index + end, isGuess: true };
  }
}

/** In a form that was written by hand, only `&` and the end of the line end a value. */
export const formLines: Format = function* (text, names) {
  for (const { 1: indentation = "", 2: line = "", index } of text.matchAll(FORM_LINE))
    yield* wholeFields(line, index + indentation.length, names);
};
