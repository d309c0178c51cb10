import { percentDecode } from "../http/url";
import type { Span } from "./spans";

export const BACKSLASH_ESCAPE = /\\(?:u[0-9a-f]{4}|["'\\/|nrtbf])/gi;
/** One UTF-8 character at a time. */
export const PERCENT_ESCAPE = /%[0-7][0-9a-f]|%[c-f][0-9a-f](?:%[89ab][0-9a-f]){1,3}/gi;
export const ENTITY = /&(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[0-9a-f]{1,6});/gi;
const ANY_ESCAPE = new RegExp(
  [BACKSLASH_ESCAPE, PERCENT_ESCAPE, ENTITY].map(({ source }) => source).join("|"),
  "gi",
);

/** How often a value may have been escaped, as JSON in a JSON string in a URL is. */
export const MAX_ESCAPE_DEPTH = 4;

const CONTROLS: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function characterOf(escape: string): string {
  if (escape.startsWith("%")) return percentDecode(escape).toString();
  if (escape.startsWith("&#"))
    return String.fromCodePoint(Math.min(Number(`0${escape.slice(2, -1)}`), 0x10ffff));
  if (escape.startsWith("&")) return ENTITIES[escape.slice(1, -1).toLowerCase()] ?? "";
  if (escape.length === 6) return String.fromCharCode(parseInt(escape.slice(2), 16));
  return CONTROLS[escape.charAt(1)] ?? escape.charAt(1);
}

/** A string with its escapes undone, which knows where each of its characters came from. */
export interface Decoded {
  text: string;
  inSource(span: Span): Span;
}

export function decode(source: string, escapes: RegExp): Decoded {
  /**
   * For each escape: where its character ends in the result, and how much has been lost by then.
   */
  const ends: number[] = [];
  const losses: number[] = [];
  let lost = 0;
  const text = source.replace(escapes, (escape: string, index: number) => {
    const character = characterOf(escape);
    lost += escape.length - character.length;
    ends.push(index + escape.length - lost);
    losses.push(lost);
    return character;
  });

  function sourceIndex(index: number): number {
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((ends[middle] as number) <= index) low = middle + 1;
      else high = middle;
    }
    return index + (losses[low - 1] ?? 0);
  }

  return {
    text,
    inSource: (span) => ({ start: sourceIndex(span.start), end: sourceIndex(span.end) }),
  };
}

/** The text itself, and then with one more layer of escapes undone, while it has any. */
export function layersOf(text: string): Decoded[] {
  let outer: Decoded = { text, inSource: (span) => span };
  const layers = [outer];
  while (layers.length <= MAX_ESCAPE_DEPTH && outer.text.search(ANY_ESCAPE) >= 0) {
    const { inSource } = outer;
    const inner = decode(outer.text, ANY_ESCAPE);
    outer = { text: inner.text, inSource: (span) => inSource(inner.inSource(span)) };
    layers.push(outer);
  }
  return layers;
}
