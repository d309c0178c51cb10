import { isCookieLine, SCHEME } from "../credentials";
import type { SecretNames } from "../names";
import { trimmed } from "../spans";
import { isSecretLabel, LABEL_KEY, VALUE_KEY, type Format, type NamedValue } from "./format";

/** Indentation, and the marks of a list item, a comment or a printed header. */
const MARGIN = /^[ \t]*(?:[-<>#] +){0,3}/;
/** `name: `, `name:`, `name = ` or PHP's `[name] => `. `a.feature:3` is a place. */
const KEY = /^(?:\[?([\w.-]{1,100}|api key)\]?(?::(?=\s|$)| +=>?)|([\w-]{1,100}):(?!\/\/))/i;
const OPENS_BLOCK = /^(?:[|>][+-]?\d?)?$/;
/** No value at all, or a literal, which is read as a member. */
const NO_PLAIN_VALUE = /^(?:(?:null|true|false|undefined|~),?$|["']|[[{](?:$|.*["']))/;

interface Line {
  indentation: number;
  isItem: boolean;
  name: string;
  /** Where what follows the margin starts, and what follows the name. */
  contentStart: number;
  valueStart: number;
  end: number;
}

function readLine({ 0: line, index }: RegExpExecArray): Line {
  const margin = MARGIN.exec(line)?.[0] ?? "";
  const [key = "", spaced, tight] = KEY.exec(line.slice(margin.length)) ?? [];
  const contentStart = index + margin.length;
  return {
    indentation: margin.length,
    isItem: margin.includes("-"),
    name: spaced ?? tight ?? "",
    contentStart,
    valueStart: contentStart + key.length,
    end: index + line.length,
  };
}

function* plainValue(text: string, name: string, from: number, to: number): Generator<NamedValue> {
  const span = trimmed(text, from, to);
  const value = text.slice(span.start, span.end);
  const isGuess = /\s/.test(value.replace(SCHEME, "")) && !isCookieLine(name);
  yield { ...span, name, isGuess };
  const beforeComment = value.search(/ #|,$/);
  if (beforeComment > 0) yield { ...span, end: span.start + beforeComment, name, isGuess: true };
}

function secretNameOf(line: Line, label: string, names: SecretNames): string | undefined {
  if (names.has(line.name)) return line.name;
  return VALUE_KEY.test(line.name) && isSecretLabel(label, names) ? label : undefined;
}

function labelIn(text: string, { name, valueStart, end }: Line): string {
  if (!LABEL_KEY.test(name)) return "";
  const label = trimmed(text, valueStart, end);
  return text.slice(label.start, label.end);
}

/** The lines that are indented below a secret name. */
interface Block {
  name: string;
  indentation: number;
  /** YAML's `|` or `>`: a colon in it marks no key. */
  isText: boolean;
}

function valueInBlock(text: string, line: Line, { name, isText }: Block): Generator<NamedValue> {
  return plainValue(
    text,
    name,
    isText || line.isItem ? line.contentStart : line.valueStart,
    line.end,
  );
}

function* linesOf(text: string): Generator<Line> {
  for (const match of text.matchAll(/.+/g)) if (match[0].trim()) yield readLine(match);
}

/** Lines as YAML, INI files and HTTP headers have them. */
export const lines: Format = function* (text, names) {
  const hasGraphqlVariables = /\$\w+:/.test(text);
  const isPlain = (value: string): boolean =>
    !NO_PLAIN_VALUE.test(value) && !(hasGraphqlVariables && value.startsWith("$"));
  let block: Block | undefined;
  let label = "";
  for (const line of linesOf(text)) {
    if (block && line.indentation > block.indentation) {
      yield* valueInBlock(text, line, block);
      continue;
    }
    const name = secretNameOf(line, label, names);
    label = labelIn(text, line);
    block = undefined;
    if (name === undefined) continue;
    const value = text.slice(line.valueStart, line.end).trim();
    if (OPENS_BLOCK.test(value))
      block = { name, indentation: line.indentation, isText: value !== "" };
    else if (isPlain(value)) yield* plainValue(text, name, line.valueStart, line.end);
  }
};
