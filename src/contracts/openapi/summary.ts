import type { Run } from "../../run/folder";
import { RunNotes } from "../../run/notes";
import { count, firstLines } from "../../text/words";

const LISTED = 10;

/** Something that failed nothing, and is summed up when the run ends. */
export interface Remark {
  /** A kind of `warnOnly`. Without one, a body could not be checked. */
  kind?: string;
  text: string;
}

export const remarks = new RunNotes<Remark>("remarks");

/** Each distinct line with its count, the most frequent first. */
function tally(texts: string[]): string[] {
  const counts = new Map<string, number>();
  for (const text of texts.toSorted()) counts.set(text, (counts.get(text) ?? 0) + 1);
  const lines = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([text, times]) => (times > 1 ? `${text} (${times} times)` : text));
  return firstLines(lines, LISTED);
}

function warningLines(all: Remark[]): string[] {
  const kinds = [...new Set(all.flatMap(({ kind }) => kind ?? []))].sort();
  const sections = kinds.flatMap((kind) => {
    const texts = all.filter((remark) => remark.kind === kind).map(({ text }) => text);
    return [`  ${kind}: ${texts.length}`, ...tally(texts).map((line) => `    ${line}`)];
  });
  return kinds.length > 0
    ? ['Violations of the contract that "openapi.warnOnly" let pass:', ...sections]
    : [];
}

function uncheckedLines(all: Remark[]): string[] {
  const texts = all.filter(({ kind }) => !kind).map(({ text }) => text);
  if (texts.length === 0) return [];
  return [
    `${count(texts.length, "body was", "bodies were")} not checked against the contract:`,
    ...tally(texts).map((line) => `  ${line}`),
  ];
}

/** The warnings and unchecked bodies of a whole run, if there were any. */
export function contractSummary(run: Run): string | undefined {
  const all = remarks.all(run);
  return all.length > 0 ? [...warningLines(all), ...uncheckedLines(all)].join("\n") : undefined;
}
