import { innermostOf, type Definition, type Match, type TableLayout } from "../dsl/definitions";
import type { Feature, StepText } from "../gherkin/feature";
import { isCookieLine } from "../secrets/credentials";
import type { Secrets } from "../secrets/secrets";
import { stepsInside } from "./argument-kinds";
import { noteSecretArgument, noteStepProse, noteTitles } from "./step-prose";
import type { StepSuite } from "./suite";

type Table = string[][];

/**
 * A name and a quoted value in a step of which nothing else is known, such as `password "…"`.
 */
const NAMED_IN_PROSE = /(?<![\w-])([\w-]+):? +(is |of )?(["'])(.*?)\3/g;
/**
 * The same for a name in quotes, as in `the cookie "sid" is "…"` or `"X-Api-Key" header is "…"`.
 */
const NAMED_IN_QUOTES = /(cookie )?"([\w.-]{1,100})"(?=[a-z :]{1,40}"([^"]*)")/gi;
/** `my private key is:`, with the key in the doc string. */
const NAMED_BEFORE_DOC_STRING = /(?<![\w-])((?:api |private )?[\w-]+)(?: is)?:$/i;

function noteColumns([header = [], ...rows]: Table, secrets: Secrets): void {
  for (const row of rows)
    row.forEach((cell, column) => secrets.noteNamed(header[column] ?? "", cell));
}

function notePairs(table: Table, secrets: Secrets): void {
  for (const [name = "", value = ""] of table) secrets.noteNamed(name, value);
}

function noteNameValueRows([header = [], ...rows]: Table, secrets: Secrets): void {
  const name = header.findLastIndex((cell) => cell === "name" || cell === "key");
  const value = header.lastIndexOf("value");
  if (name < 0 || value < 0) notePairs([header, ...rows], secrets);
  else for (const row of rows) secrets.noteNamed(row[name] ?? "", row[value] ?? "");
}

const TABLE_READERS: Record<TableLayout, (table: Table, secrets: Secrets) => void> = {
  pairs: notePairs,
  "name-value": noteNameValueRows,
  columns: noteColumns,
  list: noteColumns,
};

function noteTable(table: Table, layout: TableLayout | undefined, secrets: Secrets): void {
  if (layout) return TABLE_READERS[layout](table, secrets);
  // The table of a user's step could have any layout.
  noteColumns(table, secrets);
  if (table[0]?.length === 2) noteNameValueRows(table, secrets);
}

function noteDeclared(match: Match, step: StepText, secrets: Secrets): void {
  const { definition, args } = match;
  const valueOf = (name: string): string | string[] | undefined => {
    if (name === "docString") return step.docString;
    if (name === "table") return step.table?.slice(1).flat();
    return args[definition.pattern.names.indexOf(name)] as string | undefined;
  };
  for (const name of definition.secrets ?? []) {
    secrets.noteNamed("secret", valueOf(name) ?? "");
    noteSecretArgument(match, valueOf(name), secrets);
  }
  for (const [value, name] of Object.entries(definition.namedBy ?? {}))
    secrets.noteNamed(String(valueOf(name)), valueOf(value) ?? "");
  for (const value of args) if (typeof value === "string") secrets.noteText(value);
}

/** In `the cookie "lang"`, the quoted word is the cookie's name. */
const isCookieName = (name: string, value: string): boolean =>
  isCookieLine(name) && !value.includes("=");

function noteProse(text: string, secrets: Secrets): void {
  for (const [, name = "", verb, , value = ""] of text.matchAll(NAMED_IN_PROSE))
    if (verb || !isCookieName(name, value)) secrets.noteNamed(name, value);
  for (const [, cookie, name = "", value = ""] of text.matchAll(NAMED_IN_QUOTES))
    secrets.noteNamed(cookie ? "secret" : name, value);
}

/**
 * A user's step declares no secrets, so the words before its arguments and their names must tell.
 */
function noteUndeclared(
  { text, docString }: StepText,
  match: Match | undefined,
  secrets: Secrets,
): void {
  noteProse(text, secrets);
  if (docString !== undefined && !/^\s*[[{<]/.test(docString))
    secrets.noteNamed(NAMED_BEFORE_DOC_STRING.exec(text)?.[1]?.replace(" ", "_") ?? "", docString);
  match?.args.forEach((value, index) => {
    const name = match.definition.pattern.names[index] ?? "";
    if (typeof value !== "string" || isCookieName(name, value)) return;
    secrets.noteNamed(name, value);
    if (secrets.names.has(name)) noteSecretArgument(match, value, secrets);
  });
}

/** Learns the secrets that are written in a step, whether or not it ever runs. */
export function noteStepSecrets(step: StepText, match: Match | undefined, secrets: Secrets): void {
  if (match?.inner) return noteStepSecrets(step, match.inner, secrets);
  const { text, docString = "", table } = step;
  secrets.noteText(text);
  secrets.noteText(docString);
  if (table) noteTable(table, match?.definition.table, secrets);
  if (match?.definition.origin) noteDeclared(match, step, secrets);
  else noteUndeclared(step, match, secrets);
}

function tryMatch(text: string, { registry }: StepSuite): Match | undefined {
  try {
    return registry.definitions.match(text);
  } catch {
    return undefined;
  }
}

/** An argument of a Gherkin step is a secret if it becomes one in a step inside. */
function notePassedOn(call: Match, suite: StepSuite, callers: Definition[] = []): void {
  const { definition, args } = innermostOf(call);
  if (!definition.helper || args.length === 0 || callers.includes(definition)) return;
  const fill = (text: string): string =>
    text.replace(/\{\{\s*(\w+)\s*\}\}/g, (placeholder, name: string) =>
      String(args[definition.pattern.names.indexOf(name)] ?? placeholder),
    );
  const matchStep = ({ text }: StepText): Match => suite.registry.definitions.match(text);
  for (const { step, match } of stepsInside(definition, matchStep)) {
    const { text, docString, table } = step;
    const filled = {
      ...match,
      args: match.args.map((value) => (typeof value === "string" ? fill(value) : value)),
    };
    const rest = { docString: docString && fill(docString), table: table?.map((r) => r.map(fill)) };
    noteStepSecrets({ text: fill(text), ...rest }, filled, suite.secrets);
    notePassedOn(filled, suite, [...callers, definition]);
  }
}

export function noteWrittenStep(step: StepText, suite: StepSuite): Match | undefined {
  const match = tryMatch(step.text, suite);
  noteStepSecrets(step, match, suite.secrets);
  if (match) notePassedOn(match, suite);
  return match;
}

/** Code frames and reports show the file itself, with the steps that never ran. */
export function noteFeatureSecrets(feature: Feature, suite: StepSuite): void {
  const { scenarios, document } = feature;
  const { secrets } = suite;
  noteTitles(feature, secrets);
  for (const { steps, example } of scenarios) {
    if (example) noteColumns(example.table, secrets);
    for (const step of steps) {
      const match = noteWrittenStep(step, suite);
      const values = [match?.args, match?.inner?.args, example?.table[1]];
      noteStepProse(step.text, values.flat(), secrets);
    }
  }
  for (const { text } of document.comments) {
    const sentence = text.replace(/^[\s#]*\S+\s+/, "");
    noteStepSecrets({ text: text.trim() }, tryMatch(sentence, suite), secrets);
  }
}
