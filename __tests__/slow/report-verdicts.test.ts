import { engine } from "../support/engine";
import { feature, project, steps, type Project } from "../support/project";
import * as inProcess from "../support/run";
import { json, serve } from "../support/servers";

const reports = { html: "r.html", junit: "r.xml", messages: "r.ndjson" };
const GET = 'When I request "/a"';
const SECRET = "s3ss10n-0f-ada";

const messagesIn = (suite: Project, kind: string) =>
  suite
    .read(reports.messages)
    .trim()
    .split("\n")
    .flatMap((line) => JSON.parse(line)[kind] ?? []);

/** Each test case of the JUnit XML, with the names of the elements that judge it. */
async function junitCases(suite: Project) {
  const { Xml } = engine<typeof import("../../src/xml/document")>("xml/document");
  const xml = suite.read(reports.junit);
  expect(typeof (await Xml.read(Buffer.from(xml)))).toBe("object");
  const cases = xml
    .replace(/<!\[CDATA\[[^]*?\]\]>/g, "")
    .split("<testcase ")
    .slice(1);
  return Object.fromEntries(
    cases.map((text) => [
      / name="(.*?)"/.exec(text)![1],
      (text.match(/(?<=<)(\w*[Ff]ailure|skipped)/g) ?? []).join(" "),
    ]),
  );
}

describe.each([true, false])("with isolate: %s", (isolate) => {
  test("the reports give each scenario Jest's verdict, and show earlier attempts", async () => {
    const own = steps(`jest.retryTimes(1);
      const isRunning = (text) => expect.getState().currentTestName.includes(text);
      beforeEach(() => { if (isRunning("unprepared")) throw new Error("no fixture"); });
      afterEach(() => { if (isRunning("untidy")) throw new Error("rows were left"); });
      BeforeAll(() => { if (expect.getState().testPath.endsWith("a.feature")) throw new Error("no database"); });
      let tries = 0;
      Given("it passes", () => {});
      Given("it passes the second time", ({ cleanup }) => { if (tries++ === 0) { cleanup(() => {}); throw new Error("<flaky> ]]> & cold"); } });
      Given("nothing is asserted", () => { expect.assertions(1); });
      Given("it is Sunday", ({ skip }) => skip("closed on Sundays"));`);
    const files = {
      "features/steps/a.js": own,
      "a.feature": feature({ first: "Given it passes", second: "Given it passes" }),
      "b.feature": feature({
        plain: "Given it passes",
        flaky: "Given it passes the second time",
        idle: "Given nothing is asserted",
        unprepared: "Given it passes",
        untidy: "Given it passes",
        sunday: "Given it is Sunday",
        empty: "",
      }),
    };
    const suite = project(files, { reports, isolate });
    const run = await suite.jest(["-i"]);
    expect([run.passed, run.skipped]).toEqual([
      ["plain", "flaky"],
      ["sunday", "empty"],
    ]);
    expect(await junitCases(suite)).toEqual({
      first: "failure",
      second: "failure",
      plain: "",
      flaky: "flakyFailure",
      idle: "failure rerunFailure",
      unprepared: "failure rerunFailure",
      untidy: "failure rerunFailure",
      sunday: "skipped",
      empty: "skipped",
    });
    expect(suite.read(reports.junit)).toMatch(
      /tests="9" skipped="2" failures="5"[^]*no database[^]*flaky&#62;[^]*one assertion[^]*no fixture[^]*rows were left/,
    );
    expect(messagesIn(suite, "testCaseFinished").filter((each) => each.willBeRetried)).toHaveLength(
      4,
    );
    expect(suite.read(reports.html)).toMatch(/Attempt 1 did not pass[^]*closed on Sundays/);
  });

  test("a secret that a worker has learned is hidden when a file fails outside its scenarios", async () => {
    const { baseUri } = await serve((_seen, response) => json(response, { token: SECRET }));
    const own = steps(`let token;
      Given("I log in", async ({ api }) => { ({ token } = (await api.get("/login")).json()); });
      Given("something is left running", () => { setImmediate(() => { throw new Error("stray " + token); }); return new Promise((done) => setTimeout(done, 20)); });
      afterAll(() => { throw new Error("cannot revoke " + token); });`);
    const scenarios = { S: "Given I log in", T: "Given something is left running" };
    const suite = project(
      { "a.feature": feature(scenarios), "features/steps/a.js": own },
      { baseUri, reports, isolate },
    );
    const { output } = await suite.jest();
    for (const shown of [output, ...Object.values(reports).map((name) => suite.read(name))]) {
      expect(shown).toMatch(/stray \*\*\*[^]*cannot revoke \*\*\*/);
      expect(shown).not.toContain(SECRET);
    }

    const throwing = `throw new Error("refused: " + Buffer.from("${Buffer.from(SECRET).toString("hex")}", "hex"));`;
    suite.write({ "features/steps/a.js": throwing });
    const atLoad = await suite
      .configure({ reports, isolate, headers: { "X-Api-Key": SECRET } })
      .jest();
    for (const shown of [atLoad.output, suite.read(reports.junit)])
      expect([shown.includes("refused: ***"), shown.includes(SECRET)]).toEqual([true, false]);
  });
});

test("exchanges have names, and attachments keep their bytes and lose their secrets", async () => {
  const { baseUri } = await serve((_seen, response) => json(response, { token: SECRET }, 201));
  const own = steps(`Then("I attach things", ({ attach, response }) => {
    attach(Buffer.from([0x89, 0x50, 0, 0xff]), "image/png");
    attach(Buffer.from("got " + response.json().token), "text/csv");
  });`);
  const scenario = 'When I request "/books?a=1" using HTTP POST\nThen I attach things';
  const suite = inProcess.project(
    { "a.feature": feature({ S: scenario }), "features/steps/a.js": own },
    { baseUri, reports },
  );
  await suite.passes(1);
  expect(messagesIn(suite, "attachment")).toMatchObject([
    {
      fileName: "POST /books?a=1 → 201",
      body: expect.stringMatching(/\n\nRequest\n[^]*\nResponse\n/),
    },
    { mediaType: "image/png", contentEncoding: "BASE64", body: "iVAA/w==" },
    { mediaType: "text/csv", contentEncoding: "IDENTITY", body: "got ***" },
  ]);
});

test.each([
  ["a tag expression is invalid", { tags: "@a and" }, {}],
  ["an option is unknown", { baseUrl: "" }, {}],
  ["a wire is cut", {}, { moduleFileExtensions: ["js"] }],
])("no earlier report is left when %s", async (_, options, config) => {
  const earlier = Object.fromEntries(Object.values(reports).map((name) => [name, "green"]));
  const files = { ...earlier, "a.feature": feature({ S: GET }), "a.test.js": "" };
  const suite = inProcess.project(files, { reports, ...options }, config);
  expect((await suite.jest()).code).toBe(1);
  expect(Object.values(reports).filter((name) => suite.has(name))).toEqual([]);
});

test("an obsolete snapshot fails Jest's run, and so the reports", async () => {
  const { baseUri } = await serve();
  const suite = project(
    {
      "a.feature": feature({ S: GET }),
      "features/steps/a.js": steps("After(() => expect(1).toMatchSnapshot());"),
    },
    { baseUri, reports },
  );
  await suite.passes(1);
  expect((await suite.write({ "a.feature": feature({ T: GET }) }).jest()).code).toBe(1);
  expect(await junitCases(suite)).toEqual({ T: "", "Failure outside any scenario": "failure" });
});

test("a coverage below the minimum fails the run, with the right number of suites", async () => {
  const { baseUri } = await serve((_seen, response) => json(response, {}));
  const operation = { get: { responses: { 200: { content: { "application/json": {} } } } } };
  const document = { openapi: "3.0.3", paths: { "/a": operation, "/b": operation } };
  const suite = project(
    { "a.feature": feature({ S: GET }), "api.json": document },
    { baseUri, reports, openapi: { path: "api.json", minCoverage: 100 } },
  );
  const run = await suite.jest();
  expect([run.code, run.json.success, run.passed]).toEqual([1, false, ["S"]]);
  expect(run.stderr).toMatch(/below the "openapi.minCoverage"[^]*Test Suites: 1 failed, 1 total/);
  expect(await junitCases(suite)).toEqual({ S: "", "Failure outside any scenario": "failure" });
});

test("report fails if a shard is missing or given twice", async () => {
  const { baseUri } = await serve();
  const files = { "a.feature": feature({ A: GET }), "b.feature": feature({ B: GET }) };
  const suite = project(files, { baseUri, reports });
  for (const [name, shard] of Object.entries({ one: 1, two: 2, again: 2 })) {
    await suite.passes(1, [`--shard=${shard}/3`]);
    suite.write({ [`${name}.ndjson`]: suite.read(reports.messages) });
  }
  suite.write({ "copy.ndjson": suite.read("one.ndjson") });
  const merge = async (...names: string[]) => {
    const { code, stdout } = await suite.cli(
      "report",
      ...names.map((name) => `${name}.ndjson`),
      "--junit",
      "all.xml",
    );
    return [code, stdout.match(/^Shard .*/gm), /failures="(\d+)"/.exec(suite.read("all.xml"))![1]];
  };
  // Two files leave the third shard empty.
  expect(await merge("one", "two")).toEqual([0, null, "0"]);
  expect(await merge("one")).toEqual([1, ["Shard 2/3 is missing."], "1"]);
  expect(await merge("one", "two", "again", "copy")).toEqual([
    1,
    [
      expect.stringMatching(/^Shard \d\/3 is given twice/),
      expect.stringMatching(/^Shard \d\/3 is given twice/),
    ],
    "1",
  ]);
});
