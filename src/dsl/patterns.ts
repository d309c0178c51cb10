import { escapeRegExp } from "../text/words";
import { lazy } from "../util/memoize";

export interface Arguments {
  args: unknown[];
  /** The names of those that are written without quotes. */
  bare?: readonly string[];
}

/** A step's wording, with placeholders for its arguments. */
export interface StepPattern {
  /** How the reference and messages show it. */
  source: string;
  /** An expression that matches the same texts. */
  regExp(): RegExp;
  /** The names of its arguments, where it has them. */
  names: readonly (string | undefined)[];
  match(text: string): Arguments | undefined;
  /** The same, where a bare word may have a quote on one side, as Behat allows. */
  matchLoneQuote?(text: string): Arguments | undefined;
  /** Its words in any case, with a group that takes anything for each hole. For near misses. */
  outline?(): RegExp;
}

const BARE_WORD = String.raw`-?[\p{L}\p{N}_.,]+`;
/** The same for an ASCII text. It compiles many times faster. */
const ASCII_BARE_WORD = String.raw`-?[\w.,]+`;
const QUOTED = `"[^"]*"|'[^']*'`;
const BEHAT_TOKEN =
  /\\([^\p{L}\p{N}])|:([A-Za-z_]\w*)|( ?)\(([^()]+)\)( ?)|([\p{L}\p{N}_]+(?:\/[\p{L}\p{N}_]+)+)|\w+|[^]/gu;

/** A piece of a regular expression, or a hole with the expression that fills it. */
type Piece = string | { name: string; takes: string };

interface Compiled {
  pieces: Piece[];
  flags: string;
  /** The literal text that every match holds. */
  required: string;
  /** An argument's value, from how it is written. */
  read(argument: string): string;
}

function join(pieces: Piece[], fill: (takes: string) => string): string {
  return pieces
    .map((piece) => (typeof piece === "string" ? piece : `(${fill(piece.takes)})`))
    .join("");
}

let latest = { text: "", lower: "", isAscii: true };

/** One text is tried against every pattern in turn. */
function factsOf(text: string): typeof latest {
  if (latest.text !== text)
    latest = { text, lower: text.toLowerCase(), isAscii: /^[\0-\x7f]*$/.test(text) };
  return latest;
}

/** Compiling an expression costs far more than ruling it out by a word that it must hold. */
function lazyPattern(
  source: string,
  { pieces, flags, required, read }: Compiled,
): Required<StepPattern> {
  const names = pieces.filter((piece) => typeof piece !== "string").map(({ name }) => name);
  // The longest word is the likeliest to be missing.
  const words = [...(required.toLowerCase().match(/[a-z]{3,}/g) ?? [])].sort(
    (a, b) => b.length - a.length,
  );
  const compile = (fill: (takes: string) => string): (() => RegExp) =>
    lazy(() => new RegExp(`^${join(pieces, fill)}$`, flags));
  const matcher = (quote: string): StepPattern["match"] => {
    const [inAscii, inUnicode] = [ASCII_BARE_WORD, BARE_WORD].map((word) =>
      compile((takes) => takes.replace(BARE_WORD, quote + word + quote)),
    );
    return (text) => {
      const { lower, isAscii } = factsOf(text);
      for (const word of words) if (!lower.includes(word)) return undefined;
      const written = (isAscii ? inAscii : inUnicode)!().exec(text)?.slice(1);
      if (!written) return undefined;
      const bare = names.filter((_, index) => !/^["']|["']$/.test(written[index] ?? ""));
      return { args: written.map(read), bare };
    };
  };
  return {
    source,
    names,
    regExp: compile((takes) => takes),
    match: matcher(""),
    matchLoneQuote: matcher(`["']?`),
    outline: () => new RegExp(`^${join(pieces, () => ".+?").replace(/:$/, "")}[:.]?$`, "diu"),
  };
}

const optional = (text: string | undefined): string => (text ? `(?:${escapeRegExp(text)})?` : "");

const withoutQuotes = (argument: string): string => argument.replace(/^["']|["']$/g, "");

/**
 * Behat's syntax, in any letter case: `:name` is an argument, `(s)` is optional and `a/b` is a
 * choice.
 */
export function behatPattern(source: string): StepPattern {
  let required = "";
  const pieces = Array.from(source.matchAll(BEHAT_TOKEN), (parts): Piece => {
    const [token, escaped, name, before, inBrackets, after, choice] = parts;
    required += (name ?? inBrackets ?? choice) ? " " : token;
    if (name) return { name, takes: `${QUOTED}|${BARE_WORD}` };
    if (inBrackets) return [before, inBrackets, after].map(optional).join("");
    return choice ? `(?:${choice.replaceAll("/", "|")})` : escapeRegExp(escaped ?? token);
  });
  return lazyPattern(source, { pieces, flags: "iu", required, read: withoutQuotes });
}

const EXACT_TOKENS: Record<string, Piece> = {
  "(": "(?:",
  ")": ")?",
  N: { name: "n", takes: String.raw`\d+` },
  METHOD: { name: "method", takes: '"?[A-Z]+"?' },
  '"url"': { name: "url", takes: '"[^"]+"' },
};

/**
 * The syntax of WebApi's and Mink's steps, in exact case: `"name"` is an argument in double
 * quotes, `N` is digits, `METHOD` is capitals with or without quotes, and `( )` is optional. With
 * `escapes`, `\"` stands for a quote.
 */
export function exactPattern(source: string, { escapes = false } = {}): StepPattern {
  const takes = escapes ? String.raw`"(?:[^"]|\\")*"` : '"[^"]*"';
  const pieces = Array.from(
    source.matchAll(/"(\w+)"|\b(?:N|METHOD)\b|[^]/g),
    ([token, name]): Piece => EXACT_TOKENS[token] ?? (name ? { name, takes } : escapeRegExp(token)),
  );
  const read = (argument: string): string => {
    const unquoted = argument.replace(/^"|"$/g, "");
    return escapes ? unquoted.replaceAll('\\"', '"') : unquoted;
  };
  const required = source.replace(/"\w+"|METHOD|\([^)]*\)/g, " ");
  return lazyPattern(source, { pieces, flags: "", required, read });
}

/** `source` replaces the expression in messages. */
export function regExpPattern(
  { source: body, flags }: RegExp,
  source = `/${body}/${flags}`,
): StepPattern {
  // With g or y, each match would start where the last one ended.
  const expression = new RegExp(body, flags.replace(/[gy]/g, ""));
  const groups = body.replace(/\\.|\[(?:\\.|[^\]])*\]/g, "").matchAll(/\((?:\?<(\w+)>|(?!\?))/g);
  return {
    source,
    regExp: () => expression,
    names: Array.from(groups, ([, name]) => name),
    match(text) {
      const args = expression.exec(text)?.slice(1);
      return args && { args };
    },
  };
}

/** jest-cucumber's reading of a string: the whole text, in any letter case. */
export function literalPattern(source: string): StepPattern {
  return regExpPattern(new RegExp(`^${escapeRegExp(source)}$`, "iu"), source);
}
