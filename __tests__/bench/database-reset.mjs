// What one reset of PostgreSQL costs with 50 tables and with 500, after writes to two of them.
// Usage: npm run build && .ci/databases run node __tests__/bench/database-reset.mjs [RESETS]
import { createRequire } from "node:module";
import databases from "../support/databases.js";
import { createShop, tearDown } from "./database.mjs";
import { median } from "./measure.mjs";

const engines = createRequire(import.meta.url)("../../dist/services/database/engines");

const RESETS = Number(process.argv[2] ?? 500);
const MAX_RATIO = 2;
const WRITES =
  "insert into users (email) values ('a'); insert into loans (title, user_id) values ('b', 1)";

const opened = [];
const closing = async (opening) => (opened[opened.length] = await opening);

async function prepare(tables) {
  const { url } = await createShop(tables);
  const copies = await closing(engines.openCopies(url, { root: import.meta.dirname }));
  const address = await copies.copy();
  const database = await closing(engines.connect(address));
  await database.takeBaseline();
  return { tables, database, api: await closing(databases.open(address.url)), times: [] };
}

try {
  const shops = [await prepare(50), await prepare(500)];
  // They take turns, so that a slow spell of the machine meets both.
  for (let round = 0; round < RESETS; round++)
    for (const { database, api, times } of shops) {
      await api.run(WRITES);
      const started = performance.now();
      await database.reset("file");
      times.push(performance.now() - started);
    }
  const [few, many] = shops.map(({ times }) => median(times));
  console.log(
    `Medians of ${RESETS} resets: ${few.toFixed(2)} ms with 50 tables, ${many.toFixed(2)} ms with 500. Ratio: ${(many / few).toFixed(2)}`,
  );
  process.exitCode = Number(many / few > MAX_RATIO);
} finally {
  for (const each of opened.reverse()) await each.close();
  await tearDown();
}
