// Gives each expected row a stored row of its own.
import { Assignment, Seeker } from "../../../assertions/compare/assignment";
import type { Row, Table } from "../engines/types";
import type { WrittenRow } from "./cells";
import { expectRow, isLike, type ExpectedRow, type Reading } from "./expected";
import type { Field, NamedRows } from "./fields";

/** A table's rows as they are now, and the fields that a check names. */
export interface Contents {
  table: Table;
  rows: Row[];
  fields: ReadonlyMap<string, Field>;
}

export type Matches = Map<ExpectedRow, Row | undefined>;

/** A row in `fixed` can have only the stored row that it has there. */
function assign(expected: readonly ExpectedRow[], rows: readonly Row[], fixed: Matches): Matches {
  const positions = [...rows.keys()];
  const assignment = new Assignment();
  const seekers = new Map<Seeker | undefined, ExpectedRow>();
  for (const wanted of expected) {
    const own = fixed.get(wanted);
    const candidates = own ? [rows.indexOf(own)] : positions;
    const seeker = new Seeker(candidates, (position) => isLike(wanted, rows[position] as Row));
    seekers.set(seeker, wanted);
    assignment.add(seeker);
  }
  const matches: Matches = new Map(expected.map((wanted) => [wanted, undefined]));
  for (const [position, seeker] of assignment.owners)
    matches.set(seekers.get(seeker) as ExpectedRow, rows[position]);
  return matches;
}

/** A later row refers to one that no stored row matches, so it cannot be read. */
class Unmatched extends Error {}

export function matchRows(
  written: readonly WrittenRow[],
  { table, rows, fields }: Contents,
  reading: Reading,
): Matches {
  const expected: ExpectedRow[] = [];
  const fixed: Matches = new Map();
  // `@ada` may name an earlier row of this very check, whose match is then settled.
  const get: NamedRows["get"] = (name) => {
    const earlier = expected.find((each) => each.name === name);
    if (!earlier) return reading.named.get(name);
    const row = fixed.get(earlier) ?? assign(expected, rows, fixed).get(earlier);
    if (!row) throw new Unmatched();
    fixed.set(earlier, row);
    return { table, row };
  };
  const named = { get, keys: () => reading.named.keys() };
  try {
    for (const row of written) expected.push(expectRow(row, fields, { ...reading, named }));
  } catch (error) {
    if (!(error instanceof Unmatched)) throw error;
  }
  return assign(expected, rows, fixed);
}
