// Tells what has changed in a MySQL database. Triggers could not: they miss cascades and TRUNCATE.
import { OURS } from "../engine";
import type { Definitions } from "../failures";
import type { Column } from "../types";
import { digestOf, groupBy } from "../values";
import { quoted, type Client } from "./client";
import { readTables, type MysqlTable } from "./schema";

const DDL_COUNTERS = "status where variable_name regexp '^Com_(create|alter|drop|rename)_'";

const DEFINITIONS = [
  "table_name as owner, column_name, column_type, is_nullable, column_default, extra from information_schema.columns where table_schema",
  "table_name as owner, index_name, column_name, non_unique from information_schema.statistics where table_schema",
  "table_name as owner, constraint_name, constraint_type from information_schema.table_constraints where table_schema",
  "table_name as owner, view_definition from information_schema.views where table_schema",
  // MySQL keeps the ";" after a trigger that was created along with other statements.
  "event_object_table as owner, trigger_name, trim(trailing ';' from action_statement) from information_schema.triggers where trigger_schema",
  "concat(routine_name, '()') as owner, routine_definition from information_schema.routines where routine_schema",
];

/**
 * A table's time of change has whole seconds, so it shows that nothing has happened only once it is
 * older than that. It is NULL after a restart, and for some storage engines.
 */
const STATUS = `
  select table_name as name, auto_increment as next,
    if(engine = 'InnoDB' and update_time < now() - interval 2 second, concat(create_time, update_time, data_length), null) as stamp
  from information_schema.tables where table_schema = ?`;

/** A value as bytes that differ whenever it does, whatever the collation. */
export function bytesOf(table: string, { name, type }: Column): string {
  return `cast(${table}.${quoted(name)}${type === "float" ? " + 0e0" : ""} as binary)`;
}

function digestQuery(table: MysqlTable, index: number): string {
  const values = table.columns
    .filter(({ generated }) => generated !== "computed")
    .map((column) => `ifnull(sha2(${bytesOf("t", column)}, 224), '-')`);
  const row = `cast(conv(left(sha2(concat(${values.join(", ")}), 224), 15), 16, 10) as unsigned)`;
  return `select ${index} as place, cast(ifnull(sum(${row}), 0) as char) as digest from ${quoted(table.schema, table.name)} t`;
}

export class Versions {
  private schema?: { counter: number; definitions: Definitions; tables: Map<string, MysqlTable> };
  private readonly known = new Map<string, { stamp: string | null; digest: string }>();
  private ownDdl = 0;

  constructor(
    private readonly client: Client,
    private readonly database: string,
  ) {}

  /** The tables that store rows, as of the last look at the definitions. */
  async tables(): Promise<Map<string, MysqlTable>> {
    if (!this.schema) await this.definitions();
    return this.schema!.tables;
  }

  /** They are read again only if the server has run DDL that was not our own. */
  async definitions(): Promise<Definitions> {
    const counter = (await this.countDdl("global")) - this.ownDdl;
    if (counter === this.schema?.counter) return this.schema.definitions;
    const parts: { owner: string }[] = [];
    for (const sql of DEFINITIONS)
      for (const row of await this.client.rows<{ owner: string }>(`select ${sql} = ?`, [
        this.database,
      ]))
        parts.push(row);
    const groups = [...groupBy(parts, ({ owner }) => owner)].filter(
      ([name]) => !name.startsWith(OURS),
    );
    const definitions = Object.fromEntries(
      groups.map(([name, rows]) => [name, digestOf(rows.map((row) => JSON.stringify(row)).sort())]),
    );
    const isSame = this.schema && digestOf(this.schema.definitions) === digestOf(definitions);
    const tables = isSame ? this.schema!.tables : await this.readStoredTables();
    this.schema = { counter, definitions, tables };
    return definitions;
  }

  /** Runs DDL that leaves the definitions as they are. */
  async harmlessly(work: () => Promise<void>): Promise<void> {
    const before = await this.countDdl("session");
    await work();
    this.ownDdl += (await this.countDdl("session")) - before;
  }

  /** Each table's version is the digest of its rows, a space, and its next id. */
  async read(): Promise<Map<string, string>> {
    const tables = await this.tables();
    type Status = { name: string; next: string | null; stamp: string | null };
    const all = (await this.client.rows<Status>(STATUS, [this.database])).filter(({ name }) =>
      tables.has(name),
    );
    const unsure = all.filter(
      ({ name, stamp }) => stamp === null || stamp !== this.known.get(name)?.stamp,
    );
    const areFinal = unsure.some(({ stamp }) => stamp !== null) && (await this.areStampsFinal());
    const sql = unsure
      .map(({ name }, index) => digestQuery(tables.get(name)!, index))
      .join(" union all ");
    for (const { place, digest } of sql
      ? await this.client.rows<{ place: string; digest: string }>(sql)
      : []) {
      const { name, stamp } = unsure[Number(place)]!;
      this.known.set(name, { stamp: areFinal ? stamp : null, digest });
    }
    const nextOf = ({ name, next }: Status): string =>
      tables.get(name)?.columns.some(({ generated }) => generated === "identity")
        ? String(next ?? 1)
        : "";
    return new Map(
      all.map((status) => [
        status.name,
        `${this.known.get(status.name)?.digest} ${nextOf(status)}`,
      ]),
    );
  }

  /** MariaDB dates a write by the start of its transaction, so an open one may keep the stamp. */
  private async areStampsFinal(): Promise<boolean> {
    const [version = ""] = await this.client.column("select version()");
    if (!version.includes("MariaDB")) return true;
    // Locking would commit a transaction that a raw query has begun.
    if ((await this.client.column("select @@in_transaction"))[0] !== "0") return false;
    const locks = [...(await this.tables()).keys()].map(
      (name) => `${quoted(this.database, name)} write`,
    );
    return this.client.run(`lock tables ${locks.join(", ")} nowait`, "unlock tables").then(
      () => true,
      () => false,
    );
  }

  private async countDdl(scope: "global" | "session"): Promise<number> {
    const rows = await this.client.rows(`show ${scope} ${DDL_COUNTERS}`);
    return rows.reduce((sum, { Value }) => sum + Number(Value), 0);
  }

  private async readStoredTables(): Promise<Map<string, MysqlTable>> {
    this.known.clear();
    const tables = (await readTables(this.client, this.database)).filter(({ isView }) => !isView);
    return new Map(tables.map((table) => [table.name, table]));
  }
}
