import { clip } from "../text/words";
import type { Definition } from "./definitions";
import type { StepPattern } from "./patterns";

/** A way to write one stretch of a step, and what was wrong if that is not how it was written. */
interface Spelling {
  text: string;
  problem?: string;
}

export interface NearMiss {
  sentence: string;
  problems: string[];
}

/** Longer steps are not tried: a hole that takes anything makes the search slow. */
const MAX_LENGTH = 400;
/** More words without quotes are more likely another step than a value. */
const MAX_BARE_WORDS = 3;

function spellingsOfQuoted(written: string): Spelling[] {
  const value = written.slice(1, -1);
  const bare = { text: value, problem: `${clip(written, 40)} takes no quotes` };
  if (written.startsWith("'"))
    return [
      { text: `"${value}"`, problem: "this sentence needs double quotes, not single ones" },
      bare,
    ];
  if (!value.includes('\\"')) return [bare];
  const problem =
    'a backslash does not escape a quote, so a value with " needs single quotes around it';
  return [{ text: `'${value.replaceAll('\\"', '"')}'`, problem }];
}

/** The other ways to write an argument. Undefined if it is no single value. */
function otherSpellings(written: string): Spelling[] | undefined {
  if (/^("(?:[^"]|\\")*"|'[^']*')$/.test(written)) return spellingsOfQuoted(written);
  const value = written.replace(/^["']|["']$/g, "");
  if (value.includes('"') || value.split(" ").length > MAX_BARE_WORDS) return undefined;
  const lacks = value === written ? "needs quotes" : "needs the same quote on both sides";
  return [
    { text: `"${value}"`, problem: `${clip(written, 40)} ${lacks}` },
    { text: value.toUpperCase(), problem: `${clip(written, 40)} must be in capitals` },
  ];
}

function spellingsOfEnd(written: string): Spelling[] {
  const words = written.replace(/[:.]$/, "");
  return [
    { text: written },
    { text: `${words}:`, problem: "it needs a colon at its end" },
    {
      text: words,
      problem: `it takes no ${written.endsWith(":") ? "colon" : "full stop"} at its end`,
    },
  ];
}

/** The step in stretches, each with its spellings. Undefined unless it has the pattern's words. */
function stretchesOf(text: string, pattern: StepPattern): Spelling[][] | undefined {
  const holes = pattern.outline?.().exec(text)?.indices?.slice(1);
  if (!holes) return undefined;
  const stretches: Spelling[][] = [];
  let position = 0;
  for (const [start, end] of holes as [number, number][]) {
    const written = text.slice(start, end);
    const others = otherSpellings(written);
    if (!others) return undefined;
    stretches.push([{ text: text.slice(position, start) }], [{ text: written }, ...others]);
    position = end;
  }
  return [...stretches, spellingsOfEnd(text.slice(position))];
}

function combine(stretches: Spelling[][]): NearMiss[] {
  return stretches.reduce<NearMiss[]>(
    (starts, spellings) =>
      starts.flatMap(({ sentence, problems }) =>
        spellings.map(({ text, problem }) => ({
          sentence: sentence + text,
          problems: problem ? [...problems, problem] : problems,
        })),
      ),
    [{ sentence: "", problems: [] }],
  );
}

function matches(pattern: StepPattern, sentence: string): boolean {
  try {
    return pattern.match(sentence) !== undefined;
  } catch {
    // A number that is too large for it.
    return false;
  }
}

/** The step with its start in lower case, and with single spaces outside its quotes. */
function tidied(text: string): NearMiss[] {
  const spaced = text.replace(/("[^"]*"|'[^']*')| {2,}/g, (_, quoted?: string) => quoted ?? " ");
  const problems = spaced === text ? [] : ["it has several spaces in a row"];
  const lower = spaced.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  return [
    { sentence: spaced, problems },
    { sentence: lower, problems: [...problems, "this sentence starts in lower case"] },
  ];
}

function repairsFor(
  { sentence, problems }: NearMiss,
  pattern: StepPattern,
): (NearMiss & { words: number })[] {
  const stretches = stretchesOf(sentence, pattern);
  if (!stretches || stretches.length > 9) return [];
  const words = stretches
    .filter((_, index) => index % 2 === 0)
    .map(([written]) => written?.text)
    .join("").length;
  return combine(stretches)
    .filter((repair) => matches(pattern, repair.sentence))
    .map((repair) => ({
      ...repair,
      problems: [...new Set([...problems, ...repair.problems])],
      words,
    }));
}

/**
 * The smallest change to quotes, colon, case or spaces that makes an undefined step a defined one.
 */
export function nearMiss(text: string, definitions: readonly Definition[]): NearMiss | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const repairs = tidied(text).flatMap((start) =>
    definitions.flatMap(({ pattern }) => repairsFor(start, pattern)),
  );
  // The step that accounts for the most words is the one that was meant.
  return repairs.sort((a, b) => b.words - a.words || a.problems.length - b.problems.length)[0];
}
