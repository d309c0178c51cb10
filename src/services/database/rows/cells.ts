// Rows as the user writes them, before a column's type gives them a meaning.
import { Failure, messageOf } from "../../../errors/failure";
import { FinalFailure } from "../../../errors/final-failure";
import type { Json } from "../../../json/value";
import { quote } from "../../../text/words";

export const NAME_COLUMN = "@as";

export interface Cell {
  /** Undefined if the cell is empty. */
  value: Json | undefined;
  /**
   * - `bare`: text in a table, which may be `@name` or a matcher function
   * - `rendered`: text from a template, which is only a value
   * - `quoted`: that very text
   * - `typed`: a value from a file or from code, of which a string may be `@name`
   */
  form: "bare" | "rendered" | "quoted" | "typed";
  /** How a file spells a number or a boolean, such as `007`. */
  spelling?: string;
}

export interface WrittenRow {
  /** What the column `@as` calls it. */
  name?: string;
  cells: Map<string, Cell>;
  /** Where it stands, as in "the row on line 12". */
  place: string;
}

/** A Gherkin table before and after its templates were rendered. */
export interface WrittenTable {
  written: string[][];
  rendered: string[][];
  /** The line of each row, where the table stands in a file. */
  lines?: number[];
  /** Renders a template without escaping its values. */
  renderText(template: string): string;
}

const QUOTED = /^".*"$/s;
const REFERENCE = /^@([\p{L}_][\p{L}\p{N}_-]*)$/u;
const ONE_PLACEHOLDER = /^\{\{[^{}]*\}\}$/;

/** What is written decides the form, so a variable that holds `NULL` or `@ada` stays a value. */
function readCell(written: string, rendered: string, { renderText }: WrittenTable): Cell {
  if (written === "") return { value: undefined, form: "bare" };
  if (written === "NULL") return { value: null, form: "bare" };
  if (QUOTED.test(written)) {
    // Between quotes, the table's own rendering has escaped the values as for JSON.
    const value = written.includes("{{") ? renderText(written.slice(1, -1)) : rendered.slice(1, -1);
    return { value, form: "quoted" };
  }
  if (written === rendered || /^(@|<re>)/.test(written)) return { value: rendered, form: "bare" };
  const isNull =
    rendered === "null" &&
    ONE_PLACEHOLDER.test(written) &&
    renderText(written.replace(/\}\}$/, "|json_encode }}")) === "null";
  return { value: isNull ? null : rendered, form: "rendered" };
}

/** A value from a file or from code. There, `'"@ada"'` is the text `@ada`. */
export function typedCell(value: Json | undefined, spelling?: string): Cell {
  const text = typeof value === "string" && QUOTED.test(value) ? value.slice(1, -1) : "";
  return REFERENCE.test(text)
    ? { value: text, form: "quoted" }
    : { value, form: "typed", spelling };
}

/** Takes the column `@as` out of the cells. */
export function rowOf(entries: Iterable<[string, Cell]>, place: string): WrittenRow {
  const cells = new Map(entries);
  const name = cells.get(NAME_COLUMN)?.value ?? undefined;
  cells.delete(NAME_COLUMN);
  if (name !== undefined && (typeof name !== "string" || !/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(name)))
    throw new FinalFailure(
      `In ${place}, ${NAME_COLUMN} must be a name of letters, digits, _ and -, such as ada. It is ${quote(String(name))}.`,
    );
  return { name, cells, place };
}

export function readTable(table: WrittenTable): { header: string[]; rows: WrittenRow[] } {
  const [names = [], ...below] = table.rendered;
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined)
    throw new FinalFailure(`The table has the column ${quote(twice)} twice.`);
  const rows = below.map((texts, index) => {
    const line = table.lines?.[index + 1];
    const cells = names.map((name, column): [string, Cell] => [
      name,
      readCell(table.written[index + 1]?.[column] ?? "", texts[column] ?? "", table),
    ]);
    return rowOf(cells, line ? `the row on line ${line}` : `row ${index + 1}`);
  });
  refuseSharedNames(rows);
  return { header: names.filter((name) => name !== NAME_COLUMN), rows };
}

export function refuseSharedNames(rows: readonly WrittenRow[]): void {
  const places = new Map<string, string>();
  for (const { name, place } of rows) {
    if (name === undefined) continue;
    if (places.has(name))
      throw new FinalFailure(`Both ${places.get(name)} and ${place} are named ${quote(name)}.`);
    places.set(name, place);
  }
}

/** The name in a cell such as `@ada`. */
export function referenceIn({ value, form }: Cell): string | undefined {
  if (typeof value !== "string" || form === "quoted" || form === "rendered") return undefined;
  return REFERENCE.exec(value)?.[1];
}

/** Runs `read`, and adds the cell's place to its failure. */
export function inCell<Value>({ place }: WrittenRow, column: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new FinalFailure(`In ${place}, column ${quote(column)}: ${messageOf(error)}`);
  }
}
