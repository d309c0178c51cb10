import { Failure } from "../errors/failure";
import { clip, quote } from "../text/words";
import type { ValueRules } from "./value-rules";
import { claim, type Verdict } from "./verdict";

/** A string under test, with its name for messages. */
export interface Subject {
  name: string;
  text: string;
  /** What to report in place of the text, such as "it is missing". */
  fact?: string;
  /** The text's own bytes, where it came as bytes. */
  bytes?: Buffer;
}

/** Makes strings comparable. `note` is how a message mentions it. */
export interface Casing {
  fold(text: string): string;
  note: string;
}

export const exactCase: Casing = { fold: (text) => text, note: "" };
export const anyAsciiCase: Casing = {
  fold: (text) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase()),
  note: " (in any case)",
};
export const anyCase: Casing = {
  fold: (text) => text.toLowerCase().replaceAll("ς", "σ"),
  note: anyAsciiCase.note,
};

const factOf = ({ text, fact }: Subject): string => fact ?? `it is ${quote(text)}`;

/** Long strings that differ late would look the same once clipped. */
function firstDifference(actual: string, expected: string): string {
  let index = 0;
  while (index < actual.length && actual[index] === expected[index]) index++;
  if (index < 40 || actual === expected) return "";
  // Starting at a word keeps a secret in one piece, so that it is recognised and hidden.
  const start = actual.slice(0, index).search(/(?<![^\s"',;&=])[^\s"',;&=]*$/);
  return `. They differ at character ${index + 1}: expected ${quote(expected.slice(start), 60)}, received ${quote(actual.slice(start), 60)}`;
}

export function textIs(subject: Subject, expected: string): Verdict {
  return claim(subject.text === expected, () => [
    subject.name,
    `be ${quote(expected)}`,
    factOf(subject) + firstDifference(subject.text, expected),
  ]);
}

export function textEquals(
  subject: Subject,
  expected: string,
  { equals }: ValueRules,
  { fold, note } = exactCase,
): Verdict {
  return claim(equals(fold(subject.text), fold(expected)), () => [
    subject.name,
    `equal ${quote(expected)}${note}`,
    factOf(subject),
  ]);
}

export function textContains(
  subject: Subject,
  wanted: string,
  { fold, note } = exactCase,
): Verdict {
  return claim(fold(subject.text).includes(fold(wanted)), () => [
    subject.name,
    `contain ${quote(wanted)}${note}`,
    factOf(subject),
  ]);
}

export function textMatches(
  subject: Subject,
  pattern: string,
  { readPattern }: ValueRules,
): Verdict {
  return claim(readPattern(pattern)(subject.text, subject.bytes), () => [
    subject.name,
    `match ${clip(pattern.trim())}`,
    factOf(subject),
  ]);
}

/** The pattern's first group, or its whole match, in the first of the subjects that has one. */
export function existingMatch(
  subjects: [Subject, ...Subject[]],
  pattern: string,
  { readPattern }: ValueRules,
): string {
  for (const { text, bytes } of subjects) {
    const found = readPattern(pattern).capture(text, bytes);
    if (found !== undefined) return found;
  }
  const [first] = subjects;
  throw new Failure(
    `Expected ${first.name} to match ${clip(pattern.trim())}, but ${factOf(first)}.`,
  );
}
