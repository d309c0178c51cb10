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
  unicode: boolean;
  caseless: boolean;
}

const CONTROL_ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 }));

function readNumericEscape(scanner: Scanner): number | undefined {
  const hex = scanner.take(/x\{([0-9a-fA-F]+)\}|x(?!\{)([0-9a-fA-F]{0,2})|N\{U\+([0-9a-fA-F]+)\}/y);
  if (hex) return parseInt(hex[1] ?? hex[3] ?? `0${hex[2]}`, 16);
  const octal = scanner.take(/o\{([0-7]+)\}|([0-7]{1,3})/y);
  if (octal) return parseInt(octal[1] ?? octal[0], 8);
  const control = scanner.take(/c([ -~])/y)?.[1];
  return control === undefined ? undefined : control.toUpperCase().charCodeAt(0) ^ 0x40;
}

/** Reads what follows a backslash: one character, or a set such as `\d`. */
export function readEscape(scanner: Scanner, { unicode }: CharacterMode): number | CharacterSet {
  const shorthand = scanner.take(/[dwshv]/iy)?.[0];
  if (shorthand)
    return { members: namedMembers(shorthand.toLowerCase(), unicode), negated: shorthand < "a" };
  const property = scanner.take(/([pP])(?:\{(\^?)([^}]*)\}|([A-Z]))/y);
  if (property)
    return {
      members: propertyMembers(property[3] ?? property[4] ?? ""),
      negated: (property[1] === "P") !== Boolean(property[2]),
    };
  const numeric = readNumericEscape(scanner);
  if (numeric !== undefined) {
    if (numeric > (unicode ? 0x10ffff : 0xff))
      throw new PatternError(
        `a character code is too large${unicode ? "" : " without the u flag"}`,
      );
    return numeric;
  }
  const letter = scanner.take(/[A-Za-z]/y)?.[0];
  if (!letter) return scanner.takeCodePoint();
  const control = CONTROL_ESCAPES.get(letter);
  if (control === undefined) throw new PatternError(`\\${letter} is not supported`);
  return control;
}

export function literalSource(codePoint: number, { unicode, caseless }: CharacterMode): string {
  const escaped = escapeCodePoint(codePoint);
  return caseless ? `[${withOtherCases(escaped, unicode)}]` : escaped;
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

/** Reads a class, from after its `[`. */
export function readClass(scanner: Scanner, mode: CharacterMode): string {
  if (scanner.take(/:\^?[a-z]+:\]/y))
    throw new PatternError("a POSIX class must stand inside a class, as in [[:digit:]]");
  const negated = Boolean(scanner.take(/\^/y));
  const sets: CharacterSet[] = [];
  let literals = "";
  // The first member may be a "]".
  do {
    if (scanner.atEnd) throw new PatternError("a [ is not closed");
    const quoted = scanner.take(/\\Q([^]*?)(?:\\E|$)|\\E/y);
    if (quoted) {
      literals += Array.from(quoted[1] ?? "", (character) =>
        escapeCodePoint(character.codePointAt(0) ?? 0),
      ).join("");
      continue;
    }
    const from = readMember(scanner, mode);
    if (scanner.take(/-(?=[^\]])/y)) {
      const to = readMember(scanner, mode);
      if (typeof from !== "number" || typeof to !== "number" || to < from)
        throw new PatternError("a range in a class is invalid");
      literals += `${escapeCodePoint(from)}-${escapeCodePoint(to)}`;
    } else if (typeof from === "number") literals += escapeCodePoint(from);
    else sets.push(from);
  } while (!scanner.take(/\]/y));
  const members = mode.caseless ? withOtherCases(literals, mode.unicode) : literals;
  return unionSource([{ members, negated: false }, ...sets], negated);
}
