// Which statuses count as a refusal. A crash or a rate limit says nothing about access.
import { feature, run } from "../support/run";
import { serve } from "../support/servers";

const AS_KIM = 'Given I am using the bearer token "kim"\nWhen I send a GET request to "/';

/** Kim gets 200, and anyone else the status that the path names. */
const api = () =>
  serve(({ url, headers }, response) =>
    response.writeHead(headers.authorization === "Bearer kim" ? 200 : Number(url.slice(1))).end(),
  );

const STATUSES = [200, 204, 300, 302, 304, 400, 401, 403, 404, 405, 408, 429, 499, 500, 503];

const forEachStatus = (check: string) =>
  feature(Object.fromEntries(STATUSES.map((status) => [status, `${AS_KIM}${status}"\n${check}`])));

test.each(['for "lee"', "without authentication"])(
  "a request is refused %s only by 401, 403 and 404",
  async (how) => {
    const { baseUri } = await api();
    const users = { lee: { headers: { "X-Api-Key": "lee" } } };
    const source = forEachStatus(`Then the same request should be refused ${how}`);
    const { passed, message } = await run(source, { baseUri, users });
    expect(passed).toEqual(["401", "403", "404"]);
    expect(message("500")).toContain(`be refused ${how} with 401, 403 or 404, but it got 500`);
  },
);

const secured = { get: { security: [{ bearer: [] }], responses: { default: {} } } };
const DOCUMENT = {
  openapi: "3.1.0",
  paths: Object.fromEntries(STATUSES.map((status) => [`/${status}`, secured])),
  components: { securitySchemes: { bearer: { type: "http", scheme: "bearer" } } },
};
const openapi = { path: "api.json", checkSecurity: true };

test("checkSecurity takes a redirect or a 4xx as a refusal, but no timeout or rate limit", async () => {
  const { baseUri } = await api();
  const { passed, message } = await run(
    { "a.feature": forEachStatus(""), "api.json": DOCUMENT },
    { baseUri, openapi },
  );
  expect(passed).toEqual(["302", "400", "401", "403", "404", "405", "499"]);
  expect(message("429")).toContain("without credentials was not refused: it got 429");
});

test("checkSecurity repeats only a request that succeeded, and no call with contract: false", async () => {
  const { baseUri, urls } = await serve(({ url }, response) =>
    response.writeHead(Number(url.slice(1))).end(),
  );
  const source = feature({ other: `${AS_KIM}300"`, fixture: "Given a fixture" });
  const steps = 'Given("a fixture", ({ api }) => api.get("/200", { contract: false }));';
  await run({ "a.feature": source, "api.json": DOCUMENT }, { baseUri, openapi }, { steps });
  expect(urls()).toEqual(["/300", "/200"]);
});
