// The rows that a check expects, and how each differs from a stored row.
import { equalByValue } from "../../../assertions/compare/equal";
import { Predicate } from "../../../assertions/compare/expected";
import { differencesOf } from "../../../assertions/compare/findings";
import { readMatchers } from "../../../assertions/compare/matcher-reader";
import type { Expectations } from "../../../assertions/compare/vocabulary";
import type { Json } from "../../../json/value";
import type { Row } from "../engines/types";
import { inCell, type Cell, type WrittenRow } from "./cells";
import type { Field, NamedRows } from "./fields";

export interface ExpectedCell {
  field: Field;
  /** A value, or the words for what else is expected. */
  wanted: { value: Json } | string;
  fits(stored: Json | undefined): boolean;
}

export interface ExpectedRow extends Pick<WrittenRow, "name" | "place"> {
  cells: ExpectedCell[];
}

export interface Reading {
  expectations: Expectations;
  named: NamedRows;
  /** For a check that passes if nothing fits. */
  isNegative?: boolean;
}

function expectValue(field: Field, value: Json, cell: Cell, reading: Reading): ExpectedCell {
  const { expectations, isNegative } = reading;
  const wanted = { value };
  if (value === null) return { field, wanted, fits: (stored = null) => stored === null };
  if (field.holdsJson) {
    const expected = cell.form === "bare" ? readMatchers(value, expectations.read) : value;
    const fits = (stored: Json = null): boolean =>
      differencesOf(equalByValue, expected, stored).length === 0;
    return { field, wanted, fits };
  }
  const equals = (isNegative && field.resembles) || field.equals;
  return { field, wanted, fits: (stored = null) => equals(value, stored) };
}

function expectCell(field: Field, cell: Cell, reading: Reading): ExpectedCell {
  const { value, form } = cell;
  if (value === undefined)
    return { field, wanted: "NULL or an empty string", fits: (stored) => (stored ?? "") === "" };
  const read =
    form === "bare" && typeof value === "string" ? reading.expectations.read(value) : value;
  if (!(read instanceof Predicate))
    return expectValue(field, field.read({ ...cell, value: read }, reading.named), cell, reading);
  const fits = (stored: Json = null): boolean => read.test(field.plain(stored)) === true;
  return { field, wanted: read.label, fits };
}

/** `fields` has the field for each of the row's columns. */
export function expectRow(
  row: WrittenRow,
  fields: ReadonlyMap<string, Field>,
  reading: Reading,
): ExpectedRow {
  const cells = Array.from(row.cells, ([column, cell]) =>
    inCell(row, column, () => expectCell(fields.get(column) as Field, cell, reading)),
  );
  return { name: row.name, place: row.place, cells };
}

export const isLike = ({ cells }: ExpectedRow, row: Row): boolean =>
  cells.every(({ field, fits }) => fits(field.get(row)));

export const differingCells = ({ cells }: ExpectedRow, row: Row): ExpectedCell[] =>
  cells.filter(({ field, fits }) => !fits(field.get(row)));
