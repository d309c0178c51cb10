// Copies on a MongoDB server. Each run has one more database, whose lease is the mark of its
// copies, and which keeps their baselines.
import type { Db, MongoClient } from "mongodb";
import { isCopyOf, RUN_NAME, runName, type Server } from "../engine";
import { codeOf, mayNotCreate } from "../failures";
import { haveEnded, holdLease } from "../leases";
import type { DatabaseUrl } from "../types";
import { urlWith } from "../url";
import {
  copyDocuments,
  createIndexes,
  definitionOf,
  leasesIn,
  listCollections,
  openClient,
} from "./client";
import { watchForVisitors } from "./visitors";

async function databaseNames(client: MongoClient): Promise<string[]> {
  const { databases } = await client.db().admin().listDatabases({ nameOnly: true });
  return databases.map(({ name }) => name);
}

/** A database ends with its last collection, and dropping those needs no `dbAdmin` role. */
async function dropRun(client: MongoClient, store: string): Promise<void> {
  const copies = (await databaseNames(client)).filter((name) => isCopyOf(store, name));
  for (const db of [...copies, store].map((name) => client.db(name)))
    await db.dropDatabase().catch(async (error: unknown) => {
      if (codeOf(error) !== "13") throw error;
      for (const collection of await db.collections()) await collection.drop().catch(() => {});
    });
}

async function copyDatabase(from: Db, to: Db, signal: AbortSignal): Promise<void> {
  for (const listed of await listCollections(from)) {
    signal.throwIfAborted();
    const definition = await definitionOf(from, listed);
    const { name, options } = definition;
    await to.command({ create: name, ...options });
    // An index is quickest to build while there are no documents.
    await createIndexes(to, definition);
    if (listed.type !== "view")
      await copyDocuments(from.collection(name), to.collection(name), options);
  }
}

export async function openServer(source: DatabaseUrl, root: string, run: string): Promise<Server> {
  const [client] = await openClient(source, root);
  const store = runName(source, run);
  const lease = await holdLease(leasesIn(client.db(store))).catch(async (error: unknown) => {
    await client.close();
    if (codeOf(error) !== "13") throw error;
    const grant = `db.grantRolesToUser(${JSON.stringify(source.user)}, [{ role: "readWriteAnyDatabase", db: "admin" }])`;
    throw mayNotCreate(source, source.user, grant);
  });
  return {
    leftovers: async () => (await databaseNames(client)).filter((name) => RUN_NAME.test(name)),
    async sweep(other) {
      const leases = await leasesIn(client.db(other)).list();
      if (haveEnded(leases) && !isCopyOf(other, source.name)) await dropRun(client, other);
    },
    // As in MongoDB itself, a database that is not there is an empty one.
    sourceSize: async () => Number((await client.db(source.name).stats()).dataSize),
    async create(number, from, signal) {
      const name = `${store}_${number}`;
      if (from) await copyDatabase(client.db(from.name), client.db(name), signal);
      await watchForVisitors(client.db(name));
      return { url: urlWith(source, name), store };
    },
    dropCopies: () => dropRun(client, store),
    async close() {
      try {
        const isKept = (await leasesIn(client.db(store)).list()).length > 0;
        await (isKept ? lease.expire() : lease.release());
      } finally {
        await client.close();
      }
    },
  };
}
