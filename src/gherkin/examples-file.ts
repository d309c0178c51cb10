import path from "node:path";
import type { Examples, GherkinDocument, Pickle, Scenario, TableRow } from "@cucumber/messages";
import { Failure } from "../errors/failure";
import { GherkinFailure } from "../errors/gherkin-failure";
import { displayPath } from "../files/paths";
import { readTextUpTo } from "../files/read";
import { clip, listSome, quote } from "../text/words";
import { readCsvTable } from "./csv-table";
import type { DataTable } from "./data-table";
import { readJsonTable } from "./json-table";
import { sectionsOf } from "./nodes";
import { columnsUsedBy, likelyPlaceholders } from "./placeholders";

export const FILE_TAG = "@file:";
export const DATA_FILE = /\.(csv|tsv|json)$/i;
const MAX_BYTES = 10_000_000;
/** Tags of HTML that stand alone in checks, and comparisons such as `a < b > c`. */
const NO_COLUMN = /^(html|head|script|style|div|span|br|hr|img|ul|li|h[1-6]|p|\s.*\s)$/i;

/** Where an example row stands in its data file. */
export interface FileRow {
  /** Counted from 1, without the header. */
  row: number;
  /** Such as `features/users.csv:4`. */
  place: string;
  /** The columns for which a JSON file's item has no key. */
  lacking?: string[];
}

function checkColumns(header: string[], outline: Scenario, name: string): void {
  const placeholders = columnsUsedBy(outline);
  const twice = header.find(
    (column, index) => placeholders.has(column) && header.indexOf(column) < index,
  );
  if (twice !== undefined) {
    throw new Failure(`${name} is ambiguous: it has two columns named ${quote(twice)}.`);
  }
  // The header is out of the reader's sight, so a column that is gone would go unnoticed.
  const missing = [...likelyPlaceholders(outline).keys()].find(
    (placeholder) => !header.includes(placeholder) && !NO_COLUMN.test(placeholder),
  );
  if (missing !== undefined) {
    throw new Failure(
      `${name} has no column for <${missing}>, only ${listSome(header.map((column) => quote(column)))}. If that is markup, write {{ '<' }}${missing}>.`,
    );
  }
}

function readDataFile(file: string, outline: Scenario): DataTable {
  const name = displayPath(file);
  if (/\.(xlsx?|ods|numbers)$/i.test(file)) throw new Failure(`Save ${name} as CSV.`);
  const text = readTextUpTo(MAX_BYTES, file, "a file of examples");
  if (text.trim() === "") throw new Failure(`${name} is empty.`);
  const placeholders = columnsUsedBy(outline);
  if (placeholders.size === 0) {
    throw new Failure(
      `The outline has no <placeholder> or {{ $example.NAME }} for a column of ${name}.`,
    );
  }

  const read = /\.json$/i.test(file) ? readJsonTable : readCsvTable;
  const table = read(text, name, placeholders);
  if (table.rows.length === 0) throw new Failure(`${name} has no rows.`);
  checkColumns(table.header, outline, name);
  return table;
}

/** The name in the table's `@file:` tag, if it has one. */
function dataFileOf({ tags, tableHeader }: Examples): string | undefined {
  const [name, second] = tags
    .filter((tag) => tag.name.startsWith(FILE_TAG))
    .map((tag) => tag.name.slice(FILE_TAG.length).trim());
  if (name === undefined) return undefined;
  if (tableHeader) {
    // Above a table, a tag that names no data file is a label like any other.
    if (!DATA_FILE.test(name)) return undefined;
    throw new Failure("These Examples have both a file and a table. Give each its own Examples.");
  }
  if (second !== undefined) throw new Failure("Give each file its own Examples.");
  if (name === "") throw new Failure(`${FILE_TAG} needs a name, as in ${FILE_TAG}users.csv.`);
  return name;
}

/** Writes the rows into the document, so that pickles and reports take them for a usual table. */
function fill(
  examples: Examples,
  outline: Scenario,
  folder: string,
  newId: () => string,
): [id: string, FileRow][] {
  const name = dataFileOf(examples);
  if (name === undefined) return [];
  const file = path.resolve(folder, name);
  const { header, rows } = readDataFile(file, outline);
  const { location } = examples;
  const rowOf = (cells: string[]): TableRow => ({
    id: newId(),
    location,
    cells: cells.map((value) => ({ location, value })),
  });
  examples.tableHeader = rowOf(header);
  examples.tableBody = rows.map(({ cells }) => rowOf(cells));
  const shown = displayPath(file);
  return examples.tableBody.map(({ id }, index) => [
    id,
    { row: index + 1, place: `${shown}${rows[index]?.position}`, lacking: rows[index]?.lacking },
  ]);
}

/** Fills each `Examples:` that is tagged `@file:…`, and returns the new rows by their ids. */
export function loadExamplesFiles(
  document: GherkinDocument,
  featureFile: string,
  newId: () => string,
): Map<string, FileRow> {
  const fillAll = (outline: Scenario): [string, FileRow][] =>
    outline.examples.flatMap((examples) => {
      try {
        return fill(examples, outline, path.dirname(featureFile), newId);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        const { line } =
          examples.tags.find(({ name }) => name.startsWith(FILE_TAG))?.location ??
          examples.location;
        const problems = [{ line, message: error.message }];
        throw new GherkinFailure(displayPath(featureFile), problems, "Cannot use the examples");
      }
    });
  return new Map(
    sectionsOf(document).flatMap(({ section }) => ("examples" in section ? fillAll(section) : [])),
  );
}

/** Rows of a data file have no line in the feature, so those that share a title get their place. */
export function withDistinctTitles(pickles: Pickle[], fileRows: Map<string, FileRow>): Pickle[] {
  if (fileRows.size === 0) return pickles;
  // Jest's -t ignores case.
  const keyOf = ({ name }: Pickle): string => name.toLowerCase();
  const uses = new Map<string, number>();
  for (const key of pickles.map(keyOf)) uses.set(key, (uses.get(key) ?? 0) + 1);
  return pickles.map((pickle) => {
    const row = fileRows.get(pickle.astNodeIds[1] ?? "");
    if (!row || uses.get(keyOf(pickle)) === 1) return pickle;
    return { ...pickle, name: `${pickle.name} (${path.posix.basename(row.place)})`.trim() };
  });
}

/** One line for each cell. They are not escaped, or a secret in one would not be recognised. */
export function describeCells([header = [], cells = []]: string[][]): string {
  return header.map((name, column) => `  ${name}: ${clip(cells[column] ?? "", 200)}`).join("\n");
}
