// MongoDB's snapshots, in the run's own database or, in place, in collections beside the user's.
import type { Collection, Db } from "mongodb";
import { OURS, PATIENCE_MS } from "../engine";
import { codeOf, openTransaction } from "../failures";
import type { Snapshot, SnapshotStore } from "../snapshots";
import { digestOf } from "../values";
import {
  copyDocuments,
  createIndexes,
  definitionOf,
  EXACT,
  LEASES,
  listCollections,
  type Definition,
  type Driver,
  type Listed,
} from "./client";
import { describeCollection, readDocuments } from "./data";

/** What `dbHash` gives for a collection without documents: the MD5 of nothing. */
const EMPTY = "d41d8cd98f00b204e9800998ecf8427e";

export function createStore(driver: Driver, db: Db, separate?: Db): Omit<SnapshotStore, "settle"> {
  const { EJSON } = driver.BSON;
  const home = separate ?? db;
  const prefix = separate ? `${OURS}${digestOf(db.databaseName).slice(0, 8)}_` : OURS;
  const ours = (name: string): Collection => home.collection(prefix + name);
  let listed: Listed[] = [];
  /** The collections of the baseline. */
  let known: Map<string, Definition> | undefined;

  const read = async (key: string): Promise<string | undefined> =>
    (await ours("state").findOne({ key }))?.json as string | undefined;
  const write = async (key: string, json: string): Promise<void> =>
    void (await ours("state").replaceOne({ key }, { key, json }, { upsert: true }));
  const readDefinitions = async (): Promise<Definition[]> =>
    EJSON.parse((await read("definitions")) ?? "[]") as Definition[];

  /** It waits for open transactions, as it locks the database. */
  async function hashes(collections: string[]): Promise<Partial<Record<string, string>>> {
    if (collections.length === 0) return {};
    const command = { dbHash: 1, collections, maxTimeMS: PATIENCE_MS };
    const result = await db.command(command).catch((error: unknown) => {
      throw codeOf(error) === "50" ? openTransaction() : error;
    });
    return result.collections as Record<string, string>;
  }

  /** An empty collection has no version, like one that is not there, unless the baseline has it. */
  async function versions(): Promise<Map<string, string>> {
    listed = (await listCollections(db)).filter(({ type }) => type !== "view");
    const hashed = await hashes(
      listed.filter(({ type }) => type === "collection").map(({ name }) => name),
    );
    known ??= new Map((await readDefinitions()).map((definition) => [definition.name, definition]));
    const found = new Map<string, string>();
    for (const { name } of listed) {
      const hash = hashed[name] ?? (await hashOfSeries(name));
      if (hash !== EMPTY || known.has(name)) found.set(name, hash);
    }
    return found;
  }

  async function hashOfSeries(name: string): Promise<string> {
    const documents = await db.collection(name).find({}, EXACT).toArray();
    const texts = documents.map((document) =>
      EJSON.stringify(Object.entries(document).sort(([a], [b]) => Number(a > b) - 0.5)),
    );
    return texts.length > 0 ? digestOf(texts.sort()) : EMPTY;
  }

  /** A collection that is new stays, empty: the API may have built indexes on it. */
  async function restore({ table, saved }: Snapshot): Promise<void> {
    const definition = known?.get(table);
    const present = listed.find(({ name }) => name === table);
    if (present) await db.collection(table).deleteMany({});
    else if (definition) await db.command({ create: table, ...definition.options });
    if (definition) await createIndexes(db, definition);
    if (saved)
      await copyDocuments(ours(saved), db.collection(table), (present ?? definition)?.options);
  }

  /** In place, the collections and indexes that the API has added must go at the end. */
  async function dropAdditions(): Promise<void> {
    const baseline = new Map(
      (await readDefinitions()).map((definition) => [definition.name, definition]),
    );
    for (const each of await listCollections(db)) {
      const before = baseline.get(each.name);
      const collection = db.collection(each.name);
      if (!before) await collection.drop();
      for (const { name } of before ? (await definitionOf(db, each)).indexes : [])
        if (!before?.indexes.some((index) => index.name === name))
          await collection.dropIndex(String(name));
      if (before) await createIndexes(db, before);
    }
  }

  return {
    isSeparate: separate !== undefined,
    readState: () => read("baseline"),
    writeState: (state) => write("baseline", state),
    async install() {
      const definitions = await Promise.all(
        (await listCollections(db)).map((each) => definitionOf(db, each)),
      );
      await write("definitions", EJSON.stringify(definitions));
      known = undefined;
    },
    async uninstall() {
      if (await read("baseline")) await dropAdditions();
      await ours("state").deleteMany({});
      for (const { name } of await home.listCollections({}, { nameOnly: true }).toArray())
        if (name.startsWith(prefix) && name !== LEASES) await home.collection(name).drop();
    },
    // Collections come and go with their documents, so none of that is a change of the schema.
    definitions: async () => ({}),
    versions,
    async save(table, name) {
      await ours(name).deleteMany({});
      if (!(await db.collection(table).findOne())) return false;
      await copyDocuments(db.collection(table), ours(name));
      return true;
    },
    restore: async (snapshots) => void (await Promise.all(snapshots.map(restore))),
    describe: async (name) => describeCollection(db, name),
    read: ({ name }, saved) =>
      saved ? readDocuments(driver, home, prefix + saved) : readDocuments(driver, db, name),
  };
}
