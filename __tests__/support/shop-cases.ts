// What the database service does around scenarios and in the user's code, alike on every engine.
import { createDatabase } from "./databases";
import { feature, steps } from "./run";
import { givenUser, hasUsers, postUser, schemaOf, shop } from "./shop";

const PLAIN = `const { createApi, database } = require("behat-api-jest");
const emailsOf = (rows) => rows.map(({ email }) => email);\n`;

export function shopCases(engine: string) {
  test("what BeforeAll writes lasts for its file, and other hooks share the scenario's rows", async () => {
    const text = feature({ first: hasUsers(2) + postUser("c"), second: hasUsers(2) });
    const suite = await shop(engine, {
      "a.feature": text,
      "b.feature": text,
      "features/steps/hooks.js": steps(`
        BeforeAll(({ database }) => database.insert("users", [{ email: "file" }]));
        Before(({ database }) => database.insert("users", [{ email: "scenario" }]));
        After(async ({ database }) => expect(await database.rows("users", { email: "scenario" })).toHaveLength(1));
        AfterAll(({ database }) => database.insert("users", [{ email: "late" }]));`),
    });
    await suite.passes(4);
  });

  test.each([true, false])(
    "what the app writes as it starts is baseline, with isolate: %s",
    async (isolate) => {
      const round = `${hasUsers(1)}* I send a DELETE request to "/users"\n${hasUsers(0)}`;
      const text = feature({ first: round, second: round });
      const app = `module.exports = async () => {
        const url = process.env.DATABASE_URL;
        const client = await require("./clients")[/^\\w+/.exec(url)[0]](url);
        if ((await client.find("users", {})).length === 0) await client.insert("users", { email: "root" });
        await client.close();
        return require("./app")();
      };`;
      const files = { "a.feature": text, "b.feature": text, "seeding.js": app };
      await (await shop(engine, files, { options: { app: "seeding.js", isolate } })).passes(4);
    },
  );

  test("a retry starts from the baseline", async () => {
    const suite = await shop(
      engine,
      {
        "a.feature": feature({ S: `${hasUsers(0)}${givenUser("a")}* the first try fails` }),
        "retry.js": "jest.retryTimes(1);",
        "features/steps/own.js": steps(
          'let tries = 0;\nGiven("the first try fails", () => expect(++tries).toBe(2));',
        ),
      },
      { config: { setupFilesAfterEnv: ["./retry.js"] } },
    );
    expect((await suite.passes(1)).tests).toMatchObject([{ invocations: 2 }]);
  });

  test("plain tests are reset, keep what beforeAll wrote, and leave nothing to the next file", async () => {
    const suite = await shop(engine, {
      "a.test.js": `${PLAIN}const db = database();
        beforeAll(() => db.insert("users", [{ email: "file" }]));
        test.each([1, 2])("database() %d", async () => {
          expect(emailsOf(await db.rows("users"))).toEqual(["file"]);
          await createApi().post("/users", { json: { email: "test" } });
          expect(emailsOf(await db.rows("users"))).toEqual(["file", "test"]);
        });`,
      "b.test.js": `${PLAIN}test.each([1, 2])("the app alone %d", async () => {
          expect((await createApi().get("/users")).json()).toEqual([]);
          expect(await createApi().post("/users", { json: { email: "test" } })).toHaveStatus(200);
        });`,
      "a.feature": feature({ S: hasUsers(0) + givenUser("scenario") }),
    });
    await suite.passes(5);
  });

  test("an app that writes to another database is warned of", async () => {
    const { url } = await createDatabase(engine, schemaOf(engine));
    const text =
      '* I send a DELETE request to "/countries"\n* the response status code should be 200';
    const suite = await shop(engine, { "a.feature": feature({ S: text }) });
    suite.write({ "app.js": suite.read("app.js").replace("process.env.DATABASE_URL", `"${url}"`) });
    expect((await suite.passes(1)).stderr).toMatch(/The API never (connected|wrote) to its copy/);
  });

  test("insert, rows and query", async () => {
    const count = {
      postgres: '"select email from users where note = $1", ["x"]',
      mongodb: `'{"find": "users", "filter": {"note": "x"}}'`,
    }[engine];
    const suite = await shop(engine, {
      "a.test.js": `${PLAIN}const db = database();
        const keyOf = (row) => row.id ?? row._id;
        test("url is the copy's", () => expect(db.url).toBe(process.env.DATABASE_URL));
        test("insert gives the stored rows, which rows finds by key", async () => {
          const [, grace] = await db.insert("users", [{ email: "a" }, { email: "g", age: 85 }]);
          const key = "id" in grace ? "id" : "_id";
          expect(await db.rows("users", { [key]: keyOf(grace) })).toStrictEqual([grace]);
        });
        test("insert stores all or none", async () => {
          await expect(db.insert("users", [{ email: "a" }, { email: "a" }])).rejects.toThrow("rejected row 2");
          expect(await db.rows("users")).toEqual([]);
        });
        test("insert goes through defineTable, and names rows", async () => {
          require("./features/steps/tables");
          const [ada, grace] = await db.insert("Members", [{ "@as": "ada", name: "ada" }, { name: "grace", boss_id: "@ada", note: '"@ada"' }]);
          expect(grace).toMatchObject({ email: "grace@example.test", boss_id: keyOf(ada), note: "@ada" });
        });
        test("rows compares dates and JSON by value", async () => {
          const due = new Date("2031-04-09T10:00:00Z");
          await db.insert("loans", [{ due, tags: { a: 1, b: [2] } }, { due, tags: { a: 2 } }]);
          expect(await db.rows("loans", { due, tags: { b: [2], a: 1 } })).toMatchObject([{ tags: { a: 1 } }]);
        });
        test("rows finds no row by a misspelt column", async () => {
          await db.insert("users", [{ email: "a" }]);
          await expect(db.rows("users", { emial: "a" })).rejects.toThrow('Did you mean "email"?');
        });
        test("rows does not take undefined for any value", () =>
          expect(db.rows("users", { email: undefined })).rejects.toThrow("For NULL, write null."));
        test("query gives rows", async () => {
          await db.insert("users", [{ email: "a", note: "x" }, { email: "b" }]);
          expect(emailsOf(await db.query(${count ?? '"select email from users where note = ?", ["x"]'}))).toEqual(["a"]);
        });
        test("a write that nobody waits for", () => void db.insert("users", [{ email: "a" }]));
        test("stays in its own test", async () => expect(await db.rows("users")).toEqual([]));`,
    });
    await suite.passes(10);
  });

  test("secret columns are hidden in failures and reports, wherever their values go", async () => {
    const stored = (password: string) => `* the API stores the password "${btoa(password)}"\n`;
    const reports = { html: "report.html", junit: "junit.xml", messages: "messages.ndjson" };
    const scenarios = {
      nearest: `${stored("planted-1")}* the "users" table should contain:\n| password |\n| other |`,
      listed: stored("planted-2") + hasUsers(0),
      unwanted: `${stored("planted-3")}* the "users" table should not contain:\n| email |\n| a |`,
      changed: `${stored("planted-4")}* I send a DELETE request to "/users"\n* the request should not have changed the database`,
      variable: `${stored("planted-5")}* the "users" table should contain:\n| @as | email |\n| ada | a |
        * I send a GET request to "/users?note={{ ada.password }}"\n* the response status code should be 204`,
      rejected: `* there are users with the following details:\n| email | password |\n| a | planted-6 |\n| a | planted-7 |`,
      url: "* the URL is shown",
    };
    const own = steps(`
      Given("the API stores the password {string}", async (_, encoded) => {
        const url = process.env.DATABASE_URL;
        const client = await require("../../clients")[/^\\w+/.exec(url)[0]](url);
        await client.insert("users", { email: "a", password: atob(encoded) });
        await client.close();
      });
      Given("the URL is shown", ({ database }) => expect(database.url).toBe(""));`);
    const files = { "a.feature": feature(scenarios), "features/steps/own.js": own };
    const suite = await shop(engine, files, { options: { reports } });
    const run = await suite.jest();
    expect(run.failed).toEqual(Object.keys(scenarios));
    expect(run.message("listed")).toContain("password = ***");
    const written = [run.output, ...Object.values(reports).map((file) => suite.read(file))];
    expect(written.join().match(/(planted-|shop-secret).{0,80}/g)).toBeNull();
  });
}
