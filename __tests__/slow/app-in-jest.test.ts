// The `app` option where it meets Jest's resolver, its process and its search for changes.
import { feature, project, steps } from "../support/project";
import { ECHO, GET, strict, WORD } from "../support/word-app";

test("an app imports by the paths and baseUrl of its tsconfig.json, and Jest follows them", async () => {
  const paths = { "@/*": ["./missing/*", "./src/*"], "#config": ["./src/config.ts"] };
  const suite = project(
    {
      "base.json": `// A comment\n${JSON.stringify({ compilerOptions: { baseUrl: ".", paths } })}`,
      "tsconfig.json": { extends: "./base.json" },
      "src/app.ts": `import { a } from "@/a.js"; import { b } from "src/b"; import { c } from "#config";
        export default (_: unknown, response: any) => response.end(JSON.stringify({ word: a + b + c }));`,
      "src/a.ts": 'export const a = "a";',
      "src/b/index.ts": 'export const b = "b";',
      "src/config.ts": 'export const c = "c";',
      "features/steps/a.ts": 'jest.mock("@/config", () => ({ c: "!" }));',
      "a.feature": feature({ S: GET("/", "ab!") }),
    },
    { ...strict, app: "src/app.ts" },
  );
  await suite.passes(1, ["--findRelatedTests", "src/b/index.ts"]);
  const run = await suite.write({ "src/a.ts": 'export * from "@/gone";' }).jest();
  expect(run.stderr).toContain("Cannot find module '@/gone' from 'src/a.ts'");
});

test("an app that exits at its start fails its files, and Jest goes on", async () => {
  const app = "try { process.exit(0); } catch {}\nmodule.exports = (request, response) => {};";
  const files = { "a.feature": feature({ S: ECHO }), "b.feature": feature({ S: ECHO }) };
  const run = await project({ ...files, "app.js": app }, { app: "app.js" }).jest(["-i"]);
  expect(run.files.map(({ status }) => status)).toEqual(["failed", "failed"]);
  expect(run.stderr).toMatch(/exit\(0\), and may have printed why.\n/);
  expect(run.stderr.match(/It called process/g)).toHaveLength(1);
});

test("an app that ends Jest's process with status 0 fails the run", async () => {
  const files = {
    "app.js": "module.exports = (request, response) => process.exit(0);",
    "a.feature": feature({ S: 'When I request "/"' }),
  };
  const run = await project(files, { app: "app.js" }).inNewProcesses().jest(["-i"]);
  expect([run.code, run.stderr]).toEqual([1, expect.stringContaining("ended before its tests")]);
});

describe("runs of what has changed", () => {
  const DOCUMENT = {
    "api.yaml": 'openapi: 3.1.0\npaths:\n  /a:\n    $ref: "paths/a.yaml"',
    "paths/a.yaml": "get:\n  responses:\n    200:\n      content:\n        application/json: {}\n",
  };

  function committed(options: object) {
    const files = { ...WORD, ...DOCUMENT, "other.js": "", ".gitignore": "loads" };
    return project({ ...files, "a.feature": feature({ S: GET("/a", "real") }) }, options).commit();
  }

  test("--changedSince follows the app's source and the OpenAPI document", async () => {
    const suite = await committed({ ...strict, app: "app", openapi: "api.yaml" });
    await suite.write({ "other.js": "// new" }).passes(0, ["--changedSince=HEAD"]);
    await suite.passes(1, ["--findRelatedTests", "word.js"]);
    suite.write({ "paths/a.yaml": `${DOCUMENT["paths/a.yaml"]}# new` });
    await suite.passes(1, ["--changedSince=HEAD"]);
  });

  test("with server, it warns that it cannot", async () => {
    const suite = await committed({ server: { command: "node app.js" } });
    const run = await suite.write({ "word.js": "" }).passes(0, ["--changedSince=HEAD"]);
    expect(run.stderr.match(/Jest cannot know the source of the "server"/g)).toHaveLength(1);
  });

  test("it warns of an app that loads a folder, or that lies outside the roots", async () => {
    const options = { ...strict, app: "app.js" };
    const suite = await committed(options);
    const warnings = async () =>
      (await suite.jest(["--changedSince=HEAD"])).stderr.match(/behat-api-jest: .*/g);
    expect(await warnings()).toBeNull();
    suite.write({ "node_modules/@fastify/autoload/index.js": "", "features/notes.txt": "" });
    suite.configure(options, { roots: ["<rootDir>/features"] });
    expect(await warnings()).toEqual([
      expect.stringContaining("the files that @fastify/autoload loads"),
      expect.stringContaining('app.js selects no feature file, as it lies outside Jest\'s "roots"'),
    ]);
  });
});

describe.each([false, true])("with isolate: %s", (isolate) => {
  test("the app is the base of steps and clients, and jest.mock reaches it", async () => {
    const own = steps(`jest.mock("../../word", () => () => "mocked");
      const client = createApi();
      afterAll(() => client.get("/a"));
      BeforeAll(({ app }) => expect(app.mark).toBe("made"));
      Then("all agree", async ({ app, api }) => {
        const urls = [(await api.get("/a")).json().url, (await client.get("b")).json().url];
        expect([app.mark, ...urls]).toEqual(["made", "/v1/a", "/v1/b"]);
      });`);
    const plain = `const api = require("behat-api-jest").createApi();
      afterAll(() => api.get("/"));
      test("plain", async () => expect((await api.get("/a")).json()).toEqual({ word: "real", url: "/v1/a" }));`;
    const suite = project(
      {
        ...WORD,
        "features/steps/a.js": own,
        "a.feature": feature({ A: `${GET("/a", "mocked")}\nAnd all agree` }),
        "b.feature": feature({ B: GET("/b", "mocked"), boom: GET("/boom", "") }),
        "uses.test.js": plain,
        "unused.test.js": 'test("unused", () => expect({ a: 1 }).toContainJson({ a: 1 }));',
      },
      { ...strict, app: "app.js", basePath: "v1/", isolate },
    );
    const run = await suite.jest(["-i"]);
    expect([run.passed, run.failed]).toEqual([["A", "B", "unused", "plain"], ["boom"]]);
    expect(run.message("boom")).toMatch(/app.js threw: no such table\nThrown in .*app.js:4/);
    expect(run.stderr).toContain("1 failed, 3 passed, 4 total");
    expect(suite.read("loads")).toBe(isolate ? "xxx" : "xx");
  });
});
