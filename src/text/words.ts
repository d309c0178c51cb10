import { distance } from "fastest-levenshtein";

/** Cuts a text to `limit` characters. Secret hiding relies on the ellipsis to know a cut secret. */
export function clip(text: string, limit = 120): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}

export function quote(text: string, limit?: number): string {
  return JSON.stringify(clip(text, limit));
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

export function indent(text: string, prefix = "  "): string {
  return text.replace(/^(?=.)/gm, prefix);
}

export function listSome(names: readonly string[], limit = 12, width = 60): string {
  const shown = names.slice(0, limit).map((name) => clip(name, width));
  return shown.join(", ") + (names.length > limit ? ` and ${names.length - limit} more` : "");
}

/** The line that ends a list cut to `limit` of its `total` entries; no line if nothing was cut. */
export function andMore(total: number, limit: number): string[] {
  return total > limit ? [`… and ${total - limit} more`] : [];
}

export function firstLines(lines: readonly string[], limit: number): string[] {
  return [...lines.slice(0, limit), ...andMore(lines.length, limit)];
}

export function byteSize(bytes: number): string {
  if (bytes < 1000) return count(bytes, "byte");
  return bytes < 1e6 ? `${+(bytes / 1e3).toFixed(1)} kB` : `${+(bytes / 1e6).toFixed(1)} MB`;
}

/** The candidates in order of their likeness to `text`. */
export function byLikeness<T>(
  text: string,
  candidates: Iterable<T>,
  textOf: (candidate: T) => string = String,
): T[] {
  const wanted = clip(text, 300).toLowerCase();
  return [...candidates]
    .map((candidate) => ({ candidate, gap: distance(wanted, textOf(candidate).toLowerCase()) }))
    .sort((a, b) => a.gap - b.gap)
    .map(({ candidate }) => candidate);
}

/** A sentence that offers the nearest candidate, with its leading space; empty if there is none. */
export function didYouMean(text: string, candidates: Iterable<string>): string {
  const [nearest] = byLikeness(text, candidates);
  return nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

const isPhpSpace = (code: number): boolean =>
  code === 0x20 || code === 0 || (code >= 9 && code <= 13 && code !== 12);

/** PHP's `trim`, which unlike JavaScript's keeps no-break spaces and byte-order marks. */
export function trimAscii(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isPhpSpace(text.charCodeAt(start))) start++;
  while (end > start && isPhpSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
