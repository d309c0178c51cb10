// The verdicts on a table's rows, with the nearest rows and what differs.
import { distance } from "fastest-levenshtein";
import { claim, listDifferences, type Verdict } from "../../../assertions/verdict";
import { printJson } from "../../../json/print";
import type { Json } from "../../../json/value";
import type { Secrets } from "../../../secrets/secrets";
import { andMore, count, indent, quote } from "../../../text/words";
import type { Row, Table } from "../engines/types";
import { differingCells, isLike, type ExpectedCell, type ExpectedRow } from "./expected";
import type { Contents, Matches } from "./matching";
import { listRows, noteRow, showKey, showValue } from "./show";

const EXPLAINED_ROWS = 5;
const NEAREST_ROWS = 3;

const start = (value: Json = null): string => printJson(value, { limit: 60 });

/** From 1 for a value that is nearly right to 2, so that fewer differing cells count for most. */
function gapOf({ field, wanted }: ExpectedCell, row: Row): number {
  if (typeof wanted === "string") return 2;
  const [expected, stored] = [start(wanted.value), start(field.get(row))];
  return 1 + distance(expected, stored) / Math.max(expected.length, stored.length);
}

function nearestRows(expected: ExpectedRow, rows: readonly Row[]): Row[] {
  const gaps = rows.map((row) => ({
    row,
    gap: differingCells(expected, row).reduce((sum, cell) => sum + 100 + gapOf(cell, row), 0),
  }));
  return gaps
    .sort((a, b) => a.gap - b.gap)
    .slice(0, NEAREST_ROWS)
    .map(({ row }) => row);
}

function describeNear(expected: ExpectedRow, row: Row, table: Table, secrets: Secrets): string {
  noteRow(row, secrets);
  const differences = differingCells(expected, row).map(({ field, wanted }) => {
    const show = (value?: Json): string => showValue(field.name, value, secrets);
    const words = typeof wanted === "string" ? wanted : show(wanted.value);
    return { path: field.name, message: `expected ${words}, found ${show(field.get(row))}` };
  });
  const key = showKey(table, row, secrets);
  if (differences.length > 0) return `${key} differs in:\n${listDifferences(differences)}`;
  return `${key} is like it, but another row of the step has matched it. Each needs its own.`;
}

function describeMissing(expected: ExpectedRow, contents: Contents, secrets: Secrets): string {
  const { table, rows } = contents;
  const heading = `The table ${quote(table.id)} has nothing for ${expected.place}`;
  if (rows.length === 0) return `${heading}: it is empty.`;
  const near = nearestRows(expected, rows).map((row) =>
    describeNear(expected, row, table, secrets),
  );
  const among = rows.length === 1 ? "Its only row" : `The nearest of its ${rows.length} rows`;
  return `${heading}. ${among}:\n${indent(near.join("\n"))}`;
}

/** With `exactly`, a stored row that matches none fails it too. */
export function containsRows(
  matches: Matches,
  contents: Contents,
  { exactly, secrets }: { exactly: boolean; secrets: Secrets },
): Verdict {
  const missing = [...matches.keys()].filter((expected) => !matches.get(expected));
  const matched = new Set(matches.values());
  const extra = exactly ? contents.rows.filter((row) => !matched.has(row)) : [];
  const describeExtra = (): string =>
    `The table ${quote(contents.table.id)} has ${count(extra.length, "row")} that the step does not list:\n${listRows(extra, secrets)}`;
  return {
    holds: missing.length + extra.length === 0,
    explain: () =>
      [
        ...missing.slice(0, EXPLAINED_ROWS).map((each) => describeMissing(each, contents, secrets)),
        ...andMore(missing.length, EXPLAINED_ROWS),
        ...(extra.length > 0 ? [describeExtra()] : []),
      ].join("\n"),
  };
}

export function lacksRows(
  unwanted: readonly ExpectedRow[],
  { table, rows }: Contents,
  secrets: Secrets,
): Verdict {
  const found = unwanted.find((expected) => rows.some((row) => isLike(expected, row)));
  const explain = (expected: ExpectedRow): string => {
    const like = rows.filter((row) => isLike(expected, row));
    const columns = expected.cells.map(({ field }) => field.name);
    return `Expected the table ${quote(table.id)} to have nothing like ${expected.place}, but it has ${count(like.length, "such row")}:\n${listRows(like, secrets, [...table.primaryKey, ...columns])}`;
  };
  return { holds: !found, explain: () => (found ? explain(found) : "") };
}

/** `rows` are shown if they are given. */
export function hasRowCount(
  table: Table,
  { expected, actual, rows }: { expected: number; actual: number; rows: readonly Row[] },
  secrets: Secrets,
): Verdict {
  const { holds, explain } = claim(actual === expected, () => [
    `the table ${quote(table.id)}`,
    `have ${count(expected, "row")}`,
    `it has ${actual}`,
  ]);
  return { holds, explain: () => `${explain()}\n${listRows(rows, secrets)}`.trim() };
}
