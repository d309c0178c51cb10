// MySQL's snapshots, in the run's own database or, in place, in tables beside the user's.
import { Failure } from "../../../../errors/failure";
import { OURS } from "../engine";
import { codeOf, reasonOf } from "../failures";
import type { Snapshot, SnapshotStore } from "../snapshots";
import type { DatabaseAddress } from "../types";
import { digestOf } from "../values";
import { quoted, type Client } from "./client";
import { readRows } from "./data";
import { checkSparesSource, checkStoresOwnRows } from "./outside";
import { createProgram, DEFINER, readTriggers, type Trigger } from "./programs";
import { writableColumns, type MysqlTable } from "./schema";
import { bytesOf, Versions } from "./versions";

/** With a primary key, only the rows that differ are written. */
function restoring(table: MysqlTable, saved: string | undefined): string[] {
  const name = quoted(table.schema, table.name);
  if (!saved) return [`delete from ${name}`];
  const columns = writableColumns(table).map((column) => quoted(column));
  const insert = `insert into ${name} (${columns.join(", ")}) select ${columns.map((column) => `s.${column}`).join(", ")} from ${saved} s`;
  if (table.isSequence) return [insert];
  const key = table.primaryKey.map((column) => quoted(column));
  if (key.length === 0) return [`delete from ${name}`, insert];
  const sameKey = key.map((column) => `s.${column} = t.${column}`).join(" and ");
  const sameValues = table.columns
    .filter(({ generated }) => generated !== "computed")
    .map((column) => `${bytesOf("s", column)} <=> ${bytesOf("t", column)}`);
  return [
    `delete t from ${name} t left join ${saved} s on ${sameKey} and ${sameValues.join(" and ")} where s.${key[0]} is null`,
    `${insert} left join ${name} t on ${sameKey} where t.${key[0]} is null`,
  ];
}

/** An index on the key, for the joins of `restoring`. A long column can be indexed only in part. */
function indexOf({ columns, primaryKey }: MysqlTable): string {
  const parts = columns
    .filter(({ name }) => primaryKey.includes(name))
    .map(
      ({ name, length = 0, type }) =>
        quoted(name) + (type !== "decimal" && length > 100 ? "(100)" : ""),
    );
  return parts.length > 0 ? `(index (${parts.join(", ")}))` : "";
}

export function createStore(
  client: Client,
  database: string,
  { store: separate, source }: DatabaseAddress,
): SnapshotStore {
  const versions = new Versions(client, database);
  const prefix = separate ? `${OURS}${digestOf(database).slice(0, 8)}_` : OURS;
  const ours = (name: string): string => quoted(separate ?? database, prefix + name);
  let seen = new Map<string, string>();
  let triggers: Trigger[] | undefined;

  async function read(table: string): Promise<string | undefined> {
    try {
      return (await client.column(`select json from ${ours(table)}`))[0];
    } catch (error) {
      if (codeOf(error) === "ER_NO_SUCH_TABLE") return undefined;
      throw error;
    }
  }

  async function write(table: string, json: string): Promise<void> {
    await client.run(
      `create table if not exists ${ours(table)} (id int primary key, json longtext) charset utf8mb4`,
    );
    await client.rows(`replace into ${ours(table)} values (1, ?)`, [json]);
  }

  /** Proves on a table of ours that each trigger can be created again, before any is dropped. */
  async function checkDefiners(all: Trigger[]): Promise<void> {
    const probe = `${OURS}probe`;
    for (const [definer, trigger] of new Map(
      all.map((each) => [DEFINER.exec(each.sql)?.[0] ?? "", each]),
    )) {
      await client.run(`create table if not exists ${probe} (id int primary key)`);
      try {
        await createProgram(client, {
          ...trigger,
          sql: `create ${definer} trigger ${probe} before insert on ${probe} for each row begin end`,
        });
      } catch (error) {
        if (error instanceof Failure) throw error;
        throw new Failure(
          `A reset must drop the trigger ${trigger.name} and create it again, which the user may not do: ${reasonOf(error)}. Connect as its definer.`,
        );
      } finally {
        await client.run(`drop table ${probe}`);
      }
    }
  }

  /** Creates the triggers that a reset has dropped, also if its process was killed meanwhile. */
  async function putTriggersBack(): Promise<void> {
    const dropped = JSON.parse((await read("dropped")) ?? "[]") as Trigger[];
    if (dropped.length === 0) return;
    for (const { name } of dropped)
      await client.run(`drop trigger if exists ${quoted(database, name)}`);
    for (const trigger of dropped) await createProgram(client, trigger);
    await client.run(`delete from ${ours("dropped")}`);
  }

  /** MySQL cannot turn a trigger off. */
  async function withoutTriggers(tables: string[], work: () => Promise<void>): Promise<void> {
    triggers ??= await readTriggers(client, database);
    const dropped = triggers.filter(({ table }) => tables.includes(table));
    if (dropped.length === 0) return work();
    await write("dropped", JSON.stringify(dropped));
    try {
      await client.run(...dropped.map(({ name }) => `drop trigger ${quoted(database, name)}`));
      await work();
    } finally {
      await putTriggersBack();
    }
  }

  async function restore(snapshots: Snapshot[]): Promise<void> {
    const tables = await versions.tables();
    const partOf = (version = "", index: number): string | undefined => version.split(" ")[index];
    const differing = (index: number): Snapshot[] =>
      snapshots.filter(
        ({ table, version }) => partOf(version, index) !== partOf(seen.get(table), index),
      );
    const writes = differing(0).flatMap(({ table, saved }) =>
      restoring(tables.get(table)!, saved && ours(saved)),
    );
    await withoutTriggers(
      differing(0).map(({ table }) => table),
      () => client.verbatim(() => client.run("begin", ...writes, "commit")),
    );
    const counters = differing(1).map(
      ({ table, version }) =>
        `alter table ${quoted(database, table)} auto_increment = ${partOf(version, 1)}`,
    );
    await client.verbatim(() => client.run(...counters));
  }

  let isHealed = false;
  return {
    isSeparate: separate !== undefined,
    readState: () => read("state"),
    writeState: (state) => write("state", state),
    async install() {
      await checkStoresOwnRows(client, database);
      if (source) await checkSparesSource(client, database, source);
      triggers = await readTriggers(client, database);
      await checkDefiners(triggers);
    },
    async uninstall() {
      await putTriggersBack();
      const all = await client.column(
        "select table_name from information_schema.tables where table_schema = ?",
        [separate ?? database],
      );
      const tables = all
        .filter((name) => name.startsWith(prefix))
        .map((name) => ours(name.slice(prefix.length)));
      await client.run(
        ...[ours("state"), ...tables].map((table) => `drop table if exists ${table}`),
      );
    },
    async settle() {
      // A raw query may have left a transaction open here, or chosen another database.
      await client.run("rollback", `use ${quoted(database)}`);
      if (!isHealed) await putTriggersBack();
      isHealed = true;
      const all = await client.rows(
        `show full tables where table_type not in ('VIEW', 'SEQUENCE')`,
      );
      const locks = all.map((row) => `${quoted(String(Object.values(row)[0]))} read`);
      if (locks.length === 0) return;
      // Without autocommit, InnoDB takes its own table locks too, which wait for each writer.
      await client
        .run("set autocommit = 0", `lock tables ${locks.join(", ")}`)
        .finally(() => client.run("unlock tables", "set autocommit = 1"));
    },
    definitions: () => versions.definitions(),
    versions: async () => (seen = await versions.read()),
    async save(name, saved) {
      const table = (await versions.tables()).get(name)!;
      const from = quoted(database, name);
      if ((await client.rows(`select 1 from ${from} limit 1`)).length === 0) return false;
      await client.verbatim(() =>
        client.run(
          `drop table if exists ${ours(saved)}`,
          `create table ${ours(saved)} ${indexOf(table)} select ${table.columns.map((column) => quoted(column.name)).join(", ")} from ${from}`,
          // Writing a sequence empties its cache, so that the next value changes its row.
          ...(table.isSequence ? restoring(table, ours(saved)) : []),
        ),
      );
      return true;
    },
    restore: (snapshots) => versions.harmlessly(() => restore(snapshots)),
    async describe(name) {
      const table = (await versions.tables()).get(name);
      return table?.isSequence ? undefined : table;
    },
    read: (table, saved) => readRows(client, table, saved && ours(saved)),
  };
}
