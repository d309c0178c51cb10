import { OURS } from "../engine";
import type { Column, ColumnType, Table } from "../types";
import { groupBy } from "../values";
import type { Client } from "./client";

/** By the whole declared type. The first pattern that finds it wins. */
const TYPES: [RegExp, ColumnType][] = [
  [/^(tinyint|bit)\(1\)/, "boolean"],
  [/^(\w*int|year|bit)\b(?<!point)/, "integer"],
  [/^decimal/, "decimal"],
  [/^(float|double)/, "float"],
  [/^(datetime|timestamp)/, "timestamp"],
  [/^date/, "date"],
  [/^time/, "time"],
  [/^json/, "json"],
  [/^enum/, "enum"],
  [/^uuid/, "uuid"],
  [/^\w*(char|text)/, "text"],
  [/^\w*(binary|blob|geom|point|linestring|polygon|vector)/, "binary"],
];

type Text = Record<string, string>;

export interface MysqlTable extends Table {
  /** MariaDB keeps a sequence as a table of one row. */
  isSequence: boolean;
}

function shapeOf(
  declared: string,
  bytes?: string,
): Pick<Column, "type" | "length" | "scale" | "labels"> {
  const type = TYPES.find(([pattern]) => pattern.test(declared))?.[1] ?? "other";
  const [, digits, scale] = /\((\d+),(\d+)\)/.exec(declared) ?? [];
  if (type === "decimal") return { type, length: Number(digits), scale: Number(scale) };
  if (type !== "enum")
    return bytes && type !== "other" ? { type, length: Number(bytes) } : { type };
  const labels = declared.match(/'(?:[^']|'')*'/g) ?? [];
  return { type, labels: labels.map((text) => text.slice(1, -1).replace(/'(')|\\(\\)/g, "$1$2")) };
}

function toColumn(
  { name = "", declared = "", nullable, initial, extra = "", length }: Text,
  isJson: boolean,
): Column {
  const isComputed = /(virtual|stored|persistent) generated|row (start|end)/i.test(extra);
  const counts = extra.includes("auto_increment");
  return {
    ...{ name, declared, nullable: nullable === "YES" },
    ...(isJson ? { type: "json" } : shapeOf(declared, length)),
    hasDefault: counts || isComputed || (initial ?? "NULL") !== "NULL",
    ...(counts && { generated: "identity" }),
    ...(isComputed && { generated: "computed" }),
  };
}

/** MariaDB's JSON is text with a check. The query fails on MySQL, which has a type for JSON. */
async function jsonChecks(client: Client, database: string): Promise<Set<string>> {
  const sql =
    "select concat(table_name, '.', check_clause) from information_schema.check_constraints where constraint_schema = ?";
  return new Set(await client.column(sql, [database]).catch(() => []));
}

export async function readTables(client: Client, database: string): Promise<MysqlTable[]> {
  const byTable = async (sql: string): Promise<Map<string, Text[]>> =>
    groupBy(await client.rows<Text>(sql, [database]), ({ owner = "" }) => owner);
  const tables = await client.rows<Text>(
    "select table_name as name, table_type as kind from information_schema.tables where table_schema = ? order by 1",
    [database],
  );
  const columns = await byTable(`
    select table_name as owner, column_name as name, cast(column_type as char) as declared, is_nullable as nullable,
      cast(column_default as char) as initial, extra as extra, character_maximum_length as length
    from information_schema.columns where table_schema = ? order by ordinal_position`);
  const indexes = await byTable(`
    select table_name as owner, index_name as name, column_name as part from information_schema.statistics
    where table_schema = ? and non_unique = 0 and column_name is not null order by seq_in_index`);
  const references = await byTable(`
    select table_name as owner, constraint_name as name, column_name as part,
      referenced_table_name as parent, referenced_column_name as target from information_schema.key_column_usage
    where table_schema = ? and referenced_table_schema = table_schema order by ordinal_position`);
  const checks = await jsonChecks(client, database);
  const keysIn = (rows: Text[] = []): [string, Text[]][] => [
    ...groupBy(rows, ({ name = "" }) => name),
  ];
  const partsOf = (rows: Text[] = []): string[] => rows.map(({ part = "" }) => part);

  return tables
    .filter(({ name = "" }) => !name.startsWith(OURS))
    .map(({ name = "", kind }) => {
      const keys = keysIn(indexes.get(name));
      return {
        ...{
          id: name,
          schema: database,
          name,
          isView: kind === "VIEW",
          isSequence: kind === "SEQUENCE",
        },
        columns: (columns.get(name) ?? []).map((column) =>
          toColumn(column, checks.has(`${name}.json_valid(\`${column.name}\`)`)),
        ),
        primaryKey: partsOf(keys.find(([key]) => key === "PRIMARY")?.[1]),
        uniqueKeys: keys.filter(([key]) => key !== "PRIMARY").map(([, parts]) => partsOf(parts)),
        foreignKeys: keysIn(references.get(name)).map(([key, parts]) => ({
          ...{ name: key, columns: partsOf(parts), table: parts[0]?.parent ?? "" },
          references: parts.map(({ target = "" }) => target),
        })),
      };
    });
}

export const writableColumns = ({ columns }: Table): string[] =>
  columns.filter(({ generated }) => generated !== "computed").map(({ name }) => name);
