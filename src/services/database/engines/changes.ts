import { printJson } from "../../../json/print";
import type { Row, Table, TableChange } from "./types";
import { groupBy } from "./values";

/** The rows that are left when each of `others` has taken one equal row away. */
export function without(rows: readonly Row[], others: readonly Row[]): Row[] {
  const left = groupBy(others, printJson);
  return rows.filter((row) => !left.get(printJson(row))?.pop());
}

/** The difference between two states of a table, or nothing if they have the same rows. */
export function changeOf(table: Table, before: Row[], after: Row[]): TableChange[] {
  const change = { table, before: without(before, after), after: without(after, before) };
  return change.before.length + change.after.length > 0 ? [change] : [];
}
