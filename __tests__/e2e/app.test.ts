import { doc, feature, project, steps } from "../support/project";
import * as inProcess from "../support/run";
import { serve } from "../support/servers";

const strict = { dialect: "strict", isolate: undefined };
const GET = (url: string, word: string) =>
  `When I send a GET request to "${url}"\nThen the JSON node "word" should be equal to "${word}"`;
const ECHO = `When I send a POST request to "/echo" with JSON body:${doc('{"word": "hi"}')}Then the JSON node "word" should be equal to "hi"`;
test("an app with fetch opens a silent stream, and answers as a Node server does", async () => {
  const app = `const { Hono } = require("hono");
    const { streamSSE } = require("hono/streaming");
    let announce;
    module.exports = new Hono()
      .get("/events", (context) => streamSSE(context, async (stream) => {
        await stream.writeSSE({ data: await new Promise((resolve) => (announce = resolve)) });
      }))
      .post("/say", (context) => {
        announce("hi");
        for (const cookie of ["a=1", "b=2"]) context.header("Set-Cookie", cookie, { append: true });
        return context.json({ word: context.env.incoming.socket.remoteAddress }, 201);
      })
      .get("/tea", () => new Response(null, { status: 418, statusText: "Short and stout" }));`;
  const source = feature({
    stream: `Given I open the event stream "/events"
      When I send a POST request to "/say"
      Then the response status line is "201 Created"
      And the JSON node "word" should be equal to "127.0.0.1"
      And the header "Set-Cookie" should be equal to "a=1, b=2"
      And the stream should send the event "message"`,
    phrase: 'When I request "/tea"\nThen the response status line is "418 Short and stout"',
  });
  const suite = inProcess.project(
    { "app.js": app, "a.feature": source },
    { ...strict, app: "app.js" },
  );
  await suite.link("hono").passes(2);
});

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

const WORD_APP = `const word = require("./word");
  require("node:fs").appendFileSync("loads", "x");
  module.exports = () => Object.assign((request, response) => {
    if (request.url.endsWith("/boom")) throw new Error("no such table");
    response.setHeader("Content-Type", "application/json").end(JSON.stringify({ word: word(), url: request.url }));
  }, { mark: "made" });`;
const WORD = { "app.js": WORD_APP, "word.js": 'module.exports = () => "real";' };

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

test.each([
  [
    "module.exports = () => new Promise(() => {});",
    "did not finish within 200 ms",
    { stepTimeout: 200 },
  ],
  ["module.exports = () => {};", "returned nothing", {}],
  ["exports.createApp = () => {};", "an object with the keys", {}],
  [
    "module.exports = async (fastify, options) => fastify.register(options);",
    "If it is a Fastify plugin",
    {},
  ],
  ["module.exports = require('./gone');", "Cannot find module './gone'", {}],
  [
    "module.exports = { inject() {}, server: require('http').createServer((_, response) => response.end()).unref(), listen() { this.server.listen(0); }, close() { throw new Error('busy'); } };",
    "did not close",
    {},
  ],
])("what is wrong with an app is named: %s", async (app, words, options) => {
  const files = { "app.js": app, "a.feature": feature({ S: 'When I request "/"' }) };
  const run = await inProcess.run(files, { app: "app.js", ...options });
  expect(run.files).toMatchObject([{ status: "failed" }]);
  expect(run.stderr).toContain(words);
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

test("BEHAT_API_BASE_URI overrides the app, which then never loads", async () => {
  const { baseUri, urls } = await serve();
  const files = { ...WORD, "a.feature": feature({ S: 'When I request "/a"' }) };
  const suite = inProcess.project(files, { app: "app.js" });
  await suite.passes(1, [], { BEHAT_API_BASE_URI: baseUri });
  expect([urls(), suite.has("loads")]).toEqual([["/a"], false]);
  const missing = await suite.configure({ app: "ap.js" }).jest();
  expect(missing.stderr).toContain('"app" names ap.js, and there is no such file.');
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
