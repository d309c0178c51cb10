// What the tests of src/services/database/engines share: a small shop on each engine, and copies.
import type { Db } from "mongodb";
import type * as Engines from "../../src/services/database/engines";
import { dump } from "./database-dump";
import { createDatabase, dropDatabases, open } from "./databases";
import { engine as load } from "./engine";
import { ROOT } from "./project";

export const engines = load<typeof Engines>("services/database/engines");
const { parseJson } = load<typeof import("../../src/json/parse")>("json/parse");
const { printJson } = load<typeof import("../../src/json/print")>("json/print");

export type Engine = Engines.EngineName;
export type Work = string | ((db: Db) => unknown);
interface Api {
  run(work: Work): Promise<Record<string, unknown>[]>;
  close(): Promise<unknown>;
}

export const row = (json: string | object) =>
  parseJson(typeof json === "string" ? json : JSON.stringify(json)) as Engines.Row;
export const print = printJson;
export const plain = (rows: Engines.Row[] | Engines.Row) => JSON.parse(printJson(rows));

export const ID = {
  postgres: "serial primary key",
  mysql: "int auto_increment primary key",
  sqlite: "integer primary key autoincrement",
};

/** Ada, with one loan. */
export function shop(engine: Engine): Work {
  if (engine === "mongodb")
    return async (db) => {
      await db.collection("users").createIndex({ email: 1 }, { unique: true, name: "one_email" });
      await db.collection<{ _id: number }>("users").insertOne({ _id: 1, email: "ada" } as never);
      await db.collection<{ _id: number }>("loans").insertOne({ _id: 1, user_id: 1 } as never);
    };
  return `create table users (id ${ID[engine]}, email varchar(40) not null, constraint one_email unique (email));
    create table loans (id ${ID[engine]}, user_id int not null,
      constraint borrower foreign key (user_id) references users (id) on delete cascade);
    insert into users (email) values ('ada'); insert into loans (user_id) values (1)`;
}

/** What an API does to the shop. */
export function actions(engine: Engine) {
  const either = (sql: string, work: Work) => (engine === "mongodb" ? work : sql);
  return {
    add: (email: string) =>
      either(`insert into users (email) values ('${email}')`, (db) =>
        db.collection("users").insertOne({ email }),
      ),
    rename: (from: string, email: string) =>
      either(`update users set email = '${email}' where email = '${from}'`, (db) =>
        db.collection("users").updateOne({ email: from }, { $set: { email } }),
      ),
    removeAll: either("delete from users", (db) =>
      Promise.all(["users", "loans"].map((name) => db.collection(name).deleteMany({}))),
    ),
  };
}

const opened: { close(): Promise<unknown> }[] = [];

/** Closes it after the test. */
export async function closing<Thing extends { close(): Promise<unknown> }>(
  opening: Promise<Thing>,
) {
  const thing = await opening;
  opened.push(thing);
  return thing;
}

export async function closeAll() {
  for (const thing of opened.splice(0).reverse()) await thing.close().catch(() => {});
  await dropDatabases();
}

afterEach(closeAll);

export const copiesOf = (url: string, options = {}) =>
  closing(engines.openCopies(url, { root: ROOT, ...options }));

/** Our connection and the API's. */
export async function connected(address: Engines.DatabaseAddress, { baseline = true } = {}) {
  const database = await closing(engines.connect(address));
  if (baseline) await database.takeBaseline();
  const api: Api = await closing(open(address.url));
  const table = async (id: string) => (await database.tables()).find((each) => each.id === id)!;
  return {
    ...{ address, database, api, table },
    rows: async (id: string) => plain(await database.rows(await table(id))),
    insert: async (id: string, json: string | object) =>
      database.insert(await table(id), row(json)),
    dump: () => dump(address.url, { ours: false }),
  };
}

/** A copy of a new database, with its baseline taken. */
export async function copyOf(engine: Engine, schema: Work = shop(engine)) {
  const source = await createDatabase(engine, schema);
  const copies = await copiesOf(source.url);
  return { source, copies, ...(await connected(await copies.copy())) };
}

/** Checks that the writes change the copy, and that a reset takes all of that back. */
export async function expectReset(engine: Engine, schema: Work, ...writes: Work[]) {
  const copy = await copyOf(engine, schema);
  const baseline = await copy.dump();
  for (const write of writes) {
    await copy.api.run(write);
    expect(await copy.dump()).not.toEqual(baseline);
    await copy.database.reset("file");
    expect(await copy.dump()).toEqual(baseline);
  }
  return copy;
}
