import { displayPath } from "../files/paths";
import type { Feature } from "../gherkin/feature";
import { clip } from "../text/words";
import { memoize } from "../util/memoize";

const splitSources = new WeakMap<object, string[]>();

/** Some lines of a feature file, with the last one marked and its place under it. */
export function codeFrame(feature: Pick<Feature, "file" | "source">, lines: number[]): string {
  const source = memoize(splitSources, feature, () => feature.source.split("\n"));
  const marked = lines.at(-1) ?? 1;
  const width = String(marked).length;
  const shown = [...new Set(lines)].filter((line) => line === marked || source[line - 1]?.trim());
  const rows = shown.map(
    (line) =>
      `${line === marked ? ">" : " "} ${String(line).padStart(width)} | ${clip(source[line - 1]?.trimEnd() ?? "", 200)}`,
  );
  return [...rows, `${" ".repeat(width + 5)}at ${displayPath(feature.file)}:${marked}`].join("\n");
}
