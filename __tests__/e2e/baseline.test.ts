// openapi.baseline: known violations pass, new ones fail, and jest -u writes the file.
import { feature, inSlowSuite, project } from "../support/run";
import { json, serve } from "../support/servers";

const FILE = "known.json";
const text = { $ref: "#/components/schemas/Text" };
const THING = {
  type: "object",
  required: ["a", "b"],
  additionalProperties: false,
  properties: {
    a: text,
    b: text,
    rows: { items: { properties: { n: text } } },
    byId: { additionalProperties: { properties: { n: text } } },
  },
};
const ok = (schema: object) => ({ description: "", content: { "application/json": { schema } } });
const get = (schema: object) => ({ get: { responses: { 200: ok(schema), 201: ok(schema) } } });
const DOCUMENT = {
  openapi: "3.1.0",
  info: { title: "t", version: "1" },
  paths: { "/a": get(THING), "/b": get({ $ref: "parts/thing.json" }) },
  components: { schemas: { Text: { type: "string" } } },
};

const GOOD = { a: "x", b: "x" };
const BAD = { a: null, b: "x" };
const A = {
  operation: "GET /a",
  status: 200,
  schema: "#/components/schemas/Text/type",
  field: "a",
};
const B = { ...A, operation: "GET /b", schema: "parts/thing.json#/properties/a/type" };
const stored = (...violations: object[]) => ({ [FILE]: { version: 1, violations } });
const getting = (path: string) => feature({ [path]: `When I request "/${path}"` });

async function setUp(files: object = {}, options: object = {}) {
  const api = { status: 200, a: BAD as unknown, b: BAD as unknown };
  const { baseUri } = await serve(({ url }, response) =>
    json(response, url === "/b" ? api.b : api.a, api.status),
  );
  const suite = project(
    {
      "o.json": DOCUMENT,
      "parts/thing.json": { properties: { a: { type: "string" } } },
      "a.feature": getting("a"),
      "b.feature": getting("b"),
      ...files,
    },
    { baseUri, dialect: "strict", openapi: { path: "o.json", baseline: FILE }, ...options },
  );
  return { api, suite, entries: () => JSON.parse(suite.read(FILE)).violations };
}

test.each([[[]], [["--ci"]]])("jest %j fails a violation, and writes no file", async (args) => {
  const { suite } = await setUp();
  expect((await suite.jest(args)).message("a")).toContain(`not in the baseline ${FILE}`);
  expect(() => suite.read(FILE)).toThrow("ENOENT");
});

test("jest -u writes the violations of all workers, sorted and with a version", async () => {
  const { suite } = await setUp(
    { "a.feature": getting("b"), "b.feature": getting("a") },
    { parallel: true },
  );
  const { stderr } = await suite.passes(2, ["-u", ...inSlowSuite("-w", "2")]);
  expect(JSON.parse(suite.read(FILE))).toEqual({ version: 1, violations: [A, B] });
  expect(stderr).toContain(`Added 2 violations:\n    GET /a → 200: a  ${A.schema}\n`);
});

test("listed violations pass and are counted", async () => {
  const twice = feature({ a: 'When I request "/a"\nAnd I request "/a"' });
  const { suite } = await setUp({ ...stored(A, B), "a.feature": twice });
  const { stderr } = await suite.passes(2, ["--ci"]);
  expect(stderr).toContain(`OpenAPI baseline ${FILE}: 2 known violations passed, 3 times in all.`);
});

describe("after a first response was recorded", () => {
  async function then(first: unknown, second: unknown, status = 200) {
    const { api, suite } = await setUp();
    api.a = first;
    await suite.passes(2, ["-u"]);
    Object.assign(api, { a: second, status });
    return suite.jest(["a.feature"]);
  }

  test.each([
    ["another field that breaks the same rule", BAD, { a: null, b: 1 }],
    ["another missing key", { b: "x" }, {}],
    ["another key that is not allowed", { ...GOOD, extra: 1 }, { ...GOOD, salt: 1 }],
    ["another rule for the same field", BAD, { b: "x" }],
  ])("%s fails", async (_name, first, second) => {
    expect((await then(first, second)).failed).toEqual(["a"]);
  });

  test("the same violation under another status fails", async () => {
    expect((await then(BAD, BAD, 201)).failed).toEqual(["a"]);
  });

  test("the failure shows only what is new", async () => {
    expect((await then(BAD, { a: null, b: 1 })).message("a")).not.toContain("received null");
  });

  test.each([
    ["position in a list", { rows: [{ n: 1 }] }, { rows: [{ n: "x" }, { n: 2 }] }],
    ["key of a map", { byId: { k1: { n: 1 } } }, { byId: { k2: { n: 1 } } }],
  ])("the same violation at another %s passes", async (_name, first, second) => {
    expect((await then({ ...GOOD, ...first }, { ...GOOD, ...second })).passed).toEqual(["a"]);
  });
});

test("an undocumented operation is listed without its ids", async () => {
  const source = feature({ a: 'When I request "/c/{{ $uuid }}/v2/{{ $int(1, 999) }}"' });
  const { suite, entries } = await setUp({ "a.feature": source });
  await suite.passes(1, ["-u", "a.feature"]);
  expect(entries()).toMatchObject([{ operation: "GET /c/{id}/v2/{id}", schema: "#/paths" }]);
});

describe("a violation that is gone", () => {
  async function mended(files = {}, options = {}) {
    const made = await setUp({ ...stored(A, B), ...files }, options);
    made.api.b = GOOD;
    return made;
  }

  test("is named by a whole run, which keeps it", async () => {
    const { suite, entries } = await mended();
    const { stderr } = await suite.passes(2);
    expect(stderr).toContain(
      "1 violation no longer occurred. Run jest -u to remove:\n    GET /b → 200",
    );
    expect(entries()).toEqual([A, B]);
  });

  test("is removed by a whole jest -u, also beside helpers", async () => {
    const { suite, entries } = await mended({
      "b.feature": `${feature({ b: '* I run the scenario "h"\n* I run the scenario "h" from "h.feature"' })}\n@helper\nScenario: h\n* I request "/b"`,
      "h.feature": 'Feature: H\n@helper\nScenario: h\n* I request "/b"',
    });
    await suite.passes(2, ["-u"]);
    expect(entries()).toEqual([A]);
  });

  test("is not named by a part of the run", async () => {
    const { suite } = await mended();
    expect((await suite.passes(1, ["a.feature"])).stderr).not.toContain("GET /b");
  });
});

describe("jest -u adds, and removes nothing,", () => {
  const tagged = (tag: string) => ({ "b.feature": `${tag}\n${getting("b")}` });
  const failing = feature({ b: 'Then the JSON node "x" should exist\nWhen I request "/b"' });
  const plain = 'test("b", () => {});';

  test.each<[string, { args?: string[]; files?: object; options?: object; env?: object }]>([
    ["with a path", { args: ["a.feature"] }],
    ["with -t", { args: ["-t", "F a"] }],
    ["with BEHAT_API_TAGS", { files: tagged("@b"), env: { BEHAT_API_TAGS: "not @b" } }],
    ["with the tags option", { files: tagged("@b"), options: { tags: "not @b" } }],
    ["with @skip", { files: tagged("@skip") }],
    ["with a failed scenario", { files: { "b.feature": failing } }],
    [
      "without the plain tests",
      { files: { "b.feature": getting("a"), "b.test.js": plain }, args: ["feature$"] },
    ],
  ])("%s", async (_name, { args = [], files, options, env }) => {
    const { suite, entries } = await setUp({ ...stored(B), ...files }, options);
    await suite.jest(["-u", ...args], env);
    expect(entries()).toEqual([A, B]);
  });
});

test("jest -u keeps the user's own keys", async () => {
  const own = { note: "Ask Ada", version: 1, violations: [{ ...B, reason: "old client" }] };
  const { suite } = await setUp({ [FILE]: own });
  await suite.passes(2, ["-u"]);
  expect(JSON.parse(suite.read(FILE))).toEqual({ ...own, violations: [A, ...own.violations] });
});

test("jest -u leaves a file alone if nothing has changed", async () => {
  const compact = JSON.stringify({ version: 1, violations: [A, B] });
  const { suite } = await setUp({ [FILE]: compact });
  await suite.passes(2, ["-u"]);
  expect(suite.read(FILE)).toBe(compact);
});

test.each([
  ["<<<<<<< HEAD\n{}", "it is not valid JSON"],
  ['{"name":"my-api","version":"1.0.0"}', 'a baseline has "version": 1'],
  ['{"version":2,"violations":[]}', "it has version 2, which needs a newer behat-api-jest"],
  ['{"version":1,"violations":[{"operation":"GET /a"}]}', "violation 1 needs"],
])("the file %j stops jest -u, and stays", async (content, problem) => {
  const { suite } = await setUp({ [FILE]: content });
  const { stderr } = await suite.jest(["-u"]);
  expect(stderr).toContain(`Cannot use ${FILE} as "openapi.baseline": ${problem}`);
  expect(suite.read(FILE)).toBe(content);
});

describe("under within", () => {
  async function polling(...later: object[]) {
    const bodies = [BAD, ...later];
    const { baseUri } = await serve((_seen, response) => json(response, bodies.shift()));
    const a =
      'When I request "/a"\nThen within 60 seconds, the JSON node "b" should be equal to "done"';
    const { suite } = await setUp({ ...stored(A), "a.feature": feature({ a }) }, { baseUri });
    return suite.jest(["a.feature"]);
  }

  test("a known violation lets the polling go on", async () => {
    expect((await polling(BAD, { a: null, b: "done" })).passed).toEqual(["a"]);
  });

  test("a new one fails at once", async () => {
    expect((await polling({ a: null, b: 1 })).message("a")).toContain(
      "expected string, received 1",
    );
  });
});

test("jest -u accepts no forbidden key", async () => {
  const { suite } = await setUp({}, { forbiddenKeys: ["b"] });
  expect((await suite.jest(["-u"])).failed).toEqual(["a", "b"]);
});

describe("toMatchOpenApi", () => {
  const plain = (matcher: string) => ({
    "a.test.js": `test("t", async () => expect(await require("behat-api-jest").createApi().get("/a")).${matcher}());`,
  });

  test("adds to the baseline", async () => {
    const { suite, entries } = await setUp(plain("toMatchOpenApi"));
    await suite.passes(1, ["-u", "a.test.js"]);
    expect(entries()).toEqual([A]);
  });

  test("ignores the baseline under .not", async () => {
    const { suite, entries } = await setUp(plain("not.toMatchOpenApi"));
    await suite.passes(1, ["-u", "a.test.js"]);
    expect(entries()).toEqual([]);
  });
});

// These need a child Jest, so only the slow suite has them.
for (const flag of inSlowSuite("--shard")) {
  test("each shard adds its own violations, and removes none", async () => {
    const old = { ...A, operation: "GET /old" };
    const { suite, entries } = await setUp(stored(old));
    for (const shard of ["1/2", "2/2"]) await suite.passes(1, ["-u", `${flag}=${shard}`]);
    expect(entries()).toEqual([A, B, old]);
  });
}

for (const flag of inSlowSuite("--config")) {
  test("two projects cannot share a file", async () => {
    const behatApi = { openapi: { path: "o.json", baseline: FILE } };
    const projects = ["a", "b"].map((name) => ({
      preset: "behat-api-jest",
      testMatch: [`**/${name}.feature`],
      testEnvironmentOptions: { behatApi },
    }));
    const { suite } = await setUp({ "two.json": { projects } });
    expect((await suite.jest([flag, "two.json"])).stderr).toContain(`Two projects have ${FILE}`);
  });
}
