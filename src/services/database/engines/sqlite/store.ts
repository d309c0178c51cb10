// SQLite's snapshots. They lie in the file itself, and triggers give a written table a new version.
import { OURS } from "../engine";
import type { Definitions } from "../failures";
import type { Snapshot, SnapshotStore } from "../snapshots";
import { digestOf, groupBy, quoted } from "../values";
import type { Client, Handle } from "./client";
import { readRows } from "./data";
import { describeTable, listTables, type Listed } from "./schema";

const STATE = `${OURS}state`;
const VERSIONS = `${OURS}versions`;
/** Where AUTOINCREMENT keeps the next ids. */
const SEQUENCES = "sqlite_sequence";
const IS_OURS = `name glob '${OURS}*'`;

const exists = (handle: Handle, name: string): boolean =>
  handle.all("select 1 from sqlite_master where name = ?", [name]).length > 0;

/** The columns to copy. The rowid is among them, as it decides the order and the next id. */
function columnsOf(handle: Handle, table: string): { all: string[]; writable: string[] } {
  const columns = handle.all("select name, hidden, pk from pragma_table_xinfo(?)", [table]);
  const [listed] = handle.all("select wr from pragma_table_list(?)", [table]);
  const taken = columns.map(({ name }) => String(name).toLowerCase());
  const rowid = Number(listed?.wr)
    ? []
    : ["rowid", "_rowid_", "oid"].filter((name) => !taken.includes(name)).slice(0, 1);
  const namesOf = (some: typeof columns): string[] => [
    ...rowid,
    ...some.map(({ name }) => quoted(String(name))),
  ];
  return {
    all: namesOf(columns),
    writable: namesOf(columns.filter(({ hidden }) => !Number(hidden))),
  };
}

function install(handle: Handle): void {
  handle.exec(`create table ${VERSIONS} (id integer primary key, name text, version text)`);
  for (const [id, { name, type }] of listTables(handle).entries()) {
    if (type !== "table" && type !== "shadow") continue;
    // The tables behind a virtual one cannot have triggers, so they have no version here.
    handle.all(`insert into ${VERSIONS} values (?, ?, ?)`, [
      BigInt(id),
      name,
      type === "table" ? "" : null,
    ]);
    for (const event of type === "table" ? ["insert", "update", "delete"] : [])
      handle.exec(`create trigger ${OURS}${event}_${id} before ${event} on ${quoted(name)}
        begin update ${VERSIONS} set version = random() where id = ${id}; end`);
  }
  if (exists(handle, SEQUENCES))
    handle.all(`insert into ${VERSIONS} (name) values (?)`, [SEQUENCES]);
}

function contentsOf(handle: Handle, table: string): string {
  const values = columnsOf(handle, table)
    .all.map((column) => `quote(${column})`)
    .join(" || ',' || ");
  return digestOf(handle.all(`select ${values} as row from ${quoted(table)} order by 1`));
}

function restore(handle: Handle, snapshots: Snapshot[]): void {
  for (const { table, saved, version = "" } of snapshots) {
    // SQLite cannot turn a trigger off, but nobody sees it gone within this transaction.
    const triggers = handle.all(
      `select name, sql from sqlite_master where type = 'trigger' and tbl_name = ? collate nocase and not ${IS_OURS} order by rowid`,
      [table],
    );
    for (const { name } of triggers) handle.exec(`drop trigger ${quoted(String(name))}`);
    const columns = columnsOf(handle, table).writable.join(", ");
    handle.exec(`delete from ${quoted(table)}`);
    if (saved)
      handle.exec(
        `insert into ${quoted(table)} (${columns}) select ${columns} from ${OURS}${saved}`,
      );
    for (const { sql } of triggers) handle.exec(String(sql));
    handle.all(`update ${VERSIONS} set version = ? where name = ? and version is not null`, [
      version,
      table,
    ]);
  }
}

export function createStore(client: Client, file: string): SnapshotStore {
  let schema: { version: string; definitions: Definitions; listed: Listed[] } | undefined;

  function currentSchema(handle: Handle): NonNullable<typeof schema> {
    const version = String(handle.all("pragma schema_version")[0]?.schema_version);
    if (schema?.version === version) return schema;
    const entries = handle.all(
      `select tbl_name, sql from sqlite_master where not tbl_name glob '${OURS}*' and not tbl_name glob 'sqlite_*' order by name`,
    );
    const groups = [...groupBy(entries, ({ tbl_name }) => String(tbl_name))];
    const definitions = Object.fromEntries(groups.map(([name, parts]) => [name, digestOf(parts)]));
    return (schema = { version, definitions, listed: listTables(handle) });
  }

  return {
    isSeparate: false,
    readState: () =>
      client.read((handle) => {
        // A copy of the file has its tables, but not its baseline.
        const [row] = exists(handle, STATE)
          ? handle.all(`select state from ${STATE} where file = ?`, [file])
          : [];
        return row?.state as string | undefined;
      }),
    writeState: (state) =>
      client.write((handle) => {
        handle.exec(`create table ${STATE} (file text, state text)`);
        handle.all(`insert into ${STATE} values (?, ?)`, [file, state]);
      }),
    install: () => client.write(install),
    uninstall: () =>
      client.write((handle) => {
        for (const { type, name } of handle.all(
          `select type, name from sqlite_master where ${IS_OURS} order by type desc`,
        ))
          handle.exec(`drop ${String(type)} ${quoted(String(name))}`);
      }),
    async settle() {
      // A raw query may have left a transaction open on this connection.
      client.rollback();
      await client.whenFree((handle) => handle.exec("begin immediate; rollback"));
    },
    definitions: () => client.read((handle) => currentSchema(handle).definitions),
    versions: () =>
      client.read((handle) => {
        const rows = handle.all(`select name, version from ${VERSIONS} order by id`);
        return new Map(
          rows.map(({ name, version }) => [
            String(name),
            String(version ?? contentsOf(handle, String(name))),
          ]),
        );
      }),
    save: (table, name) =>
      client.write((handle) => {
        handle.exec(`drop table if exists ${OURS}${name}`);
        if (handle.all(`select 1 from ${quoted(table)} limit 1`).length === 0) return false;
        // Columns without a type keep each value as it is.
        const columns = columnsOf(handle, table).all.join(", ");
        handle.exec(
          `create table ${OURS}${name} (${columns}); insert into ${OURS}${name} select ${columns} from ${quoted(table)}`,
        );
        return true;
      }),
    restore: (snapshots) => client.write((handle) => restore(handle, snapshots)),
    describe: (table) =>
      client.read((handle) => {
        const { listed } = currentSchema(handle);
        const found = listed.find(({ name }) => name === table);
        if (found?.type === "table") return describeTable(handle, found, listed);
        // A full-text table's rows are in the one of this name. Its others are indexes.
        const owner = found && /^(.+)_content$/.exec(table)?.[1];
        return owner ? { ...describeTable(handle, found, listed), id: owner } : undefined;
      }),
    read: (table, saved) => readRows(client, table, saved && OURS + saved),
  };
}
