import type mysql from "mysql2/promise";
import { printJson } from "../../../../json/print";
import { isContainer, SpelledNumber, type Json } from "../../../../json/value";
import { without } from "../changes";
import type { Session } from "../engine";
import { reasonOf } from "../failures";
import { RejectedRow } from "../rejected-row";
import type { Column, ColumnType, Row, Table } from "../types";
import { fromBytes, fromText, toBytes, toText } from "../values";
import { quoted, type Client, type Parameter } from "./client";
import { checkStaysInside } from "./outside";
import { readTables } from "./schema";

/** The SQLSTATEs of bad data, a violated constraint and a trigger's SIGNAL. */
const REJECTION = /^(01|22|23|45|HY)/;
const CONSTRAINT = /CONSTRAINT `(.+?)`|constraint '(.+?)'|for key '(?:[^']*\.)?(.+?)'$/;

/** The protocol's types that arrive as text but are none. */
const FIELD_TYPES: Partial<Record<number, ColumnType>> = {
  7: "timestamp",
  8: "integer",
  12: "timestamp",
  245: "json",
  246: "decimal",
};

const isBits = ({ declared }: Column): boolean => declared.startsWith("bit(");

/** Each value as text, as the driver would round numbers and parse JSON. */
function selection(column: Column, index: number): string {
  const name = quoted(column.name);
  if (column.type === "binary")
    return `concat(char(92 using ascii), 'x', lower(hex(${name}))) as _behat_api_${index}`;
  return `cast(${name}${isBits(column) ? " + 0" : ""} as char) as _behat_api_${index}`;
}

function toParameter({ type }: Column, value: Json): Parameter {
  if (typeof value === "boolean" && type !== "json") return value ? "1" : "0";
  return type === "binary" && typeof value === "string" ? toBytes(value) : toText(type, value);
}

const placeholder = (column: Column): string => (isBits(column) ? "cast(? as unsigned)" : "?");

/** `from` is the table, or a saved copy of it, with any condition. */
export async function readRows(
  client: Client,
  table: Table,
  from = quoted(table.schema, table.name),
  values?: Parameter[],
): Promise<Row[]> {
  const order =
    table.primaryKey.length > 0
      ? `order by ${table.primaryKey.map((name) => quoted(name)).join(", ")}`
      : "";
  const rows = await client.rows(
    `select ${table.columns.map(selection).join(", ")} from ${from} ${order}`,
    values,
  );
  return rows.map(
    (row) =>
      new Map(
        table.columns.map(({ name, type }, index) => [
          name,
          fromText(type, row[`_behat_api_${index}`] ?? null),
        ]),
      ),
  );
}

function fromField({ columnType = -1 }: mysql.FieldPacket, value: unknown): Json {
  if (Buffer.isBuffer(value)) return fromBytes(value);
  return typeof value === "string"
    ? fromText(FIELD_TYPES[columnType] ?? "text", value)
    : fromText("json", JSON.stringify(value));
}

function toArgument(value: Json): Parameter {
  if (isContainer(value)) return printJson(value);
  // MySQL takes a number for LIMIT only as text.
  return typeof value === "number" || value instanceof SpelledNumber ? String(value) : value;
}

/** MySQL has no RETURNING. A row is found again by its key, or else as the one that is new. */
async function insert(client: Client, table: Table, row: Row): Promise<Row> {
  const name = quoted(table.schema, table.name);
  const given = table.columns.filter((column) => row.has(column.name));
  const key = table.columns.filter((column) => table.primaryKey.includes(column.name));
  const hasKey =
    key.length > 0 &&
    key.every((column) => column.generated === "identity" || row.has(column.name));
  const before = hasKey ? [] : await readRows(client, table);
  const parameterOf = (column: Column): Parameter =>
    toParameter(column, row.get(column.name) ?? null);
  const [result] = await client.send(
    `insert into ${name} (${given.map((column) => quoted(column.name)).join(", ")}) values (${given.map(placeholder).join(", ")})`,
    given.map(parameterOf),
  );
  if (!hasKey) return without(await readRows(client, table), before)[0] ?? row;
  const { insertId } = result as mysql.ResultSetHeader;
  const where = key
    .map((column) => `${quoted(column.name)} = ${placeholder(column)}`)
    .join(" and ");
  const values = key.map((column) =>
    column.generated === "identity" ? String(insertId) : parameterOf(column),
  );
  return (await readRows(client, table, `${name} where ${where}`, values))[0] ?? row;
}

function asRejection(error: unknown): unknown {
  if (!REJECTION.test((error as { sqlState?: string }).sqlState ?? "")) return error;
  return new RejectedRow(reasonOf(error), CONSTRAINT.exec(reasonOf(error))?.slice(1).find(Boolean));
}

export function createData(client: Client, database: string, source?: string): Session["data"] {
  let inTransaction = false;
  const transactionCommand = (sql: string, isOpen: boolean) => (): Promise<void> => {
    inTransaction = isOpen;
    return client.run(sql);
  };
  return {
    begin: transactionCommand("begin", true),
    commit: transactionCommand("commit", false),
    rollback: transactionCommand("rollback", false),
    tables: async () =>
      (await readTables(client, database)).filter(({ isSequence }) => !isSequence),
    rows: (table) => readRows(client, table),
    count: async ({ name }) =>
      Number(await client.column(`select count(*) from ${quoted(database, name)}`)),
    insert: (table, row) =>
      insert(client, table, row).catch((error: unknown) => Promise.reject(asRejection(error))),
    async query(sql, parameters = []) {
      await checkStaysInside(client, sql, source);
      const [all, allFields] = await client.send(
        sql,
        parameters.length > 0 ? parameters.map(toArgument) : undefined,
      );
      // A procedure gives its rows, and then its status.
      const isSeveral = Array.isArray(allFields?.[0]);
      const [rows, fields] = (
        isSeveral ? [(all as unknown[])[0], allFields?.[0]] : [all, allFields]
      ) as [Record<string, unknown>[], mysql.FieldPacket[]?];
      if (!fields?.[0]) return [];
      return rows.map(
        (row) => new Map(fields.map((field) => [field.name, fromField(field, row[field.name])])),
      );
    },
    async script(sql) {
      if (!sql.trim()) return;
      await checkStaysInside(client, sql, source);
      try {
        if (!inTransaction) await client.run("begin");
        await client.run(sql);
        if (!inTransaction) await client.run("commit");
      } finally {
        if (!inTransaction) await client.run("rollback", "unlock tables");
        await client.applySettings();
      }
    },
  };
}
