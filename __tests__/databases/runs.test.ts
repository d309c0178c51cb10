// Whole runs on each engine: hooks, plain tests, workers, servers, and an API that ignores its copy.
import { createDatabase, dropDatabases, SERVERS } from "../support/databases";
import { until } from "../support/project";
import { feature, steps } from "../support/run";
import { ENGINES, givenUser, hasUsers, postUser, served, shop } from "../support/shop";
import { shopCases } from "../support/shop-cases";

afterAll(dropDatabases);

const NEVER = "The API never connected to its copy";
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
    expect(stderr).not.toContain(NEVER);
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

describe.each(SERVERS)("%s", (engine) => {
  test.each([
    ["app", {}],
    ["server", served()],
  ])("an %s that reads another variable is warned of", async (_name, options) => {
    const other = await createDatabase(engine);
    const text = '* I send a GET request to "/users"\n* the response should contain ""';
    const suite = await shop(engine, { "a.feature": feature({ S: text }) }, { options });
    suite.write({ "app.js": suite.read("app.js").replace("DATABASE_URL", "OTHER_URL") });
    expect((await suite.jest([], { OTHER_URL: other.url })).stderr).toContain(NEVER);
  });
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
