// Which words of a feature are its author's prose, and where such a word is a secret all the same.
import type { Match } from "../dsl/definitions";
import type { Feature, Scenario } from "../gherkin/feature";
import { sectionsOf } from "../gherkin/nodes";
import type { Secrets } from "../secrets/secrets";

const QUOTED = /"[^"]*"|(?<!\w)'[^']*'/g;
const PLACEHOLDER = /<([^<>]+)>/g;
/** A quoted path, without its query and without a last segment that could be a token. */
const PATH = /"(\/[^\s"?#/]*(?:[^\s"?#]*[/-](?:(?<=-)\w+)?)?)/g;

/** The words of a step outside its arguments, and those of the paths in it. */
export function noteStepProse(
  text: string,
  values: readonly unknown[],
  { names, words }: Secrets,
): void {
  const all = text.replace(QUOTED, " ").split(/\s+/);
  const isOwn = (word: string, index: number): boolean =>
    /^\p{L}+$/u.test(word) &&
    !values.includes(word) &&
    !all.slice(Math.max(0, index - 2), index).some((earlier) => names.has(earlier));
  words.addProse(all.filter(isOwn).join(" "));
  for (const [, path = ""] of text.matchAll(PATH)) words.addProse(path);
}

/** An argument that is a secret stays one in this step, whatever its words are. */
export function noteSecretArgument({ text }: Match, value: unknown, { words }: Secrets): void {
  if (typeof value !== "string" || !text.includes(value)) return;
  words.addContext(text.slice(0, text.lastIndexOf(value)), value);
}

/** In a row's title, so does a cell of a column with a secret's name. */
function noteSecretCells({ example }: Scenario, written: string, { names, words }: Secrets): void {
  const [header = [], cells = []] = example?.table ?? [];
  const cellOf = (column: string): string | undefined => cells[header.lastIndexOf(column)];
  const fill = (text: string): string =>
    text.replace(PLACEHOLDER, (placeholder, column) => cellOf(column) ?? placeholder);
  for (const { 0: placeholder, 1: column = "", index } of written.matchAll(PLACEHOLDER)) {
    if (!names.has(column)) continue;
    const after = written.slice(index + placeholder.length);
    words.addContext(fill(written.slice(0, index)), cellOf(column) ?? "", fill(after));
  }
}

export function noteTitles({ name, document, scenarios }: Feature, secrets: Secrets): void {
  secrets.words.addProse(name);
  const written = new Map<string, string>();
  for (const { section, rule } of sectionsOf(document)) {
    written.set(section.id, section.name);
    secrets.words.addProse(`${rule?.name ?? ""} ${section.name.replace(PLACEHOLDER, " ")}`);
  }
  for (const scenario of scenarios.filter(({ isTitleFromRow }) => isTitleFromRow))
    noteSecretCells(scenario, written.get(scenario.pickle.astNodeIds[0] ?? "") ?? "", secrets);
}
