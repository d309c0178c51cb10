// Copies on a MySQL or MariaDB server. Each run has one more database, with the mark that lists its
// copies and with their baselines. So a copy holds nothing of ours, and one for `setup` is empty.
import { OURS, RUN_NAME, runName, type Server } from "../engine";
import { codeOf, mayNotCreate } from "../failures";
import type { DatabaseUrl } from "../types";
import { urlWith } from "../url";
import { Client, quoted } from "./client";
import { copyDatabase } from "./copy";
import { warningsOfOthers } from "./outside";
import { warningsOfHiddenTriggers } from "./programs";

const MARK = `${OURS}copies`;

const lockOf = (run: string | undefined): string => `behat-api-jest run ${run}`;

async function connectionsTo(client: Client, name: string): Promise<string[]> {
  const sql =
    "select id from information_schema.processlist where db = ? and id <> connection_id()";
  return client.column(sql, [name]);
}

/** The copies that the mark in `store` lists. A renamed or restored one lists none of its own. */
async function copiesIn(client: Client, store: string): Promise<string[]> {
  const names = await client.column(`select name from ${quoted(store, MARK)}`);
  return names.filter((name) => name.startsWith(`${store}_`));
}

async function drop(client: Client, names: string[]): Promise<void> {
  await client.run(
    "set foreign_key_checks = 0",
    ...names.map((name) => `drop database if exists ${quoted(name)}`),
  );
}

export async function openServer(source: DatabaseUrl, root: string, run: string): Promise<Server> {
  const client = await Client.open(source, root);
  const store = runName(source, run);
  let hasStore = false;
  await client.rows("select get_lock(?, 0)", [lockOf(run)]);

  async function createStore(): Promise<void> {
    await client
      .run(
        `create database ${quoted(store)}`,
        `create table ${quoted(store, MARK)} (name varchar(64) primary key) charset utf8mb4`,
      )
      .catch(async (error: unknown) => {
        if (codeOf(error) !== "ER_DBACCESS_DENIED_ERROR") throw error;
        const [account = ""] = await client.column("select current_user()");
        const pattern = quoted(`${store.replace(RUN_NAME, "")}\\_behat\\_%`);
        throw mayNotCreate(
          source,
          source.user,
          `GRANT ALL ON ${pattern}.* TO ${quoted(account).replace(/@(?!.*@)/, "`@`")};`,
        );
      });
    hasStore = true;
  }

  const charsetOf = (name: string): Promise<string[]> =>
    client.column(
      "select concat('collate ', default_collation_name) from information_schema.schemata where schema_name = ?",
      [name],
    );

  return {
    leftovers: () =>
      client.column("select table_schema from information_schema.tables where table_name = ?", [
        MARK,
      ]),
    async sweep(other) {
      const run = RUN_NAME.exec(other)?.[1];
      const [isFree] = await client.column("select is_free_lock(?)", [lockOf(run)]);
      if (!run || isFree !== "1") return;
      const copies = await copiesIn(client, other);
      const connections = await Promise.all(copies.map((name) => connectionsTo(client, name)));
      if (connections.flat().length === 0 && !copies.includes(source.name))
        await drop(client, [...copies, other]);
    },
    async sourceSize() {
      if (!hasStore) await createStore();
      if ((await charsetOf(source.name)).length === 0) return undefined;
      const sql =
        "select coalesce(sum(data_length + index_length), 0) from information_schema.tables where table_schema = ?";
      return Number(await client.column(sql, [source.name]));
    },
    async create(number, from, signal) {
      if (!hasStore) await createStore();
      const name = `${store}_${number}`;
      await client.rows(`insert into ${quoted(store, MARK)} values (?)`, [name]);
      await client.run(
        `create database ${quoted(name)} ${(await charsetOf((from ?? source).name)).join("")}`,
      );
      if (from) await copyDatabase(client, from.name, name, signal);
      await client.run(`use ${quoted(store)}`);
      const warnings = [
        ...(await warningsOfOthers(client, name)),
        ...(await warningsOfHiddenTriggers(client, source.name)),
      ];
      return { url: urlWith(source, name), store, warnings };
    },
    async dropCopies() {
      if (!hasStore) return;
      const copies = await copiesIn(client, store);
      // A transaction that the API left open in its copy would hold up the drop.
      for (const name of copies)
        for (const id of await connectionsTo(client, name))
          await client.run(`kill ${id}`).catch(() => {});
      await drop(client, [...copies, store]);
    },
    close: () => client.close(),
  };
}
