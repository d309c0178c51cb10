// Selecting tests with what only the real Jest has: shards, related tests and lists of projects.
import { emptyProject } from "../support/project";
import { feature, project } from "../support/run";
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
