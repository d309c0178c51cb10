import { doc, feature, project, run } from "../support/run";

const mocks = { up: { env: "UP" } };
const ask = (path: string) => `When I request "{{ mocks.up }}${path}"`;
const status = (code: number) => `Then the response code is ${code}`;

const DOCUMENT = {
  openapi: "3.0.3",
  info: { title: "Keys", version: "1" },
  paths: {
    "/keys": {
      get: {
        responses: {
          200: {
            description: "",
            content: { "application/json": { schema: { type: "object", required: ["n"] } } },
          },
        },
      },
    },
  },
};

describe("the defaults of the option", () => {
  const START = `const keys = await (await fetch(process.env.UP + "/keys")).text();
    const handler = (_, response) => response.end(keys);`;
  const FILES = {
    "app.js": `module.exports = async () => { ${START} return handler; };`,
    "server.js": `(async () => { ${START} require("http").createServer(handler).listen(process.env.PORT, "127.0.0.1"); })();`,
    "up.json": DOCUMENT,
  };
  const APIS = [{ app: "app.js" }, { server: { command: "node server.js" } }];
  const keys = (json: object) => ({
    up: { env: "UP", openapi: "up.json", defaults: [{ method: "GET", path: "/keys", json }] },
  });
  const source = feature({
    it: `When I request "/"\nThen the JSON node "n" should be equal to 1
      And the "up" mock should not have received GET "/keys"`,
  });

  test.each(APIS)("answer while the API starts, with %j", async (api) => {
    const suite = project({ ...FILES, "a.feature": source }, { ...api, mocks: keys({ n: 1 }) });
    expect((await suite.passes(1)).stderr).not.toContain("while no scenario");
  });

  test.each(APIS)("are held to the document while the API starts, with %j", async (api) => {
    const result = await run({ ...FILES, "a.feature": source }, { ...api, mocks: keys({}) });
    expect(result.passed).toEqual([]);
    expect(result.output).toMatch(/While no scenario[^]*An answer of the mock "up" breaks/);
  });

  test("give way to a scenario's own, however general, and come back after it", async () => {
    const defaults = [{ method: "get", path: "/a", status: 202, headers: { ETag: "v1" } }];
    const source = feature({
      own: `Given the "up" mock answers GET "/*" with 201 by default\n${ask("/a")}\n${status(201)}`,
      next: `${ask("/a")}\n${status(202)}\nAnd the "ETag" response header is "v1"
        And the "up" mock should have received GET "/a" 1 time`,
    });
    expect((await run(source, { mocks: { up: { defaults } } })).passed).toEqual(["own", "next"]);
  });

  test.each([
    [{ path: "/a" }, '"mocks.up.defaults[0].method" must be a string'],
    [{ method: "GTE", path: "/a" }, '"GTE" is not an HTTP method'],
    [{ method: "GET", path: "/a", staus: 200 }, 'Did you mean "status"?'],
    [{ method: "GET", path: "/a", status: 20 }, "a status from 200 to 599"],
    [{ method: "GET", path: "/a", json: 1, body: "1" }, "was given json and body"],
  ])("%j stops the run", async (entry, message) => {
    const result = await run(feature({ it: ask("/a") }), { mocks: { up: { defaults: [entry] } } });
    expect(result.stderr).toContain(message);
  });
});

describe("an answer that a function makes", () => {
  const FUNCTIONS = {
    echo: "async (call) => ({ status: 201, json: { got: call.json().id } })",
    status: "() => 202",
    throws: '() => { throw new TypeError("no such sku"); }',
    expects: '(call) => void expect(call.method).toBe("PUT")',
    "throws late": 'async () => { await pause(700); throw new Error("too late"); }',
    hangs: "() => new Promise(() => {})",
    Response: '() => new Response("a", { status: 404 })',
  };
  const steps = `const { mock } = require("behat-api-jest");
    const { setTimeout: pause } = require("node:timers/promises");
    ${Object.entries(FUNCTIONS)
      .map(([name, code]) => `Given("${name}", () => mock("up").answer("POST", "/p", ${code}));`)
      .join("\n")}
    Given("wrong keys", () => mock("keys").answer("GET", "/keys", () => ({ json: {} })));
    When("the API calls and does not wait", () => void fetch(mock("up").url + "/p", { method: "POST" }).catch(() => {}));`;
  const post = `When I send a POST request to "{{ mocks.up }}/p" with JSON body:${doc('{"id": 17}')}`;
  const askKeys = 'When I request "{{ mocks.keys }}/keys"';
  let result: Awaited<ReturnType<typeof run>>;

  beforeAll(async () => {
    const source = feature({
      echo: `Given echo\nAnd that answer has the header "ETag" equal to "v1"\n${post}${status(201)}
        And the JSON node "got" should be equal to 17\nAnd the "ETag" response header is "v1"`,
      status: `Given status\n${post}${status(202)}`,
      unused: "Given echo",
      throws: `Given throws\n${post}${status(201)}`,
      expects: `Given expects\n${post}${status(500)}`,
      "throws late": "Given throws late\nWhen the API calls and does not wait",
      hangs: "Given hangs\nWhen the API calls and does not wait",
      Response: `Given Response\n${post}`,
      "wrong keys": `Given wrong keys\n${askKeys}`,
      "wrong default": `Given the "keys" mock answers GET "/keys" with 200 by default${doc("{}")}${askKeys}`,
    });
    const options = { mocks: { ...mocks, keys: { openapi: "up.json" } }, timeout: 1500 };
    result = await run({ "a.feature": source, "up.json": DOCUMENT }, options, { steps });
  });

  test("is sent", () => expect(result.passed).toEqual(["echo", "status"]));

  test.each([
    ["unused", /was never asked for this answer to POST \/p/],
    ["throws", /^Error: TypeError: no such sku\n\n[^]*?\| Given throws[^]*at .*own\.js:\d+/],
    ["expects", /Expected: "PUT"/],
    ["throws late", /too late/],
    ["hangs", /did not finish within 1500 ms/],
    ["Response", /is a status, or a plain object/],
    ["wrong keys", /An answer of the mock "keys" breaks/],
    ["wrong default", /An answer of the mock "keys" breaks/],
  ])("%s fails its scenario", (title, message) => expect(result.message(title)).toMatch(message));
});

describe("a call that a mock cannot read", () => {
  const HEAD = "POST /hook HTTP/1.1\r\nHost: a\r\n";
  const CALLS = {
    "a bad header": [`${HEAD}Bad Name: 1\r\n\r\n`, "it is not valid HTTP (Invalid header token)"],
    "a bad chunk": [`${HEAD}Transfer-Encoding: chunked\r\n\r\nzz\r\n`, "it is not valid HTTP"],
    "a short body": [`${HEAD}Content-Length: 9\r\n\r\nab`, "it broke off before its end"],
    "half a head": [HEAD, "it broke off before its end"],
    "a bad encoding": [`${HEAD}Content-Encoding: gzip\r\nContent-Length: 2\r\n\r\nab`, "gzip"],
    "a large body": [`${HEAD}Content-Length: 2001\r\n\r\n${"x".repeat(2001)}`, "more than 2 kB"],
    "a tunnel": ["CONNECT a:1 HTTP/1.1\r\n\r\n", "a mock is no proxy"],
    TLS: ["\x16\x03\x01\x00\x05hello", "it came over TLS"],
  };
  const UNUSUAL = {
    "no Host": "POST /hook HTTP/1.1\r\n\r\n",
    "an unknown Expect": `${HEAD}Expect: more\r\n\r\n`,
  };
  const texts = [...Object.values(CALLS).map(([text]) => text), ...Object.values(UNUSUAL)];
  const app = `module.exports = (request, response) => {
    const socket = require("node:net").connect(new URL(process.env.UP).port, "127.0.0.1");
    socket.on("error", () => {}).on("close", () => response.end()).resume();
    socket.end(${JSON.stringify(texts)}[request.url.slice(1)]);
  };`;
  let result: Awaited<ReturnType<typeof run>>;

  beforeAll(async () => {
    const scenarios = Object.keys({ ...CALLS, ...UNUSUAL }).map((title, index) => [
      title,
      `Given the "up" mock answers POST "/hook" with 204\nWhen I request "/${index}"
       Then the "up" mock should not have received POST "/hook"`,
    ]);
    const files = { "app.js": app, "a.feature": feature(Object.fromEntries(scenarios)) };
    result = await run(files, { app: "app.js", mocks, maxResponseBytes: 2000 });
  });

  test.each(Object.entries(CALLS))("%s fails the scenario, and is said first", (title, [, why]) => {
    const [first] = result.message(title).split("\n");
    expect(first).toContain('The mock "up" cannot take');
    expect(first).toContain(why);
  });

  test.each(Object.keys(UNUSUAL))("one with %s is a call as any other", (title) =>
    expect(result.message(title)).toMatch(/^Error: Expected the mock "up" not to have received/),
  );
});

test("a file reaches the API byte for byte", async () => {
  const bytes = Buffer.from([0xef, 0xbb, 0xbf, 0xff, 0, 13, 10]);
  const app = `module.exports = async (_, response) =>
    response.end(Buffer.from(await (await fetch(process.env.UP)).arrayBuffer()).toString("hex"));`;
  const source = feature({
    it: `Given the "up" mock answers GET "/" with 200 and the file "a.txt"\nWhen I request "/"
      Then the response should contain "${bytes.toString("hex")}"`,
  });
  const files = { "app.js": app, "a.txt": bytes, "a.feature": source };
  await project(files, { app: "app.js", mocks }).passes(1);
});

test("a secret in a call stays hidden where the call differs from what is expected", async () => {
  const post = (path: string) =>
    `When I send a POST request to "/${path}"\nThen the response code is 200`;
  const app = `module.exports = async (request, response) => {
    await fetch(process.env.UP + request.url + "?api_key=hush-one", { method: "POST", body: new URLSearchParams({ password: "hush-two" }) });
    response.end();
  };`;
  const source = feature({
    query: `Given the "up" mock answers POST "/a?api_key=other" with 200\n${post("a")}`,
    form: `Given the "up" mock answers POST "/a" with 200\n${post("a")}
      And the "up" mock should have received POST "/a" with form data:${doc("password=other")}`,
  });
  const result = await run({ "app.js": app, "a.feature": source }, { app: "app.js", mocks });
  expect(result.failed).toEqual(["query", "form"]);
  expect(result.output).not.toContain("hush");
});

test("a call that is repeated many times does not crowd the others out of a failure", async () => {
  const lines = [ask("/a"), ...Array(20).fill(ask("/beat")), status(500)];
  const defaults = [{ method: "GET", path: "/*" }];
  const result = await run(feature({ it: lines.join("\n") }), { mocks: { up: { defaults } } });
  expect(result.message("it")).toContain(
    "up: GET /a → 200 OK\n  up: GET /beat → 200 OK  (20 times)",
  );
});
