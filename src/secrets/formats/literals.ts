import { endOf, matchFrom, nextIndex, type Span } from "../spans";

/** A string or number, with the key that it stands under inside a list or an object. */
export interface Scalar extends Span {
  key?: string;
}

interface Literal {
  scalars: Scalar[];
  end: number;
}

/**
 * An ellipsis at the end of a line, or before the size of a body, is where a message cut it off.
 */
const STRING_STOPS: Record<string, RegExp> = {
  '"': /\\[^]|"|…(?= \(|\n|$)/g,
  "'": /\\[^]|''|'|…(?= \(|\n|$)/g,
};
const LINE_END = /\n/g;
const AFTER_KEY = /\s*(?::|=>)/y;
const TOKEN =
  /\s*(?:(["'])|(-?\d[\d.eE+-]*)|([[{])|([\]}])|([\w$-]+)\s*:|,|\$\w+|(?:true|false|null|none|[A-Z_]+)\b)/iy;

/** The string whose opening quote is at `open`. It need not be closed. */
export function stringAt(text: string, open: number): { content: Span; end: number } {
  const stops = STRING_STOPS[text.charAt(open)] as RegExp;
  const start = open + 1;
  let stop = matchFrom(text, stops, start);
  while (stop && stop[0].length === 2) stop = stops.exec(text);
  const end = stop ? stop.index : nextIndex(text, LINE_END, start);
  return { content: { start, end }, end: stop ? end + 1 : end };
}

const depthChange = ([, , , opener, closer]: RegExpExecArray): number =>
  Number(Boolean(opener)) - Number(Boolean(closer));

function itemAt(
  text: string,
  token: RegExpExecArray,
): { scalar?: Span; key?: string; end: number } {
  const [, quote, number, , , key] = token;
  const end = endOf(token);
  if (number) return { scalar: { start: end - number.length, end, isNumber: true }, end };
  if (!quote) return { key, end };
  const { content, end: closed } = stringAt(text, end - 1);
  const colon = matchFrom(text, AFTER_KEY, closed);
  return colon
    ? { key: text.slice(content.start, content.end), end: endOf(colon) }
    : { scalar: content, end: closed };
}

/** The scalars of the list or object at `position`, as far as it reads like JSON or GraphQL. */
export function containerAt(text: string, position: number, maxDepth = Infinity): Literal {
  const scalars: Scalar[] = [];
  let key: string | undefined;
  let depth = 0;
  do {
    const token = matchFrom(text, TOKEN, position);
    if (!token) break;
    const item = itemAt(text, token);
    if (item.scalar) scalars.push({ ...item.scalar, key });
    key = item.key;
    position = item.end;
    depth += depthChange(token);
  } while (depth > 0 && depth <= maxDepth);
  return { scalars, end: position };
}
