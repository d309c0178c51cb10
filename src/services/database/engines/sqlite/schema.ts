import { OURS } from "../engine";
import type { Column, ColumnType, ForeignKey, Table } from "../types";
import { groupBy } from "../values";
import type { Handle } from "./client";

/** SQLite keeps any name of a type. The first pattern that finds it wins. */
const TYPES: [RegExp, ColumnType][] = [
  [/^bool|^tinyint\(1\)$/, "boolean"],
  [/^datetime|^timestamp/, "timestamp"],
  [/^date$/, "date"],
  [/^time\b/, "time"],
  [/^json/, "json"],
  [/^uuid$/, "uuid"],
  [/int/, "integer"],
  [/char|clob|text/, "text"],
  [/blob/, "binary"],
  [/real|floa|doub/, "float"],
  [/^dec|^num/, "decimal"],
  [/^(any)?$/, "any"],
];

export interface Listed {
  name: string;
  /** `shadow` is a table in which a virtual one keeps its data. */
  type: "table" | "view" | "virtual" | "shadow";
  /** 1 for WITHOUT ROWID. */
  wr: number | bigint;
}

export function listTables(handle: Handle): Listed[] {
  const all = handle.all(
    "select name, type, wr from pragma_table_list where schema = 'main' order by name",
  );
  return (all as unknown as Listed[]).filter(
    ({ name }) => !name.startsWith(OURS) && !name.startsWith("sqlite_"),
  );
}

/** Rows of a pragma, with each value as text. */
function pragma(handle: Handle, name: string, argument: string): Partial<Record<string, string>>[] {
  return handle
    .all(`select * from pragma_${name}(?)`, [argument])
    .map((row) =>
      Object.fromEntries(Object.entries(row).map(([key, value]) => [key, value?.toString()])),
    );
}

const keyOf = (columns: Partial<Record<string, string>>[]): string[] =>
  columns
    .filter(({ pk }) => pk !== "0")
    .sort((a, b) => Number(a.pk) - Number(b.pk))
    .map(({ name = "" }) => name);

function shapeOf(declared: string): Pick<Column, "type" | "length" | "scale"> {
  const type = TYPES.find(([pattern]) => pattern.test(declared.toLowerCase()))?.[1] ?? "other";
  const [, length, scale = "0"] = /\(\s*(\d+)\s*(?:,\s*(\d+))?/.exec(declared) ?? [];
  if (length && type === "decimal") return { type, length: Number(length), scale: Number(scale) };
  return length && type === "text" ? { type, length: Number(length) } : { type };
}

/** The labels of `CHECK (column IN ('a', 'b'))`, which is how ORMs write an enum. */
function labelsOf(sql: string, column: string): Pick<Column, "labels"> {
  const checks = sql.matchAll(
    /check\s*\(\s*["`[]?([^"`\]\s]+)["`\]]?\s+in\s*\(((?:\s*'(?:[^']|'')*'\s*,?)+)\)\s*\)/gi,
  );
  const list = [...checks].find(([, name]) => name === column)?.[2];
  const labels = list
    ?.match(/'(?:[^']|'')*'/g)
    ?.map((text) => text.slice(1, -1).replaceAll("''", "'"));
  return labels ? { labels } : {};
}

function foreignKeysOf(handle: Handle, table: string, all: Listed[]): ForeignKey[] {
  const spelled = (name: string, among: string[]): string =>
    among.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name;
  return [...groupBy(pragma(handle, "foreign_key_list", table), ({ id = "" }) => id).values()].map(
    (parts) => {
      const parent = spelled(
        parts[0]?.table ?? "",
        all.map(({ name }) => name),
      );
      const parentColumns = pragma(handle, "table_xinfo", parent);
      const names = parentColumns.map(({ name = "" }) => name);
      const columns = parts.map(({ from = "" }) => from);
      const references = parts[0]?.to
        ? parts.map(({ to = "" }) => spelled(to, names))
        : keyOf(parentColumns);
      return { name: `${table}(${columns.join(", ")})`, columns, table: parent, references };
    },
  );
}

export function describeTable(handle: Handle, { name, type }: Listed, all: Listed[]): Table {
  const columns = pragma(handle, "table_xinfo", name).filter(({ hidden }) => hidden !== "1");
  const indexes = pragma(handle, "index_list", name).filter(({ unique }) => unique === "1");
  const primaryKey = keyOf(columns);
  // A key without an index of its own is the rowid.
  const rowid = indexes.some(({ origin }) => origin === "pk") ? undefined : primaryKey[0];
  const sql = String(handle.all("select sql from sqlite_master where name = ?", [name])[0]?.sql);
  return {
    ...{ id: name, schema: "main", name, isView: type === "view", primaryKey },
    columns: columns.map(
      ({ name = "", type: declared = "", notnull, dflt_value, hidden, pk }): Column => {
        const labels = labelsOf(sql, name);
        return {
          ...{
            name,
            declared,
            ...shapeOf(declared),
            ...(labels.labels && { type: "enum", ...labels }),
          },
          nullable: notnull === "0" && pk === "0",
          hasDefault: !/^null$/i.test(dflt_value ?? "null") || name === rowid || hidden !== "0",
          ...(name === rowid && { generated: "identity" }),
          ...(hidden !== "0" && { generated: "computed" }),
        };
      },
    ),
    uniqueKeys: indexes
      .filter(({ origin }) => origin !== "pk")
      .map((index) =>
        pragma(handle, "index_info", index.name ?? "").flatMap((part) => part.name ?? []),
      )
      .filter((key) => key.length > 0),
    foreignKeys: foreignKeysOf(handle, name, all),
  };
}

export function readTables(handle: Handle): Table[] {
  const all = listTables(handle).filter(({ type }) => type !== "shadow");
  return all.flatMap((listed) => {
    try {
      return describeTable(handle, listed, all);
    } catch (error) {
      // It needs a module or a function that only the API's connection has.
      if (/no such /.test(String(error))) return [];
      throw error;
    }
  });
}
