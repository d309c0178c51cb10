import { doc, feature, inSlowSuite, project, steps } from "../support/run";
import { closedAddress } from "../support/servers";

/** Passes each request on to the mock, and hides whatever goes wrong there. */
const HANDLER = `async (request, response) => {
  if (request.url === "/later") {
    setTimeout(() => fetch(process.env.RATES_URL + "/hook", { method: "POST", body: "{}" }).catch(() => {}), 100);
    return response.end();
  }
  const body = Buffer.concat(await request.toArray());
  const sent = { method: request.method, body: body.length ? body : undefined, headers: { "X-Api-Key": "key-for-rates", "Content-Type": "application/json" } };
  const answer = await fetch(process.env.RATES_URL + request.url, { ...sent, signal: AbortSignal.timeout(request.url === "/slow" ? 200 : 60000) })
    .then(async (upstream) => ({ status: upstream.status, text: await upstream.text(), tag: upstream.headers.get("etag") }))
    .catch((error) => ({ error: error.cause?.code ?? error.name }));
  response.setHeader("Content-Type", "application/json").end(JSON.stringify(answer));
}`;
const SERVER = `require("node:http").createServer(${HANDLER}).listen(process.env.PORT, "127.0.0.1");`;
const APP = `module.exports = ({ mocks }) => (mocks.rates === process.env.RATES_URL ? ${HANDLER} : undefined);`;

const rate = { type: "object", required: ["rate"], properties: { rate: { type: "number" } } };
const DOCUMENT = {
  openapi: "3.0.3",
  info: { title: "Rates", version: "1" },
  paths: {
    "/rates/{code}": {
      get: {
        parameters: [
          {
            name: "code",
            in: "path",
            required: true,
            schema: { type: "string", pattern: "^[A-Z]{3}$" },
          },
        ],
        responses: { 200: { description: "", content: { "application/json": { schema: rate } } } },
      },
    },
  },
};

const PLAIN = `const { createApi, mock } = require("behat-api-jest");
  const rates = mock("rates");
  test("plain: answered", async () => {
    rates.answer("POST", "/a", { status: 201, json: { ok: true }, headers: { ETag: "v1" } });
    const response = await createApi().post("/a?x=1", { json: { n: 2n ** 60n } });
    expect(response.json()).toEqual({ status: 201, text: '{"ok":true}', tag: "v1" });
    expect(rates.calls).toMatchObject([{ method: "POST", path: "/a", query: { x: "1" }, url: rates.url + "/a?x=1" }]);
    expect(rates.calls[0].json()).toStrictEqual({ n: 2n ** 60n });
  });
  test("plain: fresh", () => {
    expect(rates.calls).toStrictEqual([]);
    expect(() => rates.answer("GET", "/a", { staus: 200 })).toThrow('Did you mean "status"?');
    expect(() => mock("rate")).toThrow('Did you mean "rates"?');
  });
  test("plain: unanswered", () => createApi().get("/a"));
  test("plain: unused", () => rates.answer("GET", "/a", 404));`;

const SOURCE = feature({
  own: 'Given my own step answers\nWhen I request "/own"\nThen the JSON node "text" should be equal to "mine"',
  dropped:
    'Given the "rates" mock drops GET "/a"\nWhen I request "/a"\nThen the JSON node "error" should be equal to "ECONNRESET"',
  slow: 'Given the "rates" mock answers GET "/slow" with 200 after 600 seconds\nWhen I request "/slow"\nThen the JSON node "error" should be equal to "TimeoutError"',
  webhook: `Given the "rates" mock answers POST "/hook" with 204\nWhen I send a POST request to "/later"
    Then within 60 seconds, the "rates" mock should have received POST "/hook" 1 time`,
  "other route": 'Given the "rates" mock answers GET "/b/*" with 200\nWhen I request "/a"',
  hidden: 'When I request "/a?token=hush-hush"\nThen the response code is 200',
  "too large": `Given the "rates" mock answers POST "/a" with 200\nWhen I send a POST request to "/a" with body:${doc("x".repeat(2001))}`,
});
const OWN = steps(
  'Given("my own step answers", () => require("behat-api-jest").mock("rates").answer("GET", "/own", { body: "mine" }));',
);
const FILES = { "server.js": SERVER, "app.js": APP, "features/steps/a.js": OWN };
const mocks = { rates: { env: "RATES_URL" } };

describe.each([
  ["app", { app: "app.js" }],
  ["one server", { server: { command: "node server.js" } }],
  ["a server for each worker", { server: { command: "node server.js", perWorker: true } }],
])("with %s", (_name, api) => {
  let run: Awaited<ReturnType<ReturnType<typeof project>["jest"]>>;
  let suite: ReturnType<typeof project>;

  beforeAll(async () => {
    const options = {
      ...api,
      dialect: "strict",
      mocks,
      maxResponseBytes: 2000,
      reports: { messages: "r.ndjson" },
    };
    suite = project(
      { ...FILES, "a.feature": SOURCE, "b.feature": SOURCE, "c.test.js": PLAIN },
      options,
    );
    run = await suite.jest(inSlowSuite("--maxWorkers=2"));
  });

  test("scenarios and plain tests each see their own calls", () => {
    const passing = ["own", "dropped", "slow", "webhook"];
    expect(run.passed).toEqual([...passing, ...passing, "plain: answered", "plain: fresh"]);
  });

  test("a call without an answer fails although the API hides it, and is listed without its secrets", () => {
    expect(run.message("hidden")).toMatch(
      /has no answer to GET \/a\?token=\*\*\*[^]*Calls to the mocks:\n {2}rates: GET .* → 501/,
    );
    expect(run.message("other route")).toContain("has no answer to GET /a, only to GET /b/*, so");
    expect(run.message("plain: unanswered")).toContain('The mock "rates" has no answer to GET /a');
    expect(run.message("plain: unused")).toContain("was never asked for this answer to GET /a");
  });

  test("a call past maxResponseBytes is refused", () => {
    expect(run.message("too large")).toContain(
      'its body has more than 2 kB, which the "maxResponseBytes" option allows, so it answered 413',
    );
    expect(run.message("too large")).not.toContain("never asked for");
  });

  test("the report has the calls, without their secrets", () => {
    expect(suite.read("r.ndjson")).toContain("Mock rates: GET /own → 200 OK");
    expect(suite.read("r.ndjson") + run.output).not.toMatch(/key-for-rates|hush-hush/);
  });
});

test("a fixed port serves an API that someone else started, and its document binds calls and answers", async () => {
  const url = await closedAddress();
  const ask = (code: string, body: string) =>
    `Given the "rates" mock answers GET "/rates/*" with 200${doc(body)}When I request "${url}/rates/${code}"`;
  const source = feature({
    right: ask("NOK", '{"rate": 11}'),
    "wrong answer": ask("NOK", '{"rate": "11"}'),
    "wrong call": ask("kroner", '{"rate": 11}'),
    "@no-contract exempt": ask("kroner", "{}"),
  });
  const rates = { port: Number(new URL(url).port), openapi: "rates.json" };
  const run = await project(
    { "a.feature": source, "rates.json": DOCUMENT },
    { mocks: { rates } },
  ).jest();
  expect(run.passed).toEqual(["right", "exempt"]);
  expect(run.message("wrong answer")).toMatch(
    /An answer of the mock "rates" breaks[^]*rate[^]*\| Given the "rates" mock answers/,
  );
  expect(run.message("wrong call")).toMatch(/A call to the mock "rates" breaks[^]*code/);
});

test("a call's header is read as UTF-8, or else as Latin-1", async () => {
  const app = `module.exports = ({ mocks }) => async (request, response) => {
    const headers = { "X-City": Buffer.from("Liège", request.url.slice(1)).toString("latin1") };
    await fetch(mocks.rates + "/a", { headers });
    response.end();
  };`;
  const ask = (encoding: string, city: string) =>
    `Given the "rates" mock answers GET "/a" with 204\nWhen I request "/${encoding}"
    Then the "rates" mock should have received GET "/a" with the header "X-City" equal to "${city}"`;
  const source = feature({
    utf8: ask("utf8", "Liège"),
    latin1: ask("latin1", "Liège"),
    garbled: ask("latin1", "Li\ufffdge"),
  });
  const suite = project({ "app.js": app, "a.feature": source }, { app: "app.js", mocks });
  const run = await suite.jest();
  expect([run.passed, run.failed]).toEqual([["utf8", "latin1"], ["garbled"]]);
});

test.each([
  [{ app: "app.js", concurrency: 2 }, '"mocks" cannot go with a "concurrency" above 1'],
  [
    { server: { command: "node server.js" }, parallel: true },
    '"mocks" cannot go with "parallel" while the workers share one API',
  ],
])(
  "with %j, scenarios could see each other's calls, so the run is refused",
  async (options, reason) => {
    const run = await project({ ...FILES, "a.feature": SOURCE }, { ...options, mocks }).jest();
    expect([run.code, run.tests, run.stderr]).toEqual([1, [], expect.stringContaining(reason)]);
  },
);
