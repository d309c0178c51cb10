import { BACKSLASH_ESCAPE, decode, ENTITY, MAX_ESCAPE_DEPTH, PERCENT_ESCAPE } from "./escapes";
import { columns } from "./formats/csv";
import type { Format, NamedValue } from "./formats/format";
import { fields, formLines } from "./formats/forms";
import { lines } from "./formats/lines";
import { elements } from "./formats/markup";
import { members } from "./formats/members";
import { parts } from "./formats/multipart";
import type { SecretNames } from "./names";

const FORMATS: Format[] = [members, fields, formLines, elements, lines, parts, columns];

/** The ways in which one document is written inside another. */
const EMBEDDINGS = [
  // Any stretch between quotes, since one stray quote would swap the insides and the outsides.
  { escapes: BACKSLASH_ESCAPE, edges: /\\.|(["\n]|$)/g },
  { escapes: PERCENT_ESCAPE, edges: /([\s"&=]|$)/g },
  { escapes: ENTITY, edges: /([<>"]|$)/g },
];

function* stretchesOf(text: string, edges: RegExp): Generator<[start: number, stretch: string]> {
  let start = 0;
  for (const { 1: edge, index } of text.matchAll(edges)) {
    if (edge === undefined) continue;
    yield [start, text.slice(start, index)];
    start = index + edge.length;
  }
}

/** Such as JSON in a JSON string, in a query or in XML. */
function* findEmbedded(text: string, names: SecretNames, depth: number): Generator<NamedValue> {
  for (const { escapes, edges } of EMBEDDINGS.filter(({ escapes }) => text.search(escapes) >= 0)) {
    for (const [offset, stretch] of stretchesOf(text, edges)) {
      if (stretch.search(escapes) < 0 || !names.mayBeIn(stretch)) continue;
      const inner = decode(stretch, escapes);
      for (const found of findNamedValues(inner.text, names, depth + 1)) {
        const unescaped = found.unescaped ?? inner.text.slice(found.start, found.end);
        const { start, end } = inner.inSource(found);
        yield { ...found, start: offset + start, end: offset + end, unescaped, isNumber: false };
      }
    }
  }
}

/** Finds secrets by their names, in every format that may stand in a text. */
export function findNamedValues(text: string, names: SecretNames, depth = 1): NamedValue[] {
  if (!names.mayBeIn(text)) return [];
  const own = FORMATS.flatMap((format) => [...format(text, names)]);
  const embedded = depth < MAX_ESCAPE_DEPTH ? findEmbedded(text, names, depth) : [];
  return [...own, ...embedded].filter(({ start, end }) => start < end);
}
