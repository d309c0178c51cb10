// Whole runs on each engine: hooks, plain tests, workers, servers and watch mode.
import { createDatabase, dropDatabases, SERVERS } from "../support/databases";
import { until } from "../support/project";
import { feature, steps } from "../support/run";
import { ENGINES, givenUser, hasUsers, postUser, schemaOf, served, shop } from "../support/shop";
import { shopCases } from "../support/shop-cases";

afterAll(dropDatabases);

const ROUND = hasUsers(0) + postUser("a") + hasUsers(1);

// `npm test` has these on SQLite.
describe.each(SERVERS)("%s", shopCases);

describe.each(ENGINES)("%s", (engine) => {
  /** Neither file gets past this step before the other has written its row. */
  const MEET = steps(`const fs = require("node:fs");
    Given("both files have got here", async () => {
      fs.writeFileSync("met-" + process.env.JEST_WORKER_ID, "");
      while (fs.readdirSync(".").filter((name) => name.startsWith("met-")).length < 2)
        await new Promise((resolve) => setTimeout(resolve, 20));
    });`);

  test.each([
    ["app", {}],
    ["server.perWorker", served({ perWorker: true })],
  ])("with %s, two workers do not see each other's rows", async (_name, options) => {
    const text = feature({
      meets: `${postUser("a")}* both files have got here\n${hasUsers(1)}`,
      next: ROUND,
    });
    const files = { "a.feature": text, "b.feature": text, "features/steps/meet.js": MEET };
    const suite = await shop(engine, files, { options: { ...options, isolate: true } });
    const { stderr } = await suite.passes(4, ["-w", "2", "--no-cache"]);
    expect(stderr).not.toContain("The API never");
  });

  test("feature files and plain tests take turns at one server", async () => {
    const plain = `test.each([1, 2])("%d", async () => {
      const api = require("behat-api-jest").createApi();
      expect((await api.get("/users")).json()).toEqual([]);
      await api.post("/users", { json: { email: "a" } });
    });`;
    const text = feature({ first: ROUND, second: ROUND });
    const files = { "a.feature": text, "b.feature": text, "a.test.js": plain, "b.test.js": plain };
    const suite = await shop(engine, files, { options: served() });
    await suite.passes(8, ["-w", "2", "--no-cache"]);
  });
});

test.each(["postgres", "mongodb"])(
  "a server that reads another %s database is warned of",
  async (engine) => {
    const other = await createDatabase(engine, schemaOf(engine));
    const text = '* I send a GET request to "/users"\n* the response status code should be 200';
    const suite = await shop(engine, { "a.feature": feature({ S: text }) }, { options: served() });
    suite.write({ "app.js": suite.read("app.js").replace("DATABASE_URL", "OTHER_URL") });
    const { stderr } = await suite.passes(1, [], { OTHER_URL: other.url });
    expect(stderr).toContain("The API never connected to its copy");
  },
);

test.each([
  ["postgres", 'new (require("pg").Pool)({ connectionString: url })', "pg_advisory_lock(1)"],
  ["mysql", 'require("mysql2/promise").createPool(url)', "get_lock(database(), 1000)"],
])("a %s pool that is never closed ends with its test file", async (engine, pool, lock) => {
  // The second file gets the lock only if the first one's connection has ended.
  const text = `const url = process.env.DATABASE_URL;
    test("T", () => ${pool}.query("select ${lock}"), 60_000);`;
  const suite = await shop(engine, { "a.test.js": text, "b.test.js": text });
  await suite.inNewProcesses().passes(2, ["--runInBand"]);
});

test.each([
  ["postgres", /psql "postgres:\/\/shop@.*_behat_/],
  ["mysql", /mysql -h \S+ -P \d+ -u shop -p \w+_behat_/],
  ["mongodb", /mongosh "mongodb:\/\/shop@.*_behat_/],
])("a kept %s copy is named with its client, and without the password", async (engine, command) => {
  const suite = await shop(engine, { "a.feature": feature({ S: ROUND }) });
  expect((await suite.passes(1, [], { BEHAT_API_KEEP_DATABASE: "1" })).stderr).toMatch(command);
});

test("a command that a set-up file or a hook starts writes to the copy", async () => {
  const seed = (email: string) => `require("node:child_process").execSync("node seed.js ${email}")`;
  const files = {
    "seed.js": `require("./clients").sqlite(process.env.DATABASE_URL).insert("users", { email: process.argv[2] });`,
    "early.js": seed("early"),
    "features/steps/hook.js": steps(`Before(() => void ${seed("hook")});`),
    "a.feature": feature({ S: '* the "users" table should contain:\n| email |\n| hook |' }),
    "after.js": `module.exports = () => console.error("Afterwards", process.env.DATABASE_URL);`,
  };
  const config = { setupFiles: ["./early.js"], globalTeardown: "./after.js" };
  const suite = await shop("sqlite", files, { config });
  const { stderr } = await suite.passes(1, ["--runInBand"], { DATABASE_URL: suite.source.url });
  expect(await suite.source.run("select * from users")).toEqual([]);
  expect(stderr).toContain(`Afterwards ${suite.source.url}`);
});

test("globalSetup can supply the URL", async () => {
  const suite = await shop(
    "postgres",
    { "a.feature": feature({ S: ROUND }) },
    { database: { url: "{{ env.STARTED_URL }}" }, config: { globalSetup: "./start.js" } },
  );
  const start = `module.exports = () => void (process.env.STARTED_URL = "${suite.source.url}");`;
  await suite.write({ "start.js": start }).passes(1, ["--runInBand"]);
});

test("each run of --watch gets a new copy of the source as it is then", async () => {
  const suite = await shop("postgres", { "a.feature": feature({ S: ROUND }) });
  await suite.commit();
  const { child, seen, ended } = suite.startJest(["--watchAll"], { CI: "" });
  try {
    await until(() => /Tests: +1 passed/.test(seen.stderr));
    await suite.source.run("insert into users (email) values ('new')");
    suite.write({ "a.feature": feature({ S: hasUsers(1), T: givenUser("a") + hasUsers(2) }) });
    await until(() => /Tests: .*2 total/.test(seen.stderr));
    expect(seen.stderr).toMatch(/Tests: +2 passed/);
  } finally {
    child.kill();
    await ended;
  }
});
