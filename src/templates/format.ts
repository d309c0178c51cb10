export type Format = "json" | "xml" | "text";

/** Stands for each placeholder that writes a value. */
export const HOLE = "\uFFFC";

const JSON_STRING = /"(?:[^"\\]|\\[^])*"/g;
/** What JSON has between its strings. */
const JSON_REST = /^(?:[\s[\]{}:,"\d.+\-\uFFFC]|true|false|null|(?<=[\d\uFFFC])[eE])*$/;

/**
 * It need not be valid, as a section may leave a comma. But words outside its strings, or anything
 * after its end, make it prose.
 */
function readsAsJson(text: string): boolean {
  if (!/^[[{"]/.test(text)) return false;
  const rest = text.replace(JSON_STRING, '"');
  if (text.startsWith('"')) return rest === '"';
  return JSON_REST.test(rest) && /[\]}]$/.test(rest) && !/[\]}]\s*[[{"\uFFFC]/.test(rest);
}

/** It starts with markup, and has the end of an element. `<ada@example.test>` has none. */
function readsAsXml(text: string): boolean {
  return /^<[?!\p{L}_\uFFFC]/u.test(text) && /<\/|\/>|^<[?!]/.test(text) && text.endsWith(">");
}

/**
 * What a template is written in. `skeleton` has a `HOLE` for each value, and no other tags. A doc
 * string needs only to open as an object or an element: a test may send a broken body on purpose.
 */
export function formatOf(skeleton: string, { isDocString = false } = {}): Format {
  const text = skeleton.trim();
  if (readsAsJson(text) || (isDocString && /^[[\s]*\{/.test(text))) return "json";
  const opensAsXml = isDocString && /^<(?:[?!]|[\p{L}_][\p{L}\p{N}_.:-]*[\s>])/u.test(text);
  return opensAsXml || readsAsXml(text) ? "xml" : "text";
}
