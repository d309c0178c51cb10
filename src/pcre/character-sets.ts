import { lazy } from "../util/memoize";
import { PatternError } from "./scanner";

/** The inside of a JavaScript class, and whether it is negated. */
export interface CharacterSet {
  members: string;
  negated: boolean;
}

type ByMode = [ascii: string, unicode?: string];

const HORIZONTAL = "\\t \\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000";
const VERTICAL = "\\n-\\r\\x85\\u2028\\u2029";
const DIGIT: ByMode = ["0-9", "\\p{Nd}"];
const WORD: ByMode = ["0-9A-Za-z_", "\\p{L}\\p{N}_"];
const SPACE: ByMode = ["\\t-\\r ", HORIZONTAL + VERTICAL];
const GRAPHIC = "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}";

const NAMED = new Map<string, ByMode>(
  Object.entries({
    d: DIGIT,
    w: WORD,
    s: SPACE,
    h: [HORIZONTAL],
    v: [VERTICAL],
    digit: DIGIT,
    word: WORD,
    space: SPACE,
    alpha: ["A-Za-z", "\\p{L}"],
    alnum: ["0-9A-Za-z", "\\p{L}\\p{N}"],
    lower: ["a-z", "\\p{Ll}"],
    upper: ["A-Z", "\\p{Lu}"],
    blank: ["\\t ", HORIZONTAL],
    cntrl: ["\\x00-\\x1f\\x7f", "\\p{Cc}"],
    graph: ["!-~", GRAPHIC],
    print: [" -~", `${GRAPHIC}\\p{Zs}`],
    punct: ["!-\\/:-@\\[-`\\{-~", "\\p{P}$+<=>\\^`|~"],
    xdigit: ["0-9A-Fa-f"],
    ascii: ["\\x00-\\x7f"],
  } satisfies Record<string, ByMode>),
);

/** The members of a shorthand (`d`) or a POSIX class (`digit`). */
export function namedMembers(name: string, unicode: boolean): string {
  const modes = NAMED.get(name);
  if (!modes) throw new PatternError(`[:${name}:] is no POSIX class`);
  return (unicode && modes[1]) || modes[0];
}

const OWN_PROPERTIES = new Map([
  ["L&", "\\p{LC}"],
  ["Xan", "\\p{L}\\p{N}"],
  ["Xwd", namedMembers("w", true)],
  ["Xsp", namedMembers("s", true)],
  ["Xps", namedMembers("s", true)],
]);

export function propertyMembers(name: string): string {
  const spellings = /^[\w=]+$/.test(name) ? [`\\p{${name}}`, `\\p{Script_Extensions=${name}}`] : [];
  const members = OWN_PROPERTIES.get(name) ?? spellings.find(isValidExpression);
  if (!members) throw new PatternError(`\\p{${name}} is no Unicode property`);
  return members;
}

function isValidExpression(source: string): boolean {
  try {
    return Boolean(new RegExp(source, "u"));
  } catch {
    return false;
  }
}

export function escapeCodePoint(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  return /\w/.test(character) ? character : `\\u{${codePoint.toString(16)}}`;
}

const charactersUpTo = (last: number): string[] =>
  Array.from({ length: last + 1 }, (_, codePoint) => String.fromCodePoint(codePoint));
const asciiLetters = charactersUpTo(0x7f)
  .join("")
  .replace(/[^a-z]/gi, "");
const casedCharacters = lazy(() =>
  charactersUpTo(0x1e943)
    .filter((character) => /\p{Changes_When_Casemapped}/u.test(character))
    .join(""),
);

/**
 * Adds the other cases by hand: Node 20 cannot switch the `i` flag inside an expression, or limit
 * it to ASCII.
 */
export function withOtherCases(members: string, unicode: boolean): string {
  const others =
    (unicode ? casedCharacters() : asciiLetters).match(
      new RegExp(`[${members}]`, unicode ? "giu" : "gu"),
    ) ?? [];
  return (
    members +
    others
      .map((letter) => (unicode ? letter : letter.toLowerCase() + letter.toUpperCase()))
      .join("")
  );
}

/** An expression for one character that is in any of the sets or, if negated, in none. */
export function unionSource(sets: CharacterSet[], negated = false): string {
  const members = sets
    .filter((set) => !set.negated)
    .map((set) => set.members)
    .join("");
  const complements = sets.filter((set) => set.negated).map((set) => `[^${set.members}]`);
  if (complements.length === 0) return `[${negated ? "^" : ""}${members}]`;
  const choices = members ? [`[${members}]`, ...complements] : complements;
  if (choices.length === 1 && !negated) return choices.join("");
  return `(?:(?${negated ? "!" : "="}${choices.join("|")})[^])`;
}
