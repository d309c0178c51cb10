// A column of a table or a field of a document, as fixtures and checks use it.
import type { Expected } from "../../../assertions/compare/expected";
import { FinalFailure } from "../../../errors/final-failure";
import type { Json } from "../../../json/value";
import { didYouMean, quote } from "../../../text/words";
import type { Column, Row, Table } from "../engines/types";
import { NAME_COLUMN, referenceIn, type Cell } from "./cells";
import { findNamed, unknownColumn } from "./names";
import { equalsStored, readValue } from "./values";

export interface StoredRow {
  table: Table;
  row: Row;
}

/** The rows that `@as` has named. */
export type NamedRows = Pick<ReadonlyMap<string, StoredRow>, "get" | "keys">;

export interface Field {
  name: string;
  /** Undefined if the row lacks it. */
  get(row: Row): Json | undefined;
  set(row: Row, value: Json): void;
  /** The value of a cell that is not empty. */
  read(cell: Cell, named: NamedRows): Json;
  /** A list or an object may hold matcher functions at any depth. */
  equals(expected: Expected, stored: Json): boolean;
  /** Looser, for a negative check, which a cell of the wrong type would otherwise pass. */
  resembles?(expected: Expected, stored: Json): boolean;
  /** A stored value as matcher functions see it. */
  plain(stored: Json): Json;
}

export function requireNamed(name: string, named: NamedRows): StoredRow {
  const found = named.get(name);
  if (found) return found;
  const nearest = didYouMean(name, named.keys()) || ` The column ${NAME_COLUMN} names a row.`;
  throw new FinalFailure(
    `no row is named ${quote(name)}.${nearest} For the text itself, write "@${name}" in double quotes, which in a file or in code is '"@${name}"'.`,
  );
}

/** The tables that the column refers to, each with the column there. */
export function targetsOf(table: Table, column: string): { table: string; column: string }[] {
  return table.foreignKeys.flatMap(({ columns, table: parent, references }) => {
    const target = references[columns.indexOf(column)];
    return target === undefined ? [] : { table: parent, column: target };
  });
}

/** Without a foreign key, `@name` is text, which no other type could take. */
function refuseUnlessText(name: string, { table }: StoredRow, { type }: Column): void {
  if (type === "text" || type === "any") return;
  const [key = "id"] = table.primaryKey;
  throw new FinalFailure(
    `@${name} needs a foreign key, and it has none. Write {{ ${name}.${key} }}.`,
  );
}

/** The key that `@name` stands for, or undefined where it is text. */
function keyOf(name: string, table: Table, column: Column, named: NamedRows): Json | undefined {
  const own = named.get(name);
  if (own?.table.id === table.id && table.primaryKey.includes(column.name))
    return own.row.get(column.name);
  const targets = targetsOf(table, column.name);
  if (targets.length === 0) return own && void refuseUnlessText(name, own, column);
  const parent = requireNamed(name, named);
  const target = targets.find((each) => each.table === parent.table.id);
  if (target) return parent.row.get(target.column);
  const parents = targets.map((each) => quote(each.table)).join(" and ");
  throw new FinalFailure(
    `it refers to ${parents}, but ${quote(name)} is a row of ${quote(parent.table.id)}.`,
  );
}

function columnOf(table: Table, written: string): Column {
  const column = findNamed(written, table.columns, ({ name }) => name);
  if (column) return column;
  const names = table.columns.map(({ name }) => name);
  throw unknownColumn(table, written, [...names, NAME_COLUMN]);
}

export function columnField(table: Table, written: string): Field {
  const column = columnOf(table, written);
  const { name } = column;
  return {
    name,
    get: (row) => row.get(name),
    set: (row, value) => void row.set(name, value),
    read(cell, named) {
      const reference = referenceIn(cell);
      const key = reference === undefined ? undefined : keyOf(reference, table, column, named);
      return key === undefined ? readValue(cell, column) : key;
    },
    equals: (expected, stored) => equalsStored(expected, stored, column),
    plain: (stored) => stored,
  };
}

/** Two spellings of one column would otherwise overwrite each other. */
export function refuseSameField(fields: readonly Field[]): void {
  const twice = fields.find(({ name }, index) => fields.findIndex((f) => f.name === name) < index);
  if (twice) throw new FinalFailure(`The column ${quote(twice.name)} is named twice.`);
}
