import { feature, inSlowSuite, project, steps } from "../support/run";
import { json, serve } from "../support/servers";

const item = { content: { "application/json": { schema: { $ref: "#/components/schemas/Item" } } } };
const DOCUMENT = {
  openapi: "3.1.0",
  servers: [{ url: "https://api.test/v9" }],
  paths: {
    "/items/{id}": { get: { responses: { 200: item } } },
    "/flawed": { get: { responses: { 200: { $ref: "local.json" } } } },
  },
  components: { schemas: { Item: { required: ["n"], properties: { n: { type: "integer" } } } } },
};
const get = (url: string) => `When I send a GET request to "${url}"`;
const FILES = {
  "a.feature": feature({ right: get("/items/1"), wrong: get("/items/bad") }),
  "b.feature": feature({ flawed: get("/flawed"), undocumented: get("/other") }),
  "local.json": {},
  "as.test.js": steps(`test("as", async () => {
    const response = await createApi().get("/items/1");
    expect(response).toMatchOpenApi();
    expect(response.as("Item")).toEqual({ n: 1 });
  });`),
};
const openapi = { url: "/openapi.json", basePath: "/", warnOnly: ["undocumented-operation"] };

async function expectChecked(suite: ReturnType<typeof project>) {
  const run = await suite.jest(inSlowSuite("-w", "2"));
  expect(run.passed).toEqual(["right", "as", "undocumented"]);
  expect(run.message("wrong")).toMatch(/n +expected integer[^]*see \/openapi.json#\/components/);
  expect(run.message("flawed")).toContain("a fetched document may refer only to itself");
  expect(run.stderr.match(/openapi.json has 1 flaw/g)).toHaveLength(1);
  expect(run.stderr).toContain("  undocumented-operation: 1\n    GET /other → 200");
  expect(run.stderr).toContain("API coverage of /openapi.json:");
}

test("the running API's document is read once for a run", async () => {
  const { baseUri, requests } = await serve(({ url }, response) =>
    json(response, url === "/openapi.json" ? DOCUMENT : { n: url.endsWith("bad") ? "one" : 1 }),
  );
  const headers = { "X-Tenant": "t" };
  const suite = project(FILES, { baseUri, dialect: "strict", parallel: true, headers, openapi });
  await expectChecked(suite);
  const fetches = requests.filter(({ url }) => url === "/openapi.json");
  expect(fetches.map((seen) => seen.headers["x-tenant"])).toEqual(["t"]);
});

test("so is the document of an app, which each worker has one of", async () => {
  const app = `module.exports = ({ url }, response) => {
    if (url === "/openapi.json") require("fs").appendFileSync(__dirname + "/fetches", "x");
    const body = url === "/openapi.json" ? ${JSON.stringify(DOCUMENT)} : { n: url.endsWith("bad") ? "one" : 1 };
    response.setHeader("Content-Type", "application/json").end(JSON.stringify(body));
  };`;
  const suite = project({ ...FILES, "app.js": app }, { app: "app.js", dialect: "strict", openapi });
  await expectChecked(suite);
  expect(suite.read("fetches")).toBe("x");
});

test("checkSecurity repeats one GET of each secured operation without credentials", async () => {
  const secured = { get: { security: [{ bearer: [] }], responses: { "2XX": {}, 401: {} } } };
  const document = {
    openapi: "3.1.0",
    paths: {
      "/guarded": { ...secured, post: secured.get },
      "/leaky": secured,
      "/broken": secured,
      "/open": { get: { responses: { 200: {} } } },
    },
    components: { securitySchemes: { bearer: { type: "http", scheme: "bearer" } } },
  };
  const anonymous: Record<string, number> = { "/guarded": 401, "/broken": 500 };
  const { baseUri, requests } = await serve(({ url, headers }, response) =>
    response.writeHead(headers.authorization ? 200 : (anonymous[url] ?? 200)).end(),
  );
  const files = {
    "api.json": document,
    "a.feature": feature({
      "@no-contract skipped": get("/leaky"),
      post: 'When I send a POST request to "/guarded"',
      guarded: `${get("/guarded")}\nThen the response status code should be 200\n${get("/guarded")}`,
      open: get("/open"),
      leaky: get("/leaky"),
      broken: "Given an own step",
    }),
    "b.feature": feature({ again: get("/guarded") }),
    "features/steps/a.js": steps(`jest.retryTimes(1);
      Given("an own step", ({ api }) => api.get("/broken"));
      BeforeRequest(({ request }) => request.setHeader("Authorization", "Bearer secret-token"));`),
  };
  const options = {
    baseUri,
    dialect: "strict",
    openapi: { path: "api.json", checkSecurity: true },
  };
  const run = await project(files, options).jest();
  expect(run.failed).toEqual(["leaky", "broken"]);
  expect(run.message("leaky")).toContain(
    "GET /leaky is secured by bearer, but the same request without credentials was not refused: it got 200.",
  );
  const probes = requests.filter(({ headers }) => !headers.authorization).map(({ url }) => url);
  // A retry must not pass for being the second.
  expect(probes.sort()).toEqual(["/broken", "/broken", "/guarded", "/leaky", "/leaky"]);
});
