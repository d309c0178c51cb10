import { feature, inSlowSuite, project, steps } from "../support/run";
import { json, serve } from "../support/servers";

const ok = {
  responses: {
    200: { content: { "application/json": { schema: { required: ["id"] } } } },
    404: {},
  },
};
const DOCUMENT = {
  openapi: "3.0.3",
  paths: { "/a": { get: ok }, "/b": { get: ok }, "/c": { get: ok } },
};
const get = (url: string) => `When I request "${url}"`;
const TWO_FILES = {
  "a.feature": feature({ A: get("/a") }),
  "b.feature": feature({ B: get("/b") }),
};

test("every response is checked, unless it opts out or comes from another service", async () => {
  const other = await serve();
  const { baseUri } = await serve(({ url }, response) =>
    json(
      response,
      url === "/a" ? { id: 1 } : url === "/leak" ? { user: [{ salt: "pepper" }] } : {},
    ),
  );
  const own = steps(
    `Given("a fixture :how", ({ api }, how) => api.get("/leak", { contract: how !== "unchecked" }));`,
  );
  const source = feature({
    fine: get("/a"),
    broken: `${get("/b")}\nThen the response code is 200`,
    "@no-contract tagged": get("/b"),
    "@no-contract leak": get("/leak"),
    "checked fixture": "Given a fixture checked",
    "unchecked fixture": "Given a fixture unchecked",
    elsewhere: get(other.baseUri),
  });
  const run = await project(
    { "a.feature": source, "api.json": DOCUMENT, "features/steps/a.js": own },
    { baseUri, openapi: "api.json", forbiddenKeys: ["salt"] },
  ).jest();
  expect(run.passed).toEqual(["fine", "tagged", "unchecked fixture", "elsewhere"]);
  expect(run.message("broken")).toMatch(
    /contract of GET \/b in 1 place:\n +id +missing.*\n +see api.json#\/paths\/~1b\/get\/responses\/200\/[^]*> 5 \| When I request/,
  );
  expect(run.message("leak")).toMatch(/user\[0\].salt. The "forbiddenKeys" option/);
  expect(run.message("checked fixture")).toContain("GET /leak is not documented");
});

test("coverage is merged across files, can fail the run, and is quiet when the run is filtered", async () => {
  const { baseUri } = await serve((_seen, response) => json(response, { id: 1 }));
  const files = {
    "a.feature": feature({ A: get("/a") }),
    "b.feature": feature({ B: get("/b") }),
    "api.json": DOCUMENT,
  };
  const suite = project(files, {
    baseUri,
    parallel: true,
    openapi: { path: "api.json", minCoverage: 70 },
  });
  const run = await suite.jest(inSlowSuite("-w", "2"));
  expect([run.code, run.json.success, run.passed]).toEqual([1, false, ["A", "B"]]);
  expect(run.stderr).toContain(
    "2 of 3 operations (66.6%), 2 of 6 statuses (33.3%)\n  Never exercised:\n    GET /c\n  Statuses never seen:\n    GET /a  404",
  );
  expect(run.stderr).toContain('below the "openapi.minCoverage" of 70%');
  for (const args of [["a.feature"], ["-t", "A"]])
    expect((await suite.passes(1, args)).stderr).not.toContain("coverage");
  expect(
    (await suite.passes(0, ["--passWithNoTests"], { BEHAT_API_TAGS: "@none" })).stderr,
  ).not.toContain("coverage");
});

test("a file that is no document stops the run once, at the start", async () => {
  const { baseUri, requests } = await serve();
  const files = { ...TWO_FILES, "api.yaml": "openapi: 9.0.0" };
  const run = await project(files, { baseUri, openapi: "api.yaml" }).jest();
  const messages = run.stderr.match(/api.yaml#: this must be Swagger/g);
  expect([run.code, requests, messages?.length]).toEqual([1, [], 1]);
});
