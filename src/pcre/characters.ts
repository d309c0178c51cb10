import {
  escapeCodePoint,
  namedMembers,
  propertyMembers,
  unionSource,
  withOtherCases,
  type CharacterSet,
} from "./character-sets";
import { PatternError, type Scanner } from "./scanner";

export interface CharacterMode {
  /** Whether `\d`, `\w` and their like go beyond ASCII. */
  unicode: boolean;
  /** Whether the subject is characters, and not bytes. */
  wide: boolean;
  caseless: boolean;
}

const CONTROL_ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 }));

const codePointsOf = (text: string): number[] =>
  Array.from(text, (character) => character.codePointAt(0) ?? 0);

function readNumericEscape(scanner: Scanner): number | undefined {
  const hex = scanner.take(/x\{([0-9a-fA-F]+)\}|x(?!\{)([0-9a-fA-F]{0,2})|N\{U\+([0-9a-fA-F]+)\}/y);
  if (hex) return parseInt(hex[1] ?? hex[3] ?? `0${hex[2]}`, 16);
  const octal = scanner.take(/o\{([0-7]+)\}|([0-7]{1,3})/y);
  if (octal) return parseInt(octal[1] ?? octal[0], 8);
  const control = scanner.take(/c([ -~])/y)?.[1];
  return control === undefined ? undefined : control.toUpperCase().charCodeAt(0) ^ 0x40;
}

function readSetEscape(scanner: Scanner, unicode: boolean): CharacterSet | undefined {
  const shorthand = scanner.take(/[dwshv]/iy)?.[0];
  if (shorthand)
    return { members: namedMembers(shorthand.toLowerCase(), unicode), negated: shorthand < "a" };
  const property = scanner.take(/([pP])(?:\{(\^?)([^}]*)\}|([A-Z]))/y);
  if (!property) return undefined;
  const [, letter, caret, longName, shortName] = property;
  return {
    members: propertyMembers(longName ?? shortName ?? ""),
    negated: (letter === "P") !== Boolean(caret),
  };
}

/** Reads what follows a backslash: one character, or a set such as `\d`. */
function readEscape(scanner: Scanner, { unicode, wide }: CharacterMode): number | CharacterSet {
  const set = readSetEscape(scanner, unicode);
  if (set) return set;
  const numeric = readNumericEscape(scanner);
  if (numeric !== undefined) {
    if (numeric > (wide ? 0x10ffff : 0xff))
      throw new PatternError(`a character code is too large${wide ? "" : " without the u flag"}`);
    return numeric;
  }
  const letter = scanner.take(/[A-Za-z]/y)?.[0];
  if (!letter) return scanner.takeCodePoint();
  const control = CONTROL_ESCAPES.get(letter);
  if (control === undefined) throw new PatternError(`\\${letter} is not supported`);
  return control;
}

function literalSource(codePoint: number, { wide, caseless }: CharacterMode): string {
  const escaped = escapeCodePoint(codePoint);
  return caseless ? `[${withOtherCases(escaped, wide)}]` : escaped;
}

function readMember(scanner: Scanner, mode: CharacterMode): number | CharacterSet {
  const posix = scanner.take(/\[:(\^?)([a-z]{2,}):\]/y);
  if (!posix) return scanner.take(/\\/y) ? readEscape(scanner, mode) : scanner.takeCodePoint();
  const [, negated, name = ""] = posix;
  const anyCase = mode.caseless && !mode.unicode && (name === "lower" || name === "upper");
  return {
    members: namedMembers(anyCase ? "alpha" : name, mode.unicode),
    negated: Boolean(negated),
  };
}

/** A set, or the source of a character, a range or a `\Q…\E` run. */
function readClassPart(scanner: Scanner, mode: CharacterMode): string | CharacterSet {
  const quoted = scanner.take(/\\Q([^]*?)(?:\\E|$)|\\E/y);
  if (quoted)
    return codePointsOf(quoted[1] ?? "")
      .map(escapeCodePoint)
      .join("");
  const from = readMember(scanner, mode);
  if (!scanner.take(/-(?=[^\]])/y)) return typeof from === "number" ? escapeCodePoint(from) : from;
  const to = readMember(scanner, mode);
  if (typeof from !== "number" || typeof to !== "number" || to < from)
    throw new PatternError("a range in a class is invalid");
  return `${escapeCodePoint(from)}-${escapeCodePoint(to)}`;
}

/** Reads a class, from after its `[`. */
function readClass(scanner: Scanner, mode: CharacterMode): string {
  if (scanner.take(/:\^?[a-z]+:\]/y))
    throw new PatternError("a POSIX class must stand inside a class, as in [[:digit:]]");
  const negated = Boolean(scanner.take(/\^/y));
  const sets: CharacterSet[] = [];
  let literals = "";
  // The first member may be a "]".
  do {
    if (scanner.atEnd) throw new PatternError("a [ is not closed");
    const part = readClassPart(scanner, mode);
    if (typeof part === "string") literals += part;
    else sets.push(part);
  } while (!scanner.take(/\]/y));
  const members = mode.caseless ? withOtherCases(literals, mode.wide) : literals;
  return unionSource([{ members, negated: false }, ...sets], negated);
}

/** Reads a class or one character. A `\Q…\E` run gives an atom for each of its characters. */
export function readCharacters(scanner: Scanner, mode: CharacterMode): string[] {
  if (scanner.take(/\[/y)) return [readClass(scanner, mode)];
  const quoted = scanner.take(/\\Q([^]*?)(?:\\E|$)/y)?.[1];
  if (quoted !== undefined) return codePointsOf(quoted).map((code) => literalSource(code, mode));
  const next = scanner.take(/\\/y) ? readEscape(scanner, mode) : scanner.takeCodePoint();
  return [typeof next === "number" ? literalSource(next, mode) : unionSource([next])];
}
