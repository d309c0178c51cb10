// Finds tables and columns by the names that the user writes.
import { FinalFailure } from "../../../errors/final-failure";
import { didYouMean, listSome, quote } from "../../../text/words";
import type { Table } from "../engines/types";

/** The one item with that name: spelt exactly so, or else in any letter case. */
export function findNamed<Item>(
  written: string,
  items: readonly Item[],
  nameOf: (item: Item) => string,
  describe = nameOf,
): Item | undefined {
  const exact = items.filter((item) => nameOf(item) === written);
  const lower = written.toLowerCase();
  const found =
    exact.length > 0 ? exact : items.filter((item) => nameOf(item).toLowerCase() === lower);
  if (found.length <= 1) return found[0];
  const names = listSome(found.map((item) => quote(describe(item))));
  throw new FinalFailure(
    `The name ${quote(written)} could mean any of ${names}. Write one of these.`,
  );
}

const fullName = ({ schema, name }: Table): string => `${schema}.${name}`;

export function findTable(written: string, tables: readonly Table[]): Table | undefined {
  return (
    findNamed(written, tables, ({ id }) => id) ??
    findNamed(written, tables, fullName) ??
    findNamed(written, tables, ({ name }) => name, fullName)
  );
}

export function unknownTable(written: string, names: readonly string[]): FinalFailure {
  const nearest =
    didYouMean(written, names) ||
    ' It has no tables at all: "database.setup" can name a command that makes them.';
  return new FinalFailure(`The database has no table ${quote(written)}.${nearest}`);
}

export function unknownColumn(
  table: Table,
  written: string,
  names: Iterable<string>,
): FinalFailure {
  return new FinalFailure(
    `The table ${quote(table.id)} has no column ${quote(written)}.${didYouMean(written, names)}`,
  );
}
