// Rows and values in messages, without their secrets.
import { printJson } from "../../../json/print";
import type { Json } from "../../../json/value";
import type { Secrets } from "../../../secrets/secrets";
import { andMore, clip, indent, listSome } from "../../../text/words";
import type { Row, Table } from "../engines/types";

const VALUE_WIDTH = 80;
const SHOWN_COLUMNS = 12;
const SHOWN_ROWS = 5;

export function noteRow(row: Row, secrets: Secrets): void {
  for (const [column, value] of row) secrets.noteNamed(column, value);
}

export function showValue(column: string, value: Json | undefined, secrets: Secrets): string {
  if (value === undefined) return "nothing";
  if (value === null) return "NULL";
  secrets.noteNamed(column, value);
  // It is hidden before it is cut, so that no part of a secret is left.
  return clip(secrets.hideNamed(column, printJson(value, { limit: 2000 })), VALUE_WIDTH);
}

function showColumns(row: Row, columns: readonly string[], secrets: Secrets): string {
  const pairs = columns.map((name) => `${name} = ${showValue(name, row.get(name), secrets)}`);
  return listSome(pairs, SHOWN_COLUMNS, Infinity);
}

/** As in `id = 1, email = "ada@example.test"`. A long row is cut, so the `first` columns lead. */
export function showRow(row: Row, secrets: Secrets, first: readonly string[] = []): string {
  noteRow(row, secrets);
  const columns = new Set([...first.filter((name) => row.has(name)), ...row.keys()]);
  return showColumns(row, [...columns], secrets);
}

/** Indented, one on each line. */
export function listRows(rows: readonly Row[], secrets: Secrets, first?: string[]): string {
  const lines = rows.slice(0, SHOWN_ROWS).map((row) => showRow(row, secrets, first));
  return indent([...lines, ...andMore(rows.length, SHOWN_ROWS)].join("\n"));
}

/** Enough of a row to tell which it is. */
export function showKey({ primaryKey }: Table, row: Row, secrets: Secrets): string {
  const columns = primaryKey.length > 0 ? primaryKey : [...row.keys()].slice(0, 3);
  return showColumns(row, columns, secrets);
}
