const { Database } = require("node-sqlite3-wasm");

const database = new Database(process.env.DATABASE_URL.replace("sqlite:", ""));
database.exec(require("node:fs").readFileSync("schemas/sqlite.sql", "utf8"));
database.close();
