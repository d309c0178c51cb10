// Throwaway databases for tests, reached with the drivers alone.
const { randomBytes } = require("node:crypto");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

// Jest's sandbox cannot run the `import()` in MongoDB's driver.
const load = require("node:vm")
  .runInThisContext("process")
  .getBuiltinModule("node:module")
  .createRequire(__filename);

const PASSWORD = "shop-secret";
const SERVERS = ["postgres", "mysql", "mongodb"];
/** MySQL's default login needs the server's key, as these loopback servers are reached without TLS. */
const QUERIES = { mongodb: "?authSource=admin", mysql: "?allowPublicKeyRetrieval=true" };

/** An administrator's URL of a server, without a database. */
function adminUrl(engine) {
  const variable = `TEST_${engine.toUpperCase()}_URL`;
  if (process.env[variable]) return process.env[variable].replace(/\/$/, "");
  throw new Error(`Set ${variable}, or use: .ci/databases run npm run test:databases`);
}

function urlOf(engine, name, user = "shop") {
  const server = adminUrl(engine).replace(/\/\/(.*@)?/, `//${user}:${PASSWORD}@`);
  return `${server}/${name}${QUERIES[engine] ?? ""}`;
}

const openers = {
  async postgres(url) {
    const client = new (load("pg").Client)(url);
    await client.on("error", () => {}).connect();
    const run = async (sql) => [await client.query(sql)].flat().at(-1).rows;
    return { run, close: () => client.end() };
  },
  async mysql(uri) {
    const options = { uri, multipleStatements: true, dateStrings: true, supportBigNumbers: true };
    const client = await load("mysql2/promise").createConnection({
      ...options,
      allowPublicKeyRetrieval: true,
    });
    client.on("error", () => {});
    return {
      run: async (sql) => (await client.query(sql))[0],
      close: async () => client.destroy(),
    };
  },
  async mongodb(url) {
    const client = await new (load("mongodb").MongoClient)(url).connect();
    return { run: async (work) => work(client.db()), close: () => client.close() };
  },
  async sqlite(url) {
    const database = new (load("node-sqlite3-wasm").Database)(url.replace(/^sqlite:/, ""));
    const run = async (sql) => (/^select/i.test(sql) ? database.all(sql) : database.exec(sql));
    return { run, close: async () => database.close() };
  },
};

/** A connection as an API has one. `run` takes SQL, or for MongoDB a function of the `Db`. */
const open = (url) => openers[/^\w+/.exec(url)[0]](url);

async function runOnce(url, work) {
  const client = await open(url);
  try {
    return await client.run(work);
  } finally {
    await client.close();
  }
}

const lobby = (engine) => urlOf(engine, engine === "postgres" ? "postgres" : "");

/** The names of the server's databases that start with this. */
async function databasesLike(engine, start) {
  const listing = {
    postgres: "select datname as name from pg_database",
    mysql: "select schema_name as name from information_schema.schemata",
    mongodb: async (db) => (await db.admin().listDatabases({ nameOnly: true })).databases,
  };
  const names = (await runOnce(lobby(engine), listing[engine])).map(({ name }) => name);
  return names.filter((name) => name.startsWith(start)).sort();
}

const made = [];

/** A new database that `shop` owns, in which `schema` was run. Its name ends with `suffix`. */
async function createDatabase(engine, schema, suffix = "") {
  const name = `shop${randomBytes(4).toString("hex")}${suffix}`;
  const folder = engine === "sqlite" && fs.mkdtempSync(path.join(os.tmpdir(), "source-"));
  const url = folder ? `sqlite:${path.join(folder, `${name}.db`)}` : urlOf(engine, name);
  made.push({ engine, name, folder });
  if (engine === "postgres" || engine === "mysql")
    await runOnce(lobby(engine), `create database ${name}`);
  if (schema) await runOnce(url, schema);
  return { engine, name, url, run: (work) => runOnce(url, work) };
}

/** Drops what `createDatabase` has made, and any copies of it. For `afterAll`. */
async function dropDatabases() {
  for (const { engine, name, folder } of made.splice(0)) {
    if (folder) fs.rmSync(folder, { recursive: true, force: true });
    for (const each of folder ? [] : await databasesLike(engine, name)) {
      const drop = {
        postgres: `drop database if exists ${each} with (force)`,
        mysql: `drop database if exists ${each}`,
        mongodb: (db) => db.client.db(each).dropDatabase(),
      };
      // Only an administrator can end PostgreSQL's autovacuum.
      const url = engine === "postgres" ? `${adminUrl(engine)}/postgres` : lobby(engine);
      await runOnce(url, drop[engine]);
    }
  }
}

module.exports = {
  ...{ PASSWORD, SERVERS, load, adminUrl, urlOf, open, runOnce },
  ...{ createDatabase, databasesLike, dropDatabases },
};
