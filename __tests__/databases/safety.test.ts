// However a real Jest ends, the user's database is as it was, and nothing of ours stays behind.
import fs from "node:fs";
import path from "node:path";
import { dump } from "../support/database-dump";
import { closing, engines, shop } from "../support/database-engines";
import { createDatabase, databasesLike } from "../support/databases";
import { feature, project, ROOT, steps, temporaryFolder, until } from "../support/project";

const DRIVERS = {
  postgres: "pg",
  mysql: "mysql2",
  mongodb: "mongodb",
  sqlite: "node-sqlite3-wasm",
};

/** Any request empties the shop. Like a real API, it never closes its connection. */
const APP = `
  const { open } = require(${JSON.stringify(path.join(ROOT, "__tests__/support/databases.js"))});
  const url = process.env.DATABASE_URL;
  const connecting = open(url);
  const emptying = (db) => db.collection("users").deleteMany({});
  module.exports = async (request, response) => {
    await (await connecting).run(url.startsWith("mongodb") ? emptying : "delete from users");
    response.end();
  };`;

/** Leaves a file with its process's id, and goes on when the test writes the file "go". */
const STEPS = steps(`
  const fs = require("node:fs");
  When("the test has had a look", async () => {
    fs.writeFileSync(__dirname + "/../../waiting/" + process.pid, "");
    while (!fs.existsSync(__dirname + "/../../go")) await new Promise((go) => setTimeout(go, 20));
  });`);

const scenario = (rowsLeft: number) =>
  feature({
    "empties the shop": `
      Then the "users" table should have 1 row
      Given there are users with the following details:\n| email |\n| grace |
      When I send a DELETE request to "/"
      And the test has had a look
      Then the "users" table should have ${rowsLeft} rows`,
  });

function hasEnded(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may reap an orphan.
    return /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch (error) {
    return (error as { code: string }).code === "ESRCH";
  }
}

describe.each(["postgres", "mysql", "mongodb", "sqlite"] as const)("%s", (engine) => {
  async function setUp({ inPlace = false } = {}) {
    const source = await createDatabase(engine, shop(engine), "_test");
    const TMPDIR = temporaryFolder("tmp");
    const file = engines.parseUrl(source.url, ROOT).path;
    /** What there is beside the source. */
    async function leftovers() {
      if (!file) return (await databasesLike(engine, source.name)).slice(1);
      const copies = fs.readdirSync(TMPDIR).filter((name) => name.includes("sqlite"));
      return [...copies, ...fs.readdirSync(path.dirname(file)).slice(1)];
    }
    const state = async () => ({ source: await dump(source.url), leftovers: await leftovers() });

    /** Each run has the source's URL exported, as a careless shell would. */
    function start({ rowsLeft = 0, workers = 1, waits = true } = {}) {
      const names = ["a", "b"].slice(0, workers);
      const suite = project(
        {
          ...Object.fromEntries(
            names.map((name) => [`features/${name}.feature`, scenario(rowsLeft)]),
          ),
          ...{ "app.js": APP, "features/steps/wait.js": STEPS, "waiting/.keep": "" },
          ...(!waits && { go: "" }),
        },
        {
          dialect: "strict",
          app: "app.js",
          parallel: !inPlace,
          database: { url: source.url, inPlace },
        },
        {
          transform: {},
          testTimeout: 300_000,
          ...(workers > 1 && { workerIdleMemoryLimit: "4GB" }),
        },
      ).link(DRIVERS[engine]);
      const args = [`--maxWorkers=${workers}`, "--forceExit"];
      const { child, seen, ended } = suite.startJest(args, { TMPDIR, DATABASE_URL: source.url });
      void closing(Promise.resolve({ close: async () => child.kill("SIGKILL") }));
      const pids = () => fs.readdirSync(suite.path("waiting")).map(Number).filter(Boolean);
      return {
        ...{ child, ended, pids },
        go: () => void suite.write({ go: "" }),
        /** Until each API has written. */
        written: () =>
          until(() => {
            if (child.exitCode !== null) throw new Error(seen.stderr);
            return pids().length === workers;
          }),
      };
    }
    return { start, state, before: await state() };
  }

  const verdictOf = async ({
    ended,
  }: {
    ended: Promise<{ code: number | null; stderr: string }>;
  }) => {
    const { code, stderr } = await ended;
    return code === 0 ? "passed" : stderr;
  };

  test("two runs at once, of which one passes and one fails, leave the source as it was", async () => {
    const { start, state, before } = await setUp();
    const [passing, failing] = [start(), start({ rowsLeft: 7 })];
    await Promise.all([passing.written(), failing.written()]);
    expect((await state()).source).toEqual(before.source);
    failing.go();
    expect(await verdictOf(failing)).toContain("should have 7 rows");
    passing.go();
    expect(await verdictOf(passing)).toBe("passed");
    expect(await state()).toEqual(before);
  });

  test.each([
    ["copies", false],
    ["in place", true],
  ])("Ctrl-C leaves it as it was: %s", async (_, inPlace) => {
    const { start, state, before } = await setUp({ inPlace });
    const run = start();
    await run.written();
    expect(await state()).not.toEqual(before);
    run.child.kill("SIGINT");
    await run.ended;
    expect(await state()).toEqual(before);
  });

  test("SIGKILL leaves it as it was, and the next run drops the copies of both workers", async () => {
    const { start, state, before } = await setUp();
    const killed = start({ workers: 2 });
    await killed.written();
    killed.child.kill("SIGKILL");
    killed.go();
    await until(() => killed.pids().every(hasEnded));
    expect((await state()).source).toEqual(before.source);
    expect(await verdictOf(start({ waits: false }))).toBe("passed");
    expect(await state()).toEqual(before);
  });

  test("in place, the next run restores it after SIGKILL", async () => {
    const { start, state, before } = await setUp({ inPlace: true });
    const killed = start();
    await killed.written();
    killed.child.kill("SIGKILL");
    await killed.ended;
    const next = start({ waits: false });
    expect(await verdictOf(next)).toBe("passed");
    expect((await next.ended).stderr).toContain("A killed run had left writes");
    expect(await state()).toEqual(before);
  });
});
