// Reading feature files, where the real Jest or the `check` command takes part.
import { emptyProject } from "../support/project";
import { doc, feature, project, steps } from "../support/run";
import { json, serve } from "../support/servers";

test("files give the same result however they were saved, wherever they lie", async () => {
  const { baseUri, requests } = await serve((_seen, response) =>
    json(response, { name: "café €" }),
  );
  const encodings = {
    bom: (text: string) => Buffer.from(`\uFEFF${text}`),
    "utf16 le": (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le"),
    utf16be: (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    unmarked16: (text: string) => Buffer.from(text, "utf16le"),
    cp1252: (text: string) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
    crlf: (text: string) => Buffer.from(text.replaceAll("\n", "\r\n")),
    tabs: (text: string) =>
      Buffer.from(
        text
          .replace(/^(When|Then) (.*)/gm, "\t$1\t$2  ")
          .replace(/^( {2})+/gm, (run) => "\t".repeat(run.length / 2)),
      ),
  };
  const suite = emptyProject("mön (projet) [c++]").configure({ baseUri });
  suite.write({
    "composer.json": {},
    "vendor/other/package/theirs.feature": feature({ S: "Given theirs" }),
  });
  for (const [name, encode] of Object.entries(encodings)) {
    const scenario = `When I send a POST request to "/" with body:${doc("é\n€")}Then the JSON should be valid according to the schema "é/${name}.json"
      Then the JSON should be valid according to the schema "é/${name}.yaml"`;
    suite.write({
      [`é/${name}.feature`]: encode(feature({ [name]: scenario })),
      [`é/${name}.json`]: encode('{\n"properties": {"name": {"enum": ["café €"]}}}'),
      [`é/${name}.yaml`]: encode(
        "allOf:\n  - type: object\n    properties:\n      name: { enum: [café €] }\n",
      ),
    });
  }
  await suite.passes(7);
  expect(requests.map(({ body }) => body.toString())).toEqual(Array(7).fill("é\n€"));
});

test("a step or heading that became description fails the file, in a run and in check", async () => {
  const { baseUri, urls } = await serve();
  const suite = project(
    {
      "step.feature": feature({ S: 'givn I note "a"\nWhen I note "b"' }),
      "heading.feature": 'Feature: F\nBackgroud:\nGiven I note "a"\nScenario: S\nWhen I note "b"',
      "prose.feature": feature({ prose: 'when I have time\nWhen I note "prose"' }),
      "features/steps/note.js": steps('Given("I note :text", ({ api }, text) => api.get(text));'),
    },
    { baseUri },
  );
  const [run, check] = [await suite.jest(), await suite.cli("check")];
  expect([run.code, check.code, urls()]).toEqual([1, 1, ["/prose"]]);
  for (const output of [run.stderr, check.stdout]) {
    expect(output).toMatch(/step.feature:3: .* is read as description.*"Given "/);
    expect(output).toMatch(/heading.feature:2: .* is read as description.*"Background:"/);
  }
});

test("each row of a data file is a test that can be told apart, rerun and reported", async () => {
  const { baseUri, urls } = await serve();
  const source = `Feature: F
    Scenario Outline: log in with <password>
      When I request "/<name>"
      Then the response code is <code>
      @file:data/our users.csv
      Examples:`;
  const csv = "Users\nname;password;code\nada;first-secret;200\n\nbob;second-secret;404\n";
  const reports = { html: "r.html", junit: "r.xml", messages: "r.ndjson" };
  const suite = project(
    { "features/a.feature": source, "features/data/our users.csv": csv },
    { baseUri, reports },
  );
  const run = await suite.jest();
  expect([run.passed.length, run.failed.length, run.passed[0] === run.failed[0]]).toEqual([
    1,
    1,
    false,
  ]);
  const message = run.message(run.failed[0]);
  expect(message).toMatch(
    /features\/data\/our users.csv:5:\n +name: bob\n +password: .*\n +code: 404/,
  );
  const written = Object.values(reports).map((file) => suite.read(file));
  expect([run.output, ...written].join()).not.toMatch(/first-secret|second-secret/);
  expect(suite.read("r.xml")).toMatch(/tests="2".* failures="1"/);
  expect(suite.read("r.ndjson")).toContain('"value":"bob"');

  const [, line] = /Rerun: BEHAT_API_LINE='?([\d:]+)/.exec(message)!;
  expect((await suite.jest([], { BEHAT_API_LINE: line })).failed).toEqual(run.failed);
  expect(urls()).toEqual(["/ada", "/bob", "/bob"]);
  expect((await suite.cli("check")).stdout).toMatch(/^2 scenarios, 4 steps/);
});
