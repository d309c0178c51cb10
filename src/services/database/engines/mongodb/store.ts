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
/** Ends the version of a collection whose options or indexes are not the baseline's. */
const ALTERED = " altered";

export function createStore(driver: Driver, db: Db, separate?: Db): Omit<SnapshotStore, "settle"> {
  const { EJSON } = driver.BSON;
  const home = separate ?? db;
  const prefix = separate ? `${OURS}${digestOf(db.databaseName).slice(0, 8)}_` : OURS;
  const ours = (name: string): Collection => home.collection(prefix + name);
  let listed: Listed[] = [];
  /** The collections of the baseline. */
  let known: Map<string, Definition> | undefined;

  /** The UUIDs of the collections that were seen to have the baseline's indexes. */
  const intact = new Set<string>();
  const isView = (name: string): boolean =>
    listed.some((each) => each.name === name && each.type === "view");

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

  /** Whether it has the baseline's options and indexes. A write after a drop creates it without. */
  async function isIntact(now: Listed | undefined): Promise<boolean> {
    if (!now) return false;
    const before = known?.get(now.name);
    if (!before) return true;
    if (EJSON.stringify(now.options) !== EJSON.stringify(before.options)) return false;
    const uuid = String(now.info?.uuid);
    if (intact.has(uuid)) return true;
    const names = (await definitionOf(db, now)).indexes.map(({ name }) => name as unknown);
    if (!before.indexes.every(({ name }) => names.includes(name))) return false;
    if (now.info?.uuid) intact.add(uuid);
    return true;
  }

  /** An empty collection has no version, like one that is not there, unless the baseline has it. */
  async function versions(): Promise<Map<string, string>> {
    listed = await listCollections(db);
    const hashed = await hashes(
      listed.filter(({ type }) => type === "collection").map(({ name }) => name),
    );
    known ??= new Map((await readDefinitions()).map((definition) => [definition.name, definition]));
    const found = new Map<string, string>();
    for (const each of listed) {
      const { name } = each;
      const hash = isView(name) ? EMPTY : (hashed[name] ?? (await hashOfSeries(name)));
      if (hash !== EMPTY || known.has(name))
        found.set(name, (await isIntact(each)) ? hash : hash + ALTERED);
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

  /** Leaves the collection without documents, and with the options and indexes of `definition`. */
  async function empty(name: string, definition?: Definition): Promise<void> {
    const present = listed.find((each) => each.name === name);
    const collection = db.collection(name);
    if (definition && !(await isIntact(present))) {
      if (present) await collection.drop();
      await db.command({ create: name, ...definition.options });
    } else if (present) await collection.deleteMany({});
    if (definition) await createIndexes(db, definition);
  }

  /** A collection that is new stays, empty: the API may have built indexes on it. */
  async function restore({ table, saved, version = "" }: Snapshot): Promise<void> {
    const definition = version.endsWith(ALTERED) ? undefined : known?.get(table);
    await empty(table, definition);
    const { options } = definition ?? listed.find(({ name }) => name === table) ?? {};
    if (saved) await copyDocuments(ours(saved), db.collection(table), options);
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
      if (isView(table) || !(await db.collection(table).findOne())) return false;
      await copyDocuments(db.collection(table), ours(name));
      return true;
    },
    restore: async (snapshots) => void (await Promise.all(snapshots.map(restore))),
    describe: async (name) => (isView(name) ? undefined : describeCollection(db, name)),
    read: ({ name }, saved) =>
      saved ? readDocuments(driver, home, prefix + saved) : readDocuments(driver, db, name),
  };
}
