// Puts the rows of a fixture file in an order that their foreign keys allow.
import { Failure } from "../../../errors/failure";
import { memoize } from "../../../util/memoize";
import type { Table } from "../engines/types";
import { referenceIn, type Cell } from "./cells";
import { targetsOf } from "./fields";
import type { Fixture } from "./insert";

/**
 * Each item after those that it needs, and otherwise in the given order. A need that would close a
 * circle is passed over. It does not recurse, as a file may hold a long chain of rows.
 */
function sortByNeeds<Item>(items: Iterable<Item>, needsOf: (item: Item) => Item[]): Item[] {
  const sorted: Item[] = [];
  const seen = new Set<Item>();
  const stack: { item?: Item; needs: Iterator<Item> }[] = [{ needs: items[Symbol.iterator]() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.needs.next();
    if (next.done) {
      stack.pop();
      if (top.item !== undefined) sorted.push(top.item);
    } else if (!seen.has(next.value)) {
      seen.add(next.value);
      stack.push({ item: next.value, needs: needsOf(next.value).values() });
    }
  }
  return sorted;
}

const exactName = ({ columns }: Table, written: string): string =>
  (
    columns.find(({ name }) => name === written) ??
    columns.find(({ name }) => name.toLowerCase() === written.toLowerCase())
  )?.name ?? written;

const filledCells = ({ table, cells }: Fixture): [column: string, Cell][] =>
  [...cells]
    .filter(([, { value }]) => value !== undefined && value !== null)
    .map(([written, cell]) => [exactName(table, written), cell]);

/** A key that the file does not give may be a generated one, so parents' tables go first. */
function byTable(fixtures: readonly Fixture[]): Fixture[] {
  const groups = new Map<string, Fixture[]>();
  for (const fixture of fixtures) memoize(groups, fixture.table.id, () => []).push(fixture);
  const parentsOf = (id: string): string[] =>
    (groups.get(id) ?? []).flatMap((fixture) =>
      filledCells(fixture).flatMap(([column]) =>
        targetsOf(fixture.table, column).map(({ table }) => table),
      ),
    );
  return sortByNeeds(groups.keys(), parentsOf).flatMap((id) => groups.get(id) ?? []);
}

const valueKey = (table: string, column: string, { value }: Cell): string =>
  JSON.stringify([table, column, String(value)]);

/** `refersAnywhere` is for MongoDB, where `@ada` needs no foreign key. */
export function orderFixtures(fixtures: readonly Fixture[], refersAnywhere: boolean): Fixture[] {
  const byName = new Map(fixtures.map((fixture) => [fixture.name, fixture]));
  const byValue = new Map<string, Fixture>();
  for (const fixture of fixtures.toReversed())
    for (const [column, cell] of filledCells(fixture))
      byValue.set(valueKey(fixture.table.id, column, cell), fixture);

  const namedParents = (fixture: Fixture): Fixture[] =>
    filledCells(fixture).flatMap(([column, cell]) => {
      const name = referenceIn(cell);
      const refers = refersAnywhere || targetsOf(fixture.table, column).length > 0;
      return (refers && name !== undefined && byName.get(name)) || [];
    });
  const keyedParents = (fixture: Fixture): Fixture[] =>
    filledCells(fixture).flatMap(([column, cell]) =>
      targetsOf(fixture.table, column).flatMap(
        (target) => byValue.get(valueKey(target.table, target.column, cell)) ?? [],
      ),
    );
  const ordered = sortByNeeds(byTable(fixtures), (fixture) => [
    ...namedParents(fixture),
    ...keyedParents(fixture),
  ]);
  refuseCircle(ordered, namedParents);
  return ordered;
}

/** A circle of given keys is left to the database, whose constraints may be deferrable. */
function refuseCircle(ordered: Fixture[], parentsOf: (fixture: Fixture) => Fixture[]): void {
  const earlier = new Set<Fixture>();
  for (const fixture of ordered) {
    const later = parentsOf(fixture).find((parent) => !earlier.has(parent));
    if (later)
      throw new Failure(
        `Rows refer to each other in a circle, so none can be first: ${fixture.place} needs @${later.name}. Give them keys, or use a .sql file.`,
      );
    earlier.add(fixture);
  }
}
