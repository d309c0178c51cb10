import type * as mongodb from "mongodb";
import { loadDriver } from "../drivers";
import { OURS, PATIENCE_MS } from "../engine";
import { connectFailure } from "../failures";
import type { Lease, Leases } from "../leases";
import type { DatabaseUrl } from "../types";

export type Driver = typeof mongodb;

export const APP_NAME = "behat-api-jest";
export const LEASES = `${OURS}runs`;
/** Reads each value with its BSON type, and all its digits. */
export const EXACT = { promoteValues: false, bsonRegExp: true };

export async function openClient(
  url: DatabaseUrl,
  root: string,
): Promise<[mongodb.MongoClient, Driver]> {
  const driver = loadDriver<Driver>("mongodb", root);
  const client = new driver.MongoClient(url.url, {
    ...{ appName: APP_NAME, readPreference: "primary" },
    ...{ serverSelectionTimeoutMS: PATIENCE_MS, connectTimeoutMS: PATIENCE_MS },
  });
  await client.connect().catch(async (error: unknown) => {
    await client.close();
    throw connectFailure(url, error);
  });
  return [client, driver];
}

export function leasesIn(db: mongodb.Db): Leases {
  const leases = db.collection<Lease>(LEASES);
  return {
    list: () => leases.find().toArray(),
    put: (lease) => leases.replaceOne({ id: lease.id }, lease, { upsert: true }),
    remove: (id) => leases.deleteOne({ id }),
  };
}

export type Listed = Pick<mongodb.CollectionInfo, "name" | "type" | "options" | "info">;

/** The user's collections and views. */
export async function listCollections(db: mongodb.Db): Promise<Listed[]> {
  const all = await db.listCollections({}, { nameOnly: false }).toArray();
  return all
    .filter(({ name }) => !name.startsWith(OURS) && !name.startsWith("system."))
    .sort((a, b) => Number(a.name > b.name) - 0.5);
}

/** All that it takes to create a collection again, without its documents. */
export interface Definition {
  name: string;
  options: mongodb.Document;
  indexes: mongodb.Document[];
}

export async function definitionOf(
  db: mongodb.Db,
  { name, type, options = {} }: Listed,
): Promise<Definition> {
  const indexes = type === "view" ? [] : await db.collection(name).listIndexes().toArray();
  return {
    name,
    options,
    indexes: indexes.filter((index) => index.name !== "_id_" && !index.clustered),
  };
}

export async function createIndexes(db: mongodb.Db, { name, indexes }: Definition): Promise<void> {
  if (indexes.length > 0) await db.command({ createIndexes: name, indexes });
}

/** Appends the documents in their stored order, which is that of a query without a sort. */
export async function copyDocuments(
  from: mongodb.Collection,
  to: mongodb.Collection,
  options: mongodb.Document = {},
): Promise<void> {
  const bypassDocumentValidation = options.validator !== undefined;
  if (options.timeseries) {
    const documents = await from.find({}, EXACT).toArray();
    if (documents.length > 0) await to.insertMany(documents);
    return;
  }
  const into = { db: to.dbName, coll: to.collectionName };
  // The merge needs the collation of the target's index on `_id`.
  const { collation = { locale: "simple" } } = options;
  await from
    .aggregate([{ $merge: { into, whenMatched: "fail" } }], { bypassDocumentValidation, collation })
    .toArray();
}
