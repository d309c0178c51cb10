import { isCookieLine, looksLikeToken, SCHEME } from "../credentials";
import type { SecretNames } from "../names";
import { endOf, matchFrom, nextIndex, trimmed } from "../spans";
import { isSecretLabel, LABEL_KEY, VALUE_KEY, type Format, type NamedValue } from "./format";
import { containerAt, stringAt, type Scalar } from "./literals";

const QUOTED_KEY = String.raw`["']([^"'\\\n]{0,99}[^"'\\=:>\s])["']`;
const BARE_KEY = String.raw`([\w.$-]{1,100})`;
/** Between a GraphQL variable and its default. */
const VARIABLE_TYPE = String.raw`(?<=\$\w{1,100}): ?[\w![\]]{1,100} ?=`;
/**
 * The edge of an object or of a tag, or a separator. Looking back from that for its key is much
 * quicker than trying each word as one.
 */
const KEY = new RegExp(
  String.raw`[{}>]|<([\w:.-]{1,100})|(?=[:=])(?<=(?:${QUOTED_KEY}|${BARE_KEY})\s*)(${VARIABLE_TYPE}|=>|[:=])`,
  "g",
);
const SPACE = /\s*/y;
const NUMBER = /-?\d[\d.eE+-]*(?![^\s,)\]}…])/y;
const LABEL = /\s*["']([^"'\s]{1,100})["']/y;
const WORD_END = /[\s"'<>,;)\\…]/g;
const TRIPLE_QUOTES = /"""|'''/y;

interface Member {
  name: string;
  isQuoted: boolean;
  separator: string;
  /** Of the separator. */
  start: number;
  end: number;
}

interface Value {
  scalars: (Scalar & { isGuess?: boolean })[];
  end: number;
}

/** An object or a tag, which may turn out to pair a secret's name with a value. */
interface Pair {
  label?: string;
  values?: Scalar[];
}

function stringValue(text: string, member: Member, open: number): Value | undefined {
  const triple = matchFrom(text, TRIPLE_QUOTES, open)?.[0];
  const close = triple ? text.indexOf(triple, open + 3) : -1;
  if (close >= 0) return { scalars: [trimmed(text, open + 3, close)], end: close + 3 };
  const quote = text.charAt(open);
  // The quote ends the string that the key stands in, as in "/a?token=" or a shell's 'token='\''.
  const endsOuterString =
    !member.isQuoted &&
    open === member.end &&
    /[?&"']/.test(text.charAt(member.start - member.name.length - 1));
  if (endsOuterString || text.startsWith("'\\''", open)) return undefined;
  const { content, end } = stringAt(text, open);
  // In XML, a backslash does not escape the quote.
  const plainLength = text.slice(content.start, end).indexOf(`\\${quote}`) + 1;
  if (member.separator !== "=" || plainLength === 0) return { scalars: [content], end };
  return {
    scalars: [content, { ...content, end: content.start + plainLength, isGuess: true }],
    end,
  };
}

/** After `password: ` in running text, only what cannot be the rest of the sentence. */
function bareValue(
  text: string,
  { name, isQuoted, end: keyEnd }: Member,
  start: number,
): Value | undefined {
  const number = matchFrom(text, NUMBER, start);
  const isSpaced = start > keyEnd;
  // `tokens.feature:12` is a place, and `token-service:8080` an address.
  const isArgument = (end: number): boolean =>
    !name.includes(".") && /[,)}]/.test(text.charAt(end));
  if (number && (isQuoted || isSpaced || isArgument(endOf(number))))
    return { scalars: [{ start, end: endOf(number), isNumber: isQuoted }], end: endOf(number) };
  if (!isSpaced) return undefined;
  const scheme = SCHEME.exec(text.slice(start, start + 20))?.[0] ?? "";
  const end = nextIndex(text, WORD_END, start + scheme.length);
  return scheme || looksLikeToken(text.slice(start, end))
    ? { scalars: [{ start, end }], end }
    : undefined;
}

function valueOf(text: string, member: Member, maxDepth?: number): Value | undefined {
  const start = endOf(matchFrom(text, SPACE, member.end) as RegExpExecArray);
  // Only JSON goes on in the next line. After a step's colon, a doc string does.
  const isJson = member.isQuoted && !text.startsWith('"""', start);
  if (!isJson && text.slice(member.end, start).includes("\n")) return undefined;
  if (/["']/.test(text.charAt(start))) return stringValue(text, member, start);
  if (/^(?:\[|\{(?!\{))/.test(text.slice(start, start + 2)))
    return containerAt(text, start, maxDepth);
  return member.separator === "=" ? undefined : bareValue(text, member, start);
}

class MemberSearch {
  readonly found: NamedValue[] = [];
  private readonly outer: Pair[] = [];
  private pair: Pair = {};
  /** The end of a value that may belong to a pair. It is searched, but its braces are no edges. */
  private pairValueEnd = 0;

  constructor(
    private readonly text: string,
    private readonly names: SecretNames,
  ) {}

  /** Returns the place from which to go on. */
  visit(match: RegExpExecArray): number {
    const { 1: tag, 2: quoted, 3: bare, 4: separator } = match;
    const start = match.index;
    const end = endOf(match);
    const name = quoted ?? bare;
    const isInValue = start < this.pairValueEnd;
    if (name === undefined) {
      if (!isInValue) this.crossEdge(match[0], tag);
      return end;
    }
    const member = { name, isQuoted: Boolean(quoted), separator: separator as string, start, end };
    if (this.names.has(name)) {
      const value = valueOf(this.text, member);
      this.keep(name, value?.scalars);
      return value?.end ?? end;
    }
    if (!isInValue) this.addToPair(member);
    return end;
  }

  private crossEdge(edge: string, tag = ""): void {
    if (edge === "{") this.outer.push(this.pair);
    this.pair = (edge === "}" && this.outer.pop()) || {};
    if (tag && this.names.has(tag)) this.pair.label = tag;
  }

  private addToPair(member: Member): void {
    const { pair, text } = this;
    if (LABEL_KEY.test(member.name)) {
      const label = matchFrom(text, LABEL, member.end)?.[1] ?? "";
      if (isSecretLabel(label, this.names)) pair.label = label;
    } else if (VALUE_KEY.test(member.name)) {
      const { scalars, end } = valueOf(text, member, 1) ?? { end: 0 };
      pair.values = scalars;
      this.pairValueEnd = end;
    }
    if (!pair.label || !pair.values) return;
    this.keep(pair.label, pair.values);
    this.pair = {};
  }

  private keep(name: string, scalars: Value["scalars"] = []): void {
    for (const scalar of scalars)
      if (scalar.key !== "name" || !isCookieLine(name)) this.found.push({ ...scalar, name });
  }
}

/**
 * A key and a literal: JSON, XML attributes, GraphQL arguments, TOML, and objects as JavaScript,
 * Python and PHP print them. Also pairs such as `{"name": "password", "value": "…"}`.
 */
export const members: Format = (text, names) => {
  const search = new MemberSearch(text, names);
  let match = matchFrom(text, KEY, 0);
  while (match) match = matchFrom(text, KEY, search.visit(match));
  return search.found;
};
