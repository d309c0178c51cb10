// The verdict on what a request has changed, with the rows before and after.
import type { Verdict } from "../../../assertions/verdict";
import { printJson } from "../../../json/print";
import type { Secrets } from "../../../secrets/secrets";
import { andMore, indent, quote } from "../../../text/words";
import type { Row, Table, TableChange } from "../engines/types";
import { showRow } from "./show";

const SHOWN_TABLES = 5;
const SHOWN_ROWS = 5;

interface RowChange {
  before?: Row;
  after?: Row;
}

const textOf = (row: Row, column: string): string =>
  row.has(column) ? printJson(row.get(column) ?? null) : "";

/** Without a primary key, an update shows as one row removed and another added. */
function pairRows({ table: { primaryKey }, before, after }: TableChange): RowChange[] {
  const keyOf = (row: Row): unknown =>
    primaryKey.length > 0 ? primaryKey.map((column) => textOf(row, column)).join() : Symbol();
  const pairs = new Map<unknown, RowChange>(before.map((row) => [keyOf(row), { before: row }]));
  for (const row of after) {
    const key = keyOf(row);
    pairs.set(key, { ...pairs.get(key), after: row });
  }
  return [...pairs.values()];
}

function describeRow({ before, after }: RowChange, table: Table, secrets: Secrets): string {
  if (!before) return `added:    ${showRow(after as Row, secrets)}`;
  if (!after) return `removed:  ${showRow(before, secrets)}`;
  const columns = [...new Set([...before.keys(), ...after.keys()])];
  const changed = columns.filter((name) => textOf(before, name) !== textOf(after, name));
  const first = [...table.primaryKey, ...changed];
  return [
    `updated:  ${changed.join(", ")}`,
    `  before: ${showRow(before, secrets, first)}`,
    `  after:  ${showRow(after, secrets, first)}`,
  ].join("\n");
}

function describeTable(change: TableChange, secrets: Secrets): string {
  const rows = pairRows(change);
  const lines = rows.slice(0, SHOWN_ROWS).map((row) => describeRow(row, change.table, secrets));
  const all = [...lines, ...andMore(rows.length, SHOWN_ROWS)].join("\n");
  return `In ${quote(change.table.id)}:\n${indent(all)}`;
}

/** `what` reads "the database". */
export function hasNoChanges(all: readonly TableChange[], what: string, secrets: Secrets): Verdict {
  const changes = all.filter(({ before, after }) => before.length + after.length > 0);
  return {
    holds: changes.length === 0,
    explain: () =>
      [
        `Expected the request not to have changed ${what}, but it has.`,
        ...changes.slice(0, SHOWN_TABLES).map((change) => describeTable(change, secrets)),
        ...andMore(changes.length, SHOWN_TABLES),
      ].join("\n"),
  };
}
