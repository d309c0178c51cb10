// The property that a reset gives a dump of the baseline, whatever the schema and the writes.
// TEST_SEED=7 tries other cases, and TEST_RUNS=200 more of them.
import { setTimeout as pause } from "node:timers/promises";
import { inspect } from "node:util";
import fc from "fast-check";
import { dump } from "./database-dump";
import { closeAll, connected, copiesOf, type Engine, type Work } from "./database-engines";
import { createDatabase } from "./databases";
import { randomDatabase, type Below } from "./random-writes";

const SCENARIOS = 8;

/** Gives the number of scenarios that changed something. `log` gets what it takes to repeat it. */
async function trySchema(engine: Engine, below: Below, log: string[]) {
  const { schema, tables, write } = randomDatabase(engine, below);
  const copies = await copiesOf((await createDatabase(engine)).url);
  const built = await connected(await copies.empty(), { baseline: false });
  let { api } = built;

  function run(work: Work) {
    log.push(
      typeof work === "string"
        ? `${work};`
        : inspect({ ...work }, { depth: 9, compact: true, breakLength: 999 }),
    );
    return api.run(work);
  }
  async function writeSome(count: number) {
    for (let left = count; left > 0; left--)
      await run(write()).catch(() => engine === "mongodb" || api.run("rollback").catch(() => {}));
  }
  async function rowsByTable() {
    const found: Record<string, string> = {};
    for (const [name, sql] of Object.entries(tables)) {
      const rows = await api.run(
        engine === "mongodb"
          ? (db) => db.collection(name).find().toArray()
          : `select * from ${sql}`,
      );
      found[name] = rows
        .map((row) => inspect(row, { depth: 9 }))
        .sort()
        .join();
    }
    return found;
  }

  for (const work of schema) await run(work);
  await writeSome(40);
  // In MongoDB, a collection that the baseline lacks would stay, empty.
  if (engine === "mongodb") for (const work of schema) await run(work).catch(() => {});
  await Promise.all([api.close(), built.database.close()]);
  const copy = await connected(await copies.copy(built.address));
  const { database } = copy;
  ({ api } = copy);
  const baseline = await dump(built.address.url);
  expect(await copy.dump()).toEqual(baseline);

  let [wanted, changed] = [baseline, 0];
  for (let scenario = 0; scenario < SCENARIOS; scenario++) {
    if (below(5) === 0 && engine !== "mongodb") {
      log.push("-- BeforeAll");
      await writeSome(3);
      await database.keepForFile();
      wanted = await copy.dump();
    }
    log.push("-- a scenario");
    await writeSome(below(6));
    log.push("-- a request");
    const [mark, before] = [await database.mark(), await rowsByTable()];
    await writeSome(1 + below(6));
    const after = await rowsByTable();
    const differing = Object.keys(tables).filter((name) => before[name] !== after[name]);
    expect((await mark.changes()).map(({ table }) => table.name).sort()).toEqual(differing.sort());
    if (differing.length > 0) changed++;

    const ending = engine === "mongodb" ? undefined : below(6);
    if (ending === 0) {
      await run("create table scratch (n int)");
      await expect(database.reset("file")).rejects.toThrow("scratch was created");
      await run("drop table scratch");
    }
    // The reset must wait for this transaction, and undo it too.
    if (ending === 1) await run("begin; insert into audit (what) values ('late')");
    const to = below(4) === 0 ? "baseline" : "file";
    log.push(`-- the reset to the ${to}`);
    await Promise.all([database.reset(to), ending === 1 && pause(30).then(() => run("commit"))]);
    if (to === "baseline") wanted = baseline;
    expect(await copy.dump()).toEqual(wanted);
  }
  return changed;
}

export function testResetProperty(engine: Engine, runs: number) {
  test(`on ${engine}, a reset undoes random writes to random schemas, and a mark sees them`, async () => {
    const { TEST_SEED: SEED = 1, TEST_RUNS: RUNS = runs } = process.env;
    let changed = 0;
    const property = fc.asyncProperty(fc.gen(), async (generate) => {
      const log: string[] = [];
      const below: Below = (limit) => generate(() => fc.noBias(fc.nat(limit - 1)));
      try {
        changed += await trySchema(engine, below, log);
      } catch (error) {
        throw new Error(`${log.join("\n")}\n\n${(error as Error).message}`, { cause: error });
      } finally {
        await closeAll();
      }
    });
    await fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS), endOnFailure: true });
    // Writes that were all rejected would prove nothing.
    expect(changed).toBeGreaterThan((Number(RUNS) * SCENARIOS) / 3);
  });
}
