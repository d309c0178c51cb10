import type { Content } from "./model";

interface MediaType {
  /** As in `application/json`. */
  essence: string;
  parameters: Map<string, string>;
}

/** These say how a body is written down, and not what it is. */
const INCIDENTAL = ["charset", "boundary", "q"];

export function parseMediaType(text: string): MediaType {
  const lower = text.toLowerCase();
  const parameters = new Map<string, string>();
  for (const [, name = "", quoted, bare] of lower.matchAll(
    /;\s*([^=;\s]+)\s*=\s*(?:"([^"]*)"|([^;,\s]*))/g,
  ))
    if (!INCIDENTAL.includes(name)) parameters.set(name, quoted ?? bare ?? "");
  return { essence: (lower.split(/[;,]/)[0] ?? "").trim(), parameters };
}

export const isJsonType = (essence: string): boolean => /[/+]json$/.test(essence);

/** The ranges that a type falls in, the narrowest first. */
function rangesOf(essence: string): string[] {
  const [type] = essence.split("/");
  const suffix = /\+[^+]*$/.exec(essence)?.[0];
  const bySuffix = suffix ? [`${type}/*${suffix}`, `*/*${suffix}`] : [];
  return [essence, ...bySuffix, `${type}/*`, "*/*"];
}

/** How well documented parameters fit. One that agrees outweighs all that are absent. */
function fitOf(documented: MediaType, received: MediaType): number {
  let fit = 0;
  for (const [name, value] of documented.parameters) {
    const actual = received.parameters.get(name);
    if (actual !== undefined && actual !== value) return -Infinity;
    fit += actual === undefined ? -1 : 100;
  }
  return fit;
}

/** The entries that describe a Content-Type best. There are several if it does not say enough. */
export function contentFor(contentType: string, documented: Content[]): Content[] {
  const received = parseMediaType(contentType);
  const entries = documented
    .map((content) => ({ content, type: parseMediaType(content.range) }))
    .map((entry) => ({ ...entry, fit: fitOf(entry.type, received) }))
    .filter(({ fit }) => fit > -Infinity);
  for (const range of rangesOf(received.essence)) {
    const inRange = entries.filter(({ type }) => type.essence === range);
    const best = Math.max(...inRange.map(({ fit }) => fit));
    if (inRange.length > 0)
      return inRange.filter(({ fit }) => fit === best).map(({ content }) => content);
  }
  return [];
}
