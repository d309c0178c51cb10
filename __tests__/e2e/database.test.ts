// The database service on SQLite. Its steps are in ../conformance/database.
import fs from "node:fs";
import { dropDatabases, runOnce } from "../support/databases";
import { temporaryFolder } from "../support/project";
import { feature, project, run, steps } from "../support/run";
import { serve } from "../support/servers";
import { givenUser, hasUsers, postUser, shop } from "../support/shop";
import { shopCases } from "../support/shop-cases";

afterAll(dropDatabases);

const UNCHANGED = "* the request should not have changed the database";
const ONE = { "a.feature": feature({ S: hasUsers(0) }) };

shopCases("sqlite");

describe("the run stops before any scenario", () => {
  test.each([
    [{ database: "" }, '"database" must be a URL'],
    [{ database: { setup: "x" } }, '"database.url"'],
    [{ database: "redis://ada:planted@127.0.0.1/0" }, '"database.url" cannot be used'],
    [{ database: "postgres://{{ env.NO_SUCH_NAME }}/shop" }, "NO_SUCH_NAME"],
    [{ database: { url: "sqlite:a.db", env: "postgres://a:planted@b/c" } }, '"database.env" must'],
    [
      { database: { url: "sqlite:a.db", env: { DB: "{{ database.nmae }}" } } },
      '"database.env.DB" cannot be used',
    ],
    [{ database: { url: "sqlite:test.db", inPlace: true, setup: "x" } }, "Run the command before"],
    [{ database: "sqlite:a.db", concurrency: 2 }, '"database" cannot go with a "concurrency"'],
    [{ database: "sqlite:a.db", parallel: true }, '"database" cannot go with "parallel"'],
    [
      { database: { url: "sqlite:test.db", inPlace: true }, app: "app.js", parallel: true },
      'or the database of "inPlace"',
    ],
    [
      { database: { url: "sqlite:a.db", setup: "echo no such migration && exit 3" } },
      /has exited with code 3\.[^]*│ no such migration/,
    ],
  ])("with %j", async (options, message) => {
    const suite = project({ ...ONE, "app.js": "" }, options).link("node-sqlite3-wasm");
    const { tests, output, code } = await suite.jest();
    expect({ code, tests }).toEqual({ code: 1, tests: [] });
    expect(output).toMatch(message);
    expect(output).not.toContain("planted");
  });
});

test("a step without the option says what to set", async () => {
  expect((await run(ONE)).message("S")).toContain('This needs the "database" option');
});

test("a filter in a cell gets advice on its bar", async () => {
  const { stderr } = await run(feature({ S: givenUser("{{ name|lower }}") }));
  expect(stderr).toContain("A | inside a cell, as in a filter, is \\|.");
});

test("the variables are set before set-up files load, which cannot overwrite them", async () => {
  const env = { DATABASE_URL: "{{ database.url }}", DB_FILE: "{{ database.path }}" };
  const suite = await shop(
    "sqlite",
    {
      "early.js": 'globalThis.early = process.env.DB_FILE;\nprocess.env.DATABASE_URL = "sqlite:x";',
      "a.test.js": `test("T", () => expect("sqlite:" + early).toBe(require("behat-api-jest").database().url));`,
      "a.feature": feature({ S: postUser("a") + hasUsers(1) }),
    },
    { database: { env }, config: { setupFiles: ["./early.js"] } },
  );
  await suite.passes(2);
});

test("an app that points the variable at the source fails, and does not get to open it", async () => {
  const suite = await shop("sqlite", { "a.feature": feature({ S: postUser("a") + UNCHANGED }) });
  suite.write({
    "app.js": `process.env.DATABASE_URL = "${suite.source.url}";\n${suite.read("app.js")}`,
  });
  expect((await suite.jest()).stderr).toContain("DATABASE_URL leads the app to what this run");
  expect(await suite.source.run("select * from users")).toEqual([]);
});

test("a setup that makes no table is warned of", async () => {
  const suite = await shop("sqlite", ONE, { database: { setup: "exit 0" } });
  expect((await suite.jest()).stderr).toContain("has made no table in the new database");
});

test("a write by the first try of a request that within repeats is a change", async () => {
  const app = `const database = new (require("node-sqlite3-wasm").Database)(process.env.DATABASE_URL.slice(7));
    module.exports = (_, response) => response.end(String(database.run("delete from countries").changes));`;
  const text = `* I send a GET request to "/"\n* within 60 seconds, the response should contain "0"\n${UNCHANGED}`;
  const suite = await shop("sqlite", { "a.feature": feature({ S: text }), "app.js": app });
  expect((await suite.jest()).message("S")).toContain('In "countries":');
});

test("a scenario after a change of the schema fails with that cause", async () => {
  const suite = await shop("sqlite", {
    "a.feature": feature({ alters: "* a column is added", next: hasUsers(0) }),
    "features/steps/own.js": steps(
      'Given("a column is added", ({ database }) => database.query("alter table users add x"));',
    ),
  });
  expect((await suite.jest()).message("next")).toMatch(/cannot be reset[^]*schema[^]*users/);
});

describe("in a feature file", () => {
  const withHook = (hook: string) =>
    shop(
      "sqlite",
      {
        "a.feature": feature({ first: hasUsers(1) + givenUser("a"), second: hasUsers(1) }),
        "hook.js": `${hook}(() => require("behat-api-jest").database().insert("users", [{}]));`,
      },
      { config: { setupFilesAfterEnv: ["./hook.js"] } },
    );

  test("what Jest's beforeEach writes is there for the scenario", async () => {
    await (await withHook("beforeEach")).passes(2);
  });

  test("a write in Jest's beforeAll is an error, as it would be lost", async () => {
    expect((await (await withHook("beforeAll")).jest()).message("first")).toContain(
      "Use BeforeAll",
    );
  });
});

describe("a plain test", () => {
  test("that uses neither the app nor database() loads no app and no driver", async () => {
    const files = { "a.test.js": 'test("T", () => {});', "app.js": 'throw new Error("loaded");' };
    await (await shop("sqlite", files)).passes(1);
  });

  test("that runs beside others fails", async () => {
    const suite = await shop("sqlite", {
      "a.test.js": `const db = require("behat-api-jest").database();
        test.concurrent.each(["a", "b"])("%s", async () => expect(await db.rows("users")).toEqual([]));`,
    });
    expect((await suite.jest()).message("a")).toContain("cannot go with test.concurrent");
  });
});

test("defineTable and the methods of database name what is wrong with their arguments", async () => {
  const suite = await shop("sqlite", {
    "a.test.js": `const { database, defineTable } = require("behat-api-jest");
      const db = database();
      defineTable("Void", { table: "users" }, () => {});
      test.each([
        [() => defineTable(), "needs a name"],
        [() => defineTable("A", { tabel: "users" }), 'has no option "tabel"'],
        [() => defineTable("A", {}, "users"), "takes a function"],
        [() => defineTable("Void"), 'called twice for "Void"'],
        [() => db.insert("Void", [{}]), "What defineTable made of row 1 must be an object"],
        [() => db.insert("users", { email: "a" }), "needs a list of rows"],
        [() => db.insert("loans", [{ due: new Date("x") }]), "invalid Date"],
        [() => db.query("select ?", 1), "takes a list of parameters"],
      ])("%#", (call, message) => expect((async () => call())()).rejects.toThrow(message));`,
  });
  await suite.passes(8);
});

describe("under BEHAT_API_BASE_URI", () => {
  const files = {
    "a.feature": feature({ request: '* I send a GET request to "/"', rows: givenUser("a") }),
  };

  test("no copy is made, and only the database's steps fail", async () => {
    const suite = await shop("sqlite", files, { database: { setup: "exit 1" } });
    const ran = await suite.jest([], { BEHAT_API_BASE_URI: (await serve()).baseUri });
    expect(ran.passed).toEqual(["request"]);
    expect(ran.message("rows")).toContain("BEHAT_API_BASE_URI is set");
  });

  test("inPlace still works, and leaves no row behind", async () => {
    const suite = await shop("sqlite", files, { database: { inPlace: true } });
    await suite.passes(2, [], { BEHAT_API_BASE_URI: (await serve()).baseUri });
    expect(await suite.source.run("select * from users")).toEqual([]);
  });
});

test("an app works in place without a setting of parallel", async () => {
  const files = { "a.feature": feature({ first: postUser("a") + hasUsers(1), next: hasUsers(0) }) };
  await (await shop("sqlite", files, { database: { inPlace: true } })).passes(2);
});

test("a server that listens already is an error, as it has another database", async () => {
  const { baseUri } = await serve();
  const options = { app: undefined, baseUri, server: { command: "exit 1" } };
  const { output } = await (await shop("sqlite", ONE, { options })).jest();
  expect(output).toContain("that one does not use the copy of the database");
});

test("BEHAT_API_KEEP_DATABASE leaves the last scenario's rows, until the next run", async () => {
  const text = feature({ first: givenUser("first"), last: givenUser("last") });
  const suite = await shop("sqlite", { "a.feature": text });
  // The runs of other tests would drop it.
  const own = { TMPDIR: temporaryFolder() };
  const { stderr } = await suite.passes(2, [], { ...own, BEHAT_API_KEEP_DATABASE: "1" });
  const [, file] = /sqlite3 "(.*)"/.exec(stderr)!;
  expect(await runOnce(`sqlite:${file}`, "select email from users")).toEqual([{ email: "last" }]);
  await suite.passes(2, [], own);
  expect(fs.existsSync(file)).toBe(false);
});
