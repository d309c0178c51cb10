import { engine } from "../support/engine";
import { feature, project, ROOT, steps, type Project } from "../support/project";
import { json, serve } from "../support/servers";

const reports = {
  html: "out/report.html",
  junit: "out/junit.xml",
  messages: "out/messages.ndjson",
};
const MARKUP = '</script><img src=x onerror="window.injected=1"><b>bold</b>]]>]]><i>';

const messagesIn = (suite: Project, file: string) =>
  suite
    .read(file)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const all = (messages: Record<string, unknown>[], type: string) =>
  messages.flatMap((message) => (message[type] ?? []) as Record<string, never>[]);

describe("the reports of a failed run in two workers", () => {
  let suite: Project;

  beforeAll(async () => {
    const { baseUri } = await serve((_seen, response) =>
      response.writeHead(200, { "Content-Type": "text/html" }).end(`${MARKUP}\0\x1b`),
    );
    const files = {
      "a.feature": feature({
        passes: 'When I request "/a"',
        [`fails ${MARKUP}`]:
          'When I request "/b"\nThen the response code is 404\nAnd print response',
      }),
      "b.feature": feature({
        undefined: "Given nothing known",
        "@skip skipped": 'When I request "/c"',
        "@late hook fails": 'When I request "/d"',
      }),
      "broken.feature": "Feature: F\nScenario: S\nGiven a\nstray",
      "features/steps/a.js": steps('After("@late", () => { throw new Error("late trouble"); });'),
    };
    suite = project(files, { baseUri, reports, parallel: true });
    expect((await suite.jest(["-w", "2"])).code).toBe(1);
  });

  test("the messages have one run, each step's result and each exchange", () => {
    const messages = messagesIn(suite, reports.messages);
    expect([
      Object.keys(messages[0]),
      messages.at(-1).testRunFinished.success,
      all(messages, "testRunStarted").length,
    ]).toEqual([["meta"], false, 1]);
    const statuses = all(messages, "testStepFinished").map(
      ({ testStepResult: { status } }) => status,
    );
    expect(statuses.join(" ")).toBe(
      "PASSED PASSED FAILED SKIPPED UNDEFINED SKIPPED PASSED FAILED FAILED",
    );
    expect(
      all(messages, "attachment").map(({ body }) => /^GET \S+(\/\w) → 200 OK/.exec(body)?.[1]),
    ).toEqual(["/a", "/b", "/d"]);
  });

  test("the JUnit XML counts the failures, also of a file that could not run", async () => {
    const xml = suite.read(reports.junit);
    expect(xml).toContain('tests="6" skipped="1" failures="4"');
    expect(xml).toMatch(/a.feature:6[^]*late trouble[^]*Gherkin syntax error at broken.feature:4/);
    const parsed = await engine<typeof import("../../src/xml/document")>("xml/document").Xml.read(
      Buffer.from(xml),
    );
    expect(typeof parsed === "string" ? parsed : parsed.find("//failure")[0].content).toContain(
      `received: ${MARKUP}`,
    );
  });
});

test("two shards run each scenario once, and merge into one report and one coverage", async () => {
  const { baseUri, urls } = await serve((_seen, response) => json(response, {}));
  const names = ["a", "b", "c", "d"];
  const operation = { get: { responses: { 200: { content: { "application/json": {} } } } } };
  const openapi = {
    openapi: "3.0.3",
    paths: Object.fromEntries(names.map((name) => [`/${name}`, operation])),
  };
  const features = Object.fromEntries(
    names.map((name) => [`${name}.feature`, feature({ [name]: `When I request "/${name}"` })]),
  );
  const suite = project(
    { ...features, "api.json": openapi },
    { baseUri, reports, openapi: { path: "api.json", minCoverage: 100 } },
  );
  for (const shard of [1, 2]) {
    expect((await suite.passes(2, [`--shard=${shard}/2`])).stderr).not.toContain("coverage");
    suite.write({ [`shards/${shard}.ndjson`]: suite.read(reports.messages) });
  }
  expect(urls().sort()).toEqual(["/a", "/b", "/c", "/d"]);

  const merged = await suite.cli("report", "shards/1.ndjson", "shards/2.ndjson", "shards/1.ndjson");
  expect([merged.code, merged.stdout]).toEqual([
    0,
    expect.stringMatching(/Merged 4 scenarios from 2 files[^]*4 of 4 operations \(100%\)/),
  ]);
  expect(suite.read(reports.junit)).toContain('tests="4" skipped="0" failures="0"');

  const half = await suite.cli("report", "shards/1.ndjson", "--messages", "half.ndjson");
  expect([half.code, half.stdout]).toEqual([
    1,
    expect.stringContaining('2 of 4 operations (50%), which is below the "openapi.minCoverage"'),
  ]);
  expect((await suite.cli("report", "half.ndjson", "--messages", "half.ndjson")).code).toBe(2);
  expect((await suite.cli("report", "a.feature")).stderr).toContain(
    "a.feature:1 is not a Cucumber message",
  );
});

test("messages of format 1 still merge", async () => {
  const suite = project({});
  const { code, stdout } = await suite.cli(
    "report",
    `${ROOT}/__tests__/support/messages-format-1.ndjson`,
    "--junit",
    "junit.xml",
  );
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/Merged 1 scenario[^]*1 of 2 operations \(50%\)/),
  ]);
  expect(suite.read("junit.xml")).toContain('name="The root answers"');
});

test("messages from before there was a coverage page give its statuses", async () => {
  const timestamp = { seconds: 1, nanos: 0 };
  const operations = [{ name: "GET /a", statuses: ["200", "4XX", "500"], seen: ["200", "4XX"] }];
  const attachment = {
    mediaType: "application/vnd.behat-api-jest.coverage+json",
    body: JSON.stringify({ version: 1, document: "api.json", operations }),
    contentEncoding: "IDENTITY",
  };
  const messages = [
    { testRunStarted: { id: "1", timestamp } },
    { attachment },
    { testRunFinished: { success: true, timestamp } },
  ];
  const suite = project({ "old.ndjson": messages.map((each) => JSON.stringify(each)).join("\n") });
  expect((await suite.cli("report", "old.ndjson", "--coverage", "c.json")).code).toBe(0);
  expect(JSON.parse(suite.read("c.json")).operations).toEqual([
    { method: "GET", path: "/a", statuses: [200, "4XX"], fields: {} },
  ]);
});
