import type { Suite } from "../client/suite";
import type { Match } from "../dsl/definitions";
import type { Feature, StepText } from "../gherkin/feature";
import type { Secrets } from "../secrets/secrets";

const VALUE_NAMES = [undefined, "value", "text"];

function noteTable(
  table: string[][],
  secrets: Secrets,
  { hasHeader, hasPairs = true }: { hasHeader: boolean; hasPairs?: boolean },
): void {
  const [header = [], ...rows] = table;
  if (hasHeader)
    for (const row of rows)
      row.forEach((cell, column) => secrets.noteNamed(header[column] ?? "", cell));
  if (hasPairs && header.length === 2)
    for (const [name = "", value = ""] of table) secrets.noteNamed(name, value);
  if (header.join() === "value,name" || header.join() === "value,key")
    for (const [value = "", name = ""] of rows) secrets.noteNamed(name, value);
}

/** Learns the secrets that are written in a step, whether or not it ever runs. */
export function noteStepSecrets(
  { text, docString, table }: StepText,
  match: Match | undefined,
  secrets: Secrets,
): void {
  const { names } = secrets;
  if (docString !== undefined) secrets.noteText(docString);
  // The built-in tables of two columns are names and values, except WebApi's multipart form, which has a header.
  if (table)
    noteTable(table, secrets, {
      hasHeader:
        !match?.definition.vocabulary ||
        table[0]?.length !== 2 ||
        text.includes("send a multipart "),
    });
  if (!names.anywhere.test(text) && !text.includes("@")) return;
  secrets.noteText(text);
  const innermost = match?.inner ?? match;
  if (!innermost?.definition.vocabulary) {
    for (const [, name = "", , value = ""] of text.matchAll(
      /([\w-]+):? +(?:is |of )?(["'])(.*?)\2/g,
    ))
      secrets.noteNamed(name, value);
  }
  if (!innermost) return;
  const { args, definition } = innermost;
  [...args, docString ?? table?.slice(1).flat()].forEach((value, index) => {
    const [name, previous] = [definition.pattern.names[index], args[index - 1]];
    const isNamedByPrevious =
      definition.vocabulary &&
      VALUE_NAMES.includes(name) &&
      definition.pattern.names[index - 1] !== "url";
    const label =
      isNamedByPrevious && typeof previous === "string" && /^[\w./[\]$>@:-]+$/.test(previous)
        ? previous
        : name;
    if (typeof value === "string" || Array.isArray(value))
      secrets.noteNamed(label ?? "", value as string | string[]);
  });
}

function tryMatch(text: string, { registry }: Suite): Match | undefined {
  try {
    return registry.definitions.match(text);
  } catch {
    return undefined;
  }
}

/** Code frames and reports show the file itself, with the steps that never ran. */
export function noteFeatureSecrets({ scenarios, document }: Feature, suite: Suite): void {
  const { secrets } = suite;
  for (const { steps, example } of scenarios) {
    if (example) noteTable(example.table, secrets, { hasHeader: true, hasPairs: false });
    for (const step of steps) noteStepSecrets(step, tryMatch(step.text, suite), secrets);
  }
  for (const { text } of document.comments) {
    const sentence = text.replace(/^[\s#]*\S+\s+/, "");
    noteStepSecrets({ text: text.trim() }, tryMatch(sentence, suite), secrets);
  }
}
