import { messageOf } from "../../../../errors/failure";
import { isInt64 } from "../../../../json/numbers";
import { isNumber, numberFrom, type Json } from "../../../../json/value";
import type { Session } from "../engine";
import { RejectedRow } from "../rejected-row";
import type { ColumnType, Row, Table } from "../types";
import { fromBytes, fromText, quoted, toBytes, toText } from "../values";
import type { Client, Stored, StoredRow } from "./client";
import { readTables } from "./schema";

const HAS_TRANSACTION = /^\s*begin(\s+(deferred|immediate|exclusive|transaction))*\s*;/im;

function fromNumber(type: ColumnType, value: number | bigint): Json {
  if (type === "boolean") return fromText(type, String(value));
  // Prisma stores milliseconds since 1970, and others seconds.
  const time =
    type === "timestamp" &&
    new Date(Number(value) * (Math.abs(Number(value)) < 1e11 ? 1000 : 1)).toJSON();
  if (time) return fromText(type, time);
  return Number.isFinite(Number(value)) ? numberFrom(String(value)) : String(value);
}

function fromStored(type: ColumnType, value: Stored = null): Json {
  if (typeof value === "number" || typeof value === "bigint") return fromNumber(type, value);
  if (typeof value === "string")
    return type === "json" || type === "timestamp" ? fromText(type, value) : value;
  return value && fromBytes(value);
}

function toStored(type: ColumnType, value: Json): Stored {
  if (type === "json") return toText(type, value);
  if (typeof value === "boolean") return BigInt(value);
  if (isNumber(value) && type !== "text")
    return isInt64(value) ? BigInt(String(value)) : Number(String(value));
  return type === "binary" && typeof value === "string" ? toBytes(value) : toText(type, value);
}

const toRow = ({ columns }: Table, stored: StoredRow): Row =>
  new Map(columns.map(({ name, type }) => [name, fromStored(type, stored[name])]));

/** The rows of a table, or of its saved copy `from`. */
export async function readRows(client: Client, table: Table, from = table.name): Promise<Row[]> {
  const order =
    table.primaryKey.length > 0 ? `order by ${table.primaryKey.map(quoted).join(", ")}` : "";
  return (await client.all(`select * from ${quoted(from)} ${order}`)).map((row) =>
    toRow(table, row),
  );
}

function asRejection(error: unknown): unknown {
  const message = messageOf(error);
  if (/^Another connection|disk|readonly|no such/.test(message)) return error;
  return new RejectedRow(message, /constraint failed: (.+)/s.exec(message)?.[1]);
}

/** SQLite does not say which foreign key failed, so each is looked up. */
async function brokenKey(client: Client, table: Table, row: Row): Promise<RejectedRow | undefined> {
  for (const { name, columns, table: parent, references } of table.foreignKeys) {
    const values = columns.map((column) => toStored("any", row.get(column) ?? null));
    if (values.includes(null)) continue;
    const where = references.map((column) => `${quoted(column)} = ?`).join(" and ");
    if ((await client.all(`select 1 from ${quoted(parent)} where ${where}`, values)).length === 0)
      return new RejectedRow(
        `FOREIGN KEY constraint failed: ${name} refers to no row of ${parent}`,
        name,
      );
  }
  return undefined;
}

export function createData(client: Client): Session["data"] {
  let inTransaction = false;

  async function insert(table: Table, row: Row): Promise<Row> {
    const given = table.columns.filter(({ name }) => row.has(name));
    const values = given.length
      ? `(${given.map(({ name }) => quoted(name)).join(", ")}) values (${given.map(() => "?").join(", ")})`
      : "default values";
    const [stored] = await client.all(
      `insert into ${quoted(table.name)} ${values} returning *`,
      given.map(({ name, type }) => toStored(type, row.get(name) ?? null)),
    );
    if (!stored) throw new Error("a trigger or a conflict clause kept the row from being stored");
    return toRow(table, stored);
  }

  const data: Session["data"] = {
    begin: () => client.all("begin immediate").then(() => (inTransaction = true)),
    async commit() {
      await client.all("commit").catch((error: unknown) => Promise.reject(asRejection(error)));
      inTransaction = false;
    },
    async rollback() {
      client.rollback();
      inTransaction = false;
    },
    tables: () => client.read(readTables),
    rows: (table) => readRows(client, table),
    count: async ({ name }) =>
      Number((await client.all(`select count(*) as n from ${quoted(name)}`))[0]?.n),
    insert: (table, row) =>
      insert(table, row).catch(async (error: unknown) => {
        const named =
          /^FOREIGN KEY/.test(messageOf(error)) && (await brokenKey(client, table, row));
        throw named || asRejection(error);
      }),
    async query(sql, parameters = []) {
      const rows = await client.all(
        sql,
        parameters.map((value) => toStored("any", value)),
      );
      return rows.map(
        (row) =>
          new Map(Object.entries(row).map(([name, value]) => [name, fromStored("any", value)])),
      );
    },
    async script(sql) {
      if (inTransaction) return void client.handle.exec(sql);
      await data.begin();
      try {
        if (HAS_TRANSACTION.test(sql)) await data.rollback();
        client.handle.exec(sql);
        if (inTransaction) await data.commit();
      } finally {
        await data.rollback();
        client.handle.exec("pragma foreign_keys = on");
      }
    },
  };
  return data;
}
