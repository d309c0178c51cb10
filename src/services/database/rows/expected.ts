// The rows that a check expects, and how each differs from a stored row.
import { Predicate } from "../../../assertions/compare/expected";
import { readMatchers } from "../../../assertions/compare/matcher-reader";
import type { Expectations } from "../../../assertions/compare/vocabulary";
import { FinalFailure } from "../../../errors/final-failure";
import { isContainer, isNumber, type Json } from "../../../json/value";
import { quote } from "../../../text/words";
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
  const hasMatchers = cell.form === "bare" && isContainer(value);
  const expected = hasMatchers ? readMatchers(value, expectations.read) : value;
  const equals = (isNegative && field.resembles) || field.equals;
  return { field, wanted, fits: (stored = null) => equals(expected, stored) };
}

function expectMatch(field: Field, matcher: Predicate, { isNegative }: Reading): ExpectedCell {
  const needsNumber = isNegative && /^@[gl]t\(/.test(matcher.label);
  const fits = (stored: Json = null): boolean => {
    const value = field.plain(stored);
    if (needsNumber && value !== null && !isNumber(value))
      throw new FinalFailure(
        `This check could never fail: ${matcher.label} matches only numbers, and ${quote(field.name)} holds something else.`,
      );
    return matcher.test(value) === true;
  };
  return { field, wanted: matcher.label, fits };
}

function expectCell(field: Field, cell: Cell, reading: Reading): ExpectedCell {
  const { value, form } = cell;
  if (value === undefined)
    return { field, wanted: "NULL or an empty string", fits: (stored) => (stored ?? "") === "" };
  const read =
    form === "bare" && typeof value === "string" ? reading.expectations.read(value) : value;
  if (read instanceof Predicate) return expectMatch(field, read, reading);
  return expectValue(field, field.read({ ...cell, value: read }, reading.named), cell, reading);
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
