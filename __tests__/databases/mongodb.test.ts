import type { Db } from "mongodb";
import { dump } from "../support/database-dump";
import {
  closing,
  copyOf,
  engines,
  expectReset,
  plain,
  print,
  shop,
} from "../support/database-engines";
import { createDatabase } from "../support/databases";
import { ROOT } from "../support/project";

describe("a reset copes with", () => {
  test("a collection or a database that was dropped, whose indexes return", () =>
    expectReset(
      "mongodb",
      shop("mongodb"),
      (db) => db.collection("users").drop(),
      (db) => db.dropDatabase(),
    ));

  test("a collection that was dropped and has its documents again, but not its indexes", () =>
    expectReset("mongodb", shop("mongodb"), async (db) => {
      const documents = await db.collection("users").find().toArray();
      await db.collection("users").drop();
      await db.collection("users").insertMany(documents);
    }));

  test("the order of documents, which is that of a query without a sort", () =>
    expectReset(
      "mongodb",
      (db) => db.collection("t").insertMany([3, 1, 2].map((_id) => ({ _id }) as never)),
      (db) => db.collection("t").deleteOne({ _id: 3 as never }),
    ));

  test("validators that the seeds violate, collations, capped collections and views", () =>
    expectReset(
      "mongodb",
      async (db) => {
        await db.createCollection("t", { collation: { locale: "en", strength: 2 } });
        await db.collection("t").insertOne({ old: true });
        await db.command({ collMod: "t", validator: { name: { $type: "string" } } });
        await (await db.createCollection("log", { capped: true, size: 4096 })).insertOne({ n: 1 });
        await db.createCollection("all", {
          viewOn: "t",
          pipeline: [],
          collation: { locale: "en", strength: 2 },
        });
      },
      (db) => db.collection("t").deleteMany({}),
      (db) => db.collection("log").insertOne({ n: 2 }),
      (db) => db.command({ collMod: "t", validator: {} }),
      (db) => db.dropDatabase(),
    ));

  test("a time series", () =>
    expectReset(
      "mongodb",
      async (db) =>
        (await db.createCollection("t", { timeseries: { timeField: "at" } })).insertOne({
          at: new Date(0),
        }),
      (db) => db.collection("t").insertOne({ at: new Date(1) }),
    ));

  test("a new collection, which keeps the indexes that the API gave it", async () => {
    const { api, database } = await copyOf("mongodb");
    await api.run((db) => db.collection("notes").createIndex({ n: 1 }, { unique: true }));
    const before = await dump(database.url.url);
    await api.run((db) => db.collection("notes").insertOne({ n: 1 }));
    await database.reset("file");
    expect(await dump(database.url.url)).toEqual(before);
  });
});

test("in place, the collections and indexes that the API added are gone at the end", async () => {
  const { url, run } = await createDatabase("mongodb", shop("mongodb"), "_test");
  const before = await dump(url);
  const taken = await closing(engines.openInPlace(url, ROOT));
  await run((db: Db) =>
    Promise.all([
      db.collection("notes").insertOne({}),
      db.collection("users").createIndex({ n: 1 }),
    ]),
  );
  await taken.close();
  expect(await dump(url)).toEqual(before);
});

test.each([
  "9007199254740993",
  "1.5",
  '{"$oid":"0123456789abcdef01234567"}',
  '{"$date":"1931-04-09T10:00:00.12Z"}',
  '{"$numberDecimal":"10.50"}',
  '{"a":[1,null,{"b":true}]}',
])("a field gives back %s", async (json) => {
  const { database, insert, table } = await copyOf("mongodb");
  await insert("loans", `{"_id":2,"v":${json}}`);
  expect(print((await database.rows(await table("loans")))[1]!)).toBe(`{"_id":2,"v":${json}}`);
});

test("a query is a command", async () => {
  const { database } = await copyOf("mongodb");
  expect(plain(await database.query('{ "find": "users", "filter": { "email": "ada" } }'))).toEqual([
    { _id: 1, email: "ada" },
  ]);
});

test("a command whose write fails is an error", async () => {
  const { database } = await copyOf("mongodb");
  await expect(
    database.query('{ "insert": "users", "documents": [{ "email": "ada" }] }'),
  ).rejects.toThrow("duplicate key");
});
