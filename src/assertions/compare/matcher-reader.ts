import { Failure } from "../../errors/failure";
import { clip, quote } from "../../text/words";
import { memoize } from "../../util/memoize";
import { Predicate, type Expected } from "./expected";
import { RE_TAG, type MatcherFunctions } from "./matcher-functions";
import { misspelling } from "./misspellings";

/** What an expected string stands for: a matcher function, or a string to equal. */
export type MatcherReader = (text: string) => Predicate | string;

function parseMatcher(text: string, functions: MatcherFunctions): Predicate | undefined {
  const match = /^(?:<re>(.*)<\/re>|@(\w+)\((.*)\))$/s.exec(text);
  if (!match) return undefined;
  const [, tagged, name = RE_TAG, argument = tagged] = match;
  const test = functions.get(name)?.(argument as string);
  return test && new Predicate(clip(text), test);
}

/** A string is read once, however many items it is compared with. */
function readerOf(read: MatcherReader): MatcherReader {
  const known = new Map<string, Predicate | string>();
  return (text) => (/^\s*[@<]/.test(text) ? memoize(known, text, () => read(text)) : text);
}

/** Any string that is none of the functions is literal. */
export function lenientReader(functions: MatcherFunctions): MatcherReader {
  return readerOf((text) => parseMatcher(text, functions) ?? text);
}

/** A string that only looks like a matcher fails. One more `@` before it makes it literal. */
export function strictReader(functions: MatcherFunctions): MatcherReader {
  return readerOf((text) => {
    const matcher = parseMatcher(text, functions);
    if (matcher) return matcher;
    const problem = misspelling(text, functions);
    if (problem) throw new Failure(`${problem} For the string itself, write ${quote(`@${text}`)}.`);
    const escaped = /^@+([@<\s].*)/s.exec(text)?.[1];
    return escaped && misspelling(escaped, functions) ? text.slice(1) : text;
  });
}

/** The expectation with each of its strings read. A malformed matcher fails wherever it stands. */
export function readMatchers(expected: Expected, read: MatcherReader): Expected {
  if (typeof expected === "string") return read(expected);
  if (Array.isArray(expected)) return expected.map((item) => readMatchers(item, read));
  if (!(expected instanceof Map)) return expected;
  const object = new Map<string, Expected>();
  for (const [key, child] of expected) object.set(key, readMatchers(child, read));
  return object;
}

/** A line for each string in the expectation that looks like a matcher and is none. */
export function misspellingsIn(expected: Expected, functions: MatcherFunctions): string[] {
  const lines = new Set<string>();
  readMatchers(expected, (text) => {
    const problem = misspelling(text, functions);
    if (problem && !isMatcher(text, functions)) lines.add(problem);
    return text;
  });
  return [...lines];
}

function isMatcher(text: string, functions: MatcherFunctions): boolean {
  try {
    return parseMatcher(text, functions) !== undefined;
  } catch {
    // A malformed one, where the comparison took it as a string.
    return true;
  }
}
