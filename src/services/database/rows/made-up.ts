// Values for required columns that a fixture leaves out.
import { createHash } from "node:crypto";
import { printJson } from "../../../json/print";
import { numberFrom, type Json } from "../../../json/value";
import type { Column, ColumnType, Row, Table } from "../engines/types";

/** Makes the `n`th value of a column, counted from 1. */
type Maker = (n: number, column: Column, table: Table) => Json;

const day = (n: number): string => new Date(Date.UTC(2001, 0, n)).toISOString().slice(0, 10);

export const isUnique = ({ primaryKey, uniqueKeys }: Table, { name }: Column): boolean =>
  [primaryKey, ...uniqueKeys].some((key) => key.includes(name));

/** It differs between tables, so that a row's id is never right for another table by chance. */
const uuid: Maker = (n, column, table) =>
  createHash("sha256")
    .update(`${table.id} ${column.name} ${n}`)
    .digest("hex")
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");

const text: Maker = (n, column, table) => {
  const { name, length = Infinity } = column;
  if (length === 36 && /id$/i.test(name)) return uuid(n, column, table);
  const word = `${name.toLowerCase().replace(/[^a-z\d]+/g, "-")}-${n}`;
  const spellings = /e-?mail/i.test(name) ? [`${word}@example.test`, word] : [word];
  return spellings.find((each) => each.length <= length) ?? n.toString(36).padStart(length, "0");
};

/** A key starts high, to leave the low ones for the rows that give their own. */
const integer: Maker = (n, column, table) =>
  isUnique(table, column) && !/^tiny/i.test(column.declared) ? 10_000 + n : n;

const decimal: Maker = (n, { length = Infinity, scale = 0 }) =>
  n < 10 ** (length - scale) ? n : numberFrom((n / 10 ** scale).toFixed(scale));

/** For types of which the engines tell only the name. */
const OTHER_TYPES: [RegExp, (n: number) => string][] = [
  [/^(inet|cidr)/i, (n) => `10.0.${n >> 8}.${n & 255}`],
  [/^macaddr/i, (n) => (0x0200_0000_0000 + n).toString(16).padStart(12, "0")],
  [/^interval/i, (n) => `${n} days`],
  [/^year/i, (n) => String(2000 + n)],
  [/^point/i, (n) => `(${n},0)`],
  [/^xml/i, (n) => `<n>${n}</n>`],
];

const MAKERS: Record<ColumnType, Maker> = {
  integer,
  decimal,
  float: (n) => n,
  boolean: (n) => n % 2 === 0,
  timestamp: (n) => `${day(n)}T00:00:00Z`,
  date: day,
  time: (n) => new Date(n * 1000).toISOString().slice(11, 19),
  json: (n) => new Map([["n", n]]),
  array: (n, column, table) => [MAKERS[column.element ?? "text"](n, column, table)],
  binary: (n, { length = 4 }) => `\\x${n.toString(16).padStart(2 * Math.min(length, 16), "0")}`,
  text,
  uuid,
  enum: (n, { labels = [] }) => labels[(n - 1) % labels.length] ?? "",
  other: (n, { declared }) => (OTHER_TYPES.find(([name]) => name.test(declared))?.[1] ?? String)(n),
  any: text,
};

/** The first values of one column that none of its table's rows has, one after another. */
export function madeUpValues(table: Table, column: Column, rows: readonly Row[]): () => Json {
  const taken = new Set(rows.map((row) => printJson(row.get(column.name) ?? null)));
  // Counting on from the rows gives a boolean or an enum, whose values repeat, another each time.
  let n = isUnique(table, column) ? 0 : rows.length;
  return () => {
    const make = (): Json => MAKERS[column.type](++n, column, table);
    let value = make();
    const repeats = ["boolean", "enum"].includes(column.type) && !isUnique(table, column);
    for (let left = repeats ? 0 : taken.size; left > 0 && taken.has(printJson(value)); left--)
      value = make();
    return value;
  };
}
