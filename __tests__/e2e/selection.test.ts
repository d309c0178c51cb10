import { emptyProject } from "../support/project";
import { feature, project, steps } from "../support/run";
import { serve } from "../support/servers";

const GET = 'When I request "/a"';

test("tags that select no scenario of the project fail the run, and one shard may have none", async () => {
  const { baseUri, requests } = await serve();
  const files = {
    "a.feature": feature({ "@smoke a": GET }),
    "b.feature": feature({ b: 'When I run the scenario "h"', "@helper @only-helper h": GET }),
  };
  const suite = project(files, { baseUri });
  const misspelt = await suite.jest([], { BEHAT_API_TAGS: "@smoek" });
  expect([misspelt.code, requests]).toEqual([1, []]);
  expect(misspelt.stderr).toMatch(
    /"@smoek" selects no scenario of the project. Did you mean "@smoke"/,
  );
  await suite.passes(0, ["--passWithNoTests"], { BEHAT_API_TAGS: "@smoek" });
  expect((await suite.configure({ baseUri, tags: "@only-helper" }).jest()).code).toBe(1);

  suite.configure({ baseUri, tags: "@smoke" });
  const shards = [await suite.jest(["--shard=1/2"]), await suite.jest(["--shard=2/2"])];
  expect(shards.map(({ code, passed }) => `${code} ${passed}`).sort()).toEqual(["0 ", "0 a"]);
});

test("the line of a step runs its scenario, and a line without one fails the run", async () => {
  const { baseUri } = await serve();
  const suite = project({ "a.feature": feature({ a: GET, b: GET, "@skip c": GET }) }, { baseUri });
  expect((await suite.passes(1, [], { BEHAT_API_LINE: "5" })).passed).toEqual(["b"]);
  for (const line of ["1", "7"]) {
    const { code, stderr } = await suite.jest([], { BEHAT_API_LINE: line });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/no scenario .* line of a.feature/)]);
  }
});

test("@only fails its file under --ci, and a helper scenario is no test", async () => {
  const { baseUri } = await serve();
  const files = {
    "a.feature": feature({ a: GET, "@only b": GET }),
    "b.feature": feature({ c: 'When I run the scenario "h"', "@helper h": GET }),
  };
  const run = await project(files, { baseUri }).jest(["--ci"]);
  expect([run.code, run.tests.map(({ title }) => title)]).toEqual([1, ["c"]]);
  expect(run.stderr).toContain("The scenario at a.feature:5 is tagged @only");
});

test.each(["support/hoks.js", "features/steps/*.ts"])(
  "the entry %s of steps matches nothing, and stops the run",
  async (entry) => {
    const files = { "a.feature": feature({ S: GET }), "support/steps.js": "" };
    const run = await project(files, { steps: ["support/steps.js", entry] }).jest();
    expect([run.code, run.tests]).toEqual([1, []]);
    expect(run.stderr).toContain(`"steps" matches no file: "${entry}"`);
  },
);

test("Gherkin in Markdown is warned of, once", async () => {
  const { baseUri } = await serve();
  const files = { "a.feature": feature({ S: GET }), "docs/b.feature.md": "# Feature: B" };
  const { stderr } = await project(files, { baseUri }).passes(1);
  expect(stderr.match(/Markdown is not read.*docs\/b.feature.md/g)).toHaveLength(1);
});

test("a feature is related to its file of examples and to its helper's feature", async () => {
  const { baseUri } = await serve();
  const files = {
    "a.feature": `Feature: A\nScenario Outline: S\nWhen I request "/<n>"\n@file:rows.json\nExamples:\n`,
    "rows.json": [{ n: 1 }],
    "b.feature": feature({ B: 'When I run the scenario "H" from "lib/h.feature"' }),
    "lib/h.feature": feature({ "@helper H": GET }),
  };
  const suite = project(files, { baseUri });
  expect((await suite.jest(["--findRelatedTests", "rows.json"])).passed).toEqual(["S"]);
  expect((await suite.jest(["--findRelatedTests", "lib/h.feature"])).passed).toEqual(["B"]);
});

test("Composer's packages are left out wherever Jest starts", async () => {
  const { baseUri, urls } = await serve();
  const above = emptyProject().write({
    "php/jest.config.json": {
      preset: "behat-api-jest",
      testEnvironmentOptions: { behatApi: { baseUri } },
    },
    "php/composer.json": {},
    "php/features/a.feature": feature({ own: GET }),
    "php/vendor/acme/lib/b.feature": feature({ foreign: 'When I request "/never"' }),
  });
  const { stderr } = await above.passes(1, ["--config", "php/jest.config.json"]);
  expect(stderr).toContain("Test Suites: 1 passed, 1 total");
  // A list of projects has no preset of its own.
  await above.write({ "jest.config.json": { projects: ["<rootDir>/php"] } }).passes(1);
  expect(urls()).toEqual(["/a", "/a"]);
});

test("skip() shows as skipped, unless something fails", async () => {
  const own = steps(`Given("it is Sunday", ({ skip }) => skip("closed"));
    Given("it fails", () => { throw new Error("not skipped"); });
    After("@messy", () => { throw new Error("messy"); });`);
  const scenarios = {
    early: "Given it is Sunday\nAnd it fails",
    "@messy late": "Given it is Sunday",
  };
  const run = await project({ "a.feature": feature(scenarios), "features/steps/a.js": own }).jest();
  expect([run.skipped, run.failed]).toEqual([["early"], ["late"]]);
});
