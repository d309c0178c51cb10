// A project with the API and the schema of the database's conformance cases, on any engine.
import fs from "node:fs";
import path from "node:path";
import { CASES } from "./conformance";
import { createDatabase } from "./databases";
import { doc, project } from "./run";

const SHOP = path.join(CASES, "database");
const DRIVERS = {
  sqlite: "node-sqlite3-wasm",
  postgres: "pg",
  mysql: "mysql2",
  mongodb: "mongodb",
};

export const ENGINES = Object.keys(DRIVERS);

export function schemaOf(engine: string) {
  const file = path.join(SHOP, "schemas", engine);
  return engine === "mongodb" ? require(file) : fs.readFileSync(`${file}.sql`, "utf8");
}

interface Extras {
  /** What goes into the `database` option beside its `url`. */
  database?: { inPlace?: boolean; [key: string]: unknown };
  options?: object;
  config?: object;
}

/** The caller's `afterAll` drops its `source` with `dropDatabases`. */
export async function shop(
  engine: string,
  files: Parameters<typeof project>[0],
  { database, options, config }: Extras = {},
) {
  const source = await createDatabase(engine, schemaOf(engine), database?.inPlace ? "_test" : "");
  const suite = project(
    {},
    { dialect: "strict", app: "app.js", database: { url: source.url, ...database }, ...options },
    config,
  );
  fs.cpSync(SHOP, suite.root, { recursive: true, filter: (name) => !name.endsWith(".feature") });
  return Object.assign(suite.link(DRIVERS[engine]).write(files), { source });
}

/** Options that run the same API as a process of its own. */
export const served = (server: object = {}) => ({
  app: undefined,
  server: { command: "node server.js", ...server },
});

export const hasUsers = (count: number) => `* the "users" table should have ${count} rows\n`;
export const givenUser = (email: string) =>
  `* there are users with the following details:\n| email |\n| ${email} |\n`;
export const postUser = (email: string) =>
  `* I send a POST request to "/users" with JSON body:${doc(JSON.stringify({ email }))}`;
