import { Failure } from "../errors/failure";
import { count, listSome, quote } from "../text/words";
import { lazy } from "../util/memoize";
import type { DataTable } from "./data-table";

const csv = lazy(() => require("csv-parse/sync") as typeof import("csv-parse/sync"));

const SEPARATORS = [",", ";", "\t", "|"];
/** How many rows from the top the header is looked for in. */
const HEADER_SEARCH = 50;

interface Row {
  cells: string[];
  line: number;
  /** Only `""` tells an empty value from an empty row. */
  hasQuotedEmptyCell: boolean;
}

/** The rows that one separator gives, as far as they can be read. */
interface Reading {
  separator: string;
  rows: Row[];
  brokenLine?: number;
}

/** A row that may be the header. */
interface Candidate {
  reading: Reading;
  header: Row;
  /** How many of the outline's placeholders it names. */
  matches: number;
}

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** A header's cell names a placeholder in any letter case, unless another cell has it exactly. */
function namesIn({ cells }: Row, placeholders: Set<string>): string[] {
  const written = cells.map((cell) => cell.trim().normalize());
  const unnamed = [...placeholders].filter((placeholder) => !written.includes(placeholder));
  return written.map((name) => {
    if (placeholders.has(name)) return name;
    return unnamed.find((placeholder) => placeholder.toLowerCase() === name.toLowerCase()) ?? name;
  });
}

function read(text: string, separator: string, limit?: number): Reading {
  const rows: Row[] = [];
  let line = 1;
  try {
    csv().parse(text, {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      raw: true,
      on_record: (parsed: unknown, { lines }) => {
        const { record: cells, raw } = parsed as { record: string[]; raw: string };
        const hasQuotedEmptyCell = cells.includes("") && raw.includes('""');
        if (hasQuotedEmptyCell || cells.some(Boolean))
          rows.push({ cells, line, hasQuotedEmptyCell });
        line = lines + 1;
        if (rows.length === limit) throw new RangeError("Enough rows.");
        return null;
      },
    });
  } catch (error) {
    if (error instanceof csv().CsvError) return { separator, rows, brokenLine: line };
    if (rows.length !== limit) throw error;
  }
  return { separator, rows };
}

/** The row that names the most placeholders; of equals, the first of the widest. */
function bestHeader(reading: Reading, placeholders: Set<string>): Candidate | undefined {
  const candidates = reading.rows.map((header) => {
    const matches = new Set(namesIn(header, placeholders).filter((name) => placeholders.has(name)))
      .size;
    return { reading, header, matches };
  });
  return candidates
    .filter(({ matches }) => matches > 0)
    .sort((a, b) => b.matches - a.matches || filled(b.header) - filled(a.header))[0];
}

/** A single column has no separator, so the one that splits nothing is taken: `1,5` stays whole. */
function splitsLeast(text: string, candidates: Candidate[]): Candidate | undefined {
  const splitRows = ({ reading }: Candidate): number => {
    const { rows, brokenLine } = read(text, reading.separator);
    return brokenLine ? Infinity : rows.filter(({ cells }) => cells.length > 1).length;
  };
  return candidates.find((candidate) => splitRows(candidate) === 0) ?? candidates[0];
}

function brokenQuotes(name: string, line: number): Failure {
  return new Failure(
    `${name}:${line} has a quoted cell that does not end at a separator. Inside quotes, write a quote twice.`,
  );
}

function noHeader(readings: Reading[], name: string, placeholders: Set<string>): Failure {
  const broken = readings.find(({ rows }) => rows.length === 0)?.brokenLine;
  if (broken) return brokenQuotes(name, broken);
  const wanted = listSome([...placeholders].map((placeholder) => `<${placeholder}>`));
  const firstLine = readings[0]?.rows[0]?.line ?? 1;
  return new Failure(
    `${name}:${firstLine} should be a header, and no row names a placeholder of the outline: ${wanted}.`,
  );
}

/** The outline says which columns it needs, and that tells the separator and the header's row. */
function findHeader(
  text: string,
  separators: string[],
  name: string,
  placeholders: Set<string>,
): Candidate {
  const readings = separators.map((separator) => read(text, separator, HEADER_SEARCH));
  if (readings.some(({ rows, brokenLine }) => rows.length === 0 && !brokenLine)) {
    throw new Failure(`${name} is empty.`);
  }
  const candidates = readings.flatMap((reading) => bestHeader(reading, placeholders) ?? []);
  const most = Math.max(...candidates.map(({ matches }) => matches));
  const best = candidates.filter(({ matches }) => matches === most);
  const [first, second] = best.filter(({ header }) => header.cells.length > 1);
  if (first && second) {
    const both = [first, second].map(({ reading }) => quote(reading.separator)).join(" or ");
    throw new Failure(
      `${name}:${first.header.line} is ambiguous: the separator could be ${both}. Name it in a first line, such as sep=${first.reading.separator}`,
    );
  }
  const found = first ?? splitsLeast(text, best);
  if (!found) throw noHeader(readings, name, placeholders);
  return found;
}

/** What is wrong with a row, if it is neither a title above the header nor data below it. */
function faultOf(row: Row, header: Row): string | undefined {
  const isTable = filled(header) > 1;
  if (row.line < header.line) {
    if (!isTable || filled(row) < filled(header)) return undefined;
    return `is ambiguous: it is as wide as the header in line ${header.line}, but stands above it. Move or delete it`;
  }
  const needed = header.cells.findLastIndex(Boolean) + 1;
  if (row.cells.length < needed || row.cells.slice(header.cells.length).some(Boolean)) {
    return `has ${count(row.cells.length, "cell")}, and the header in line ${header.line} has ${needed}. A cell that holds the separator needs quotes`;
  }
  const repeatsHeader = header.cells.every((cell, column) => cell === row.cells[column]);
  return isTable && repeatsHeader ? "repeats the header. Delete it" : undefined;
}

/** A CSV file as a spreadsheet saves it. `name` is the file in messages. */
export function readCsvTable(source: string, name: string, placeholders: Set<string>): DataTable {
  // Excel's way to name the separator. A spreadsheet that saves it again pads or quotes it.
  const declared = /^"?sep=(.)"?[,;\t ]*$/im.exec(source.split("\n", 1)[0] ?? "");
  const text = source.slice(declared?.[0].length);
  const separators = declared?.[1] ? [declared[1]] : SEPARATORS;
  const { reading, header } = findHeader(text, separators, name, placeholders);

  const { rows, brokenLine } = read(text, reading.separator);
  if (brokenLine) throw brokenQuotes(name, brokenLine);
  for (const row of rows) {
    const fault = row.line !== header.line && faultOf(row, header);
    if (fault) throw new Failure(`${name}:${row.line} ${fault}.`);
  }

  const isNamed = (_cell: string, column: number): boolean => Boolean(header.cells[column]);
  return {
    header: namesIn(header, placeholders).filter(isNamed),
    rows: rows
      .filter(({ line }) => line > header.line)
      .filter((row) => row.hasQuotedEmptyCell || row.cells.filter(isNamed).some(Boolean))
      .map(({ cells, line }) => ({ cells: cells.filter(isNamed), position: `:${line}` })),
  };
}
