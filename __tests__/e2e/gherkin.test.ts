import { feature, project, steps } from "../support/run";
import { serve } from "../support/servers";

const NOTE = {
  "features/steps/note.js": steps('Given("I note :text", ({ api }, text) => api.get(text));'),
};

test("rules, backgrounds, outlines and repeated titles each run once, with their own steps", async () => {
  const { baseUri, urls } = await serve();
  const source = `Feature: Shop
    Background:
      Given I note "all"
    Scenario Outline: get <id>
      Given I note "<id>"
      Examples:
        | id |
        | 1  |
        | 2  |
    Scenario: Only a background
    Rule: First
      Background:
        Given I note "first"
      Scenario: Same
        Given I note "a"
    Rule: Second
      Scenario: Same
        Given I note "b"`;
  const run = await project({ "a.feature": source, ...NOTE }, { baseUri }).passes(5);
  expect(
    run.tests.map(({ ancestorTitles, title }) => [...ancestorTitles, title].join(" > ")),
  ).toEqual([
    "Shop > get 1",
    "Shop > get 2",
    "Shop > Only a background",
    "Shop > First > Same",
    "Shop > Second > Same",
  ]);
  expect(urls().join("")).toBe("/all/1/all/2/all/all/first/a/all/b");
});

test("files without anything to run are skipped, and syntax errors name their line", async () => {
  const run = await project({
    "empty.feature": "",
    "commented.feature": "# Feature: Old\n#   Scenario: Gone\n",
    "stepless.feature": "Feature: F\nScenario: To be written\n",
    "prose.feature": "Feature: F\nScenario: S\nGiven a\nstray words\n",
    "row.feature": "Feature: F\nScenario: S\nGiven a\n| a | b\n",
    "fence.feature": 'Feature: F\nScenario: S\nGiven a\n"""\nopen\n',
    "stray.feature": Buffer.concat([Buffer.from("Feature: Café\n# "), Buffer.from([0xe9])]),
    "language.feature": "# language: frr\nFeature: F\n",
    "huge.feature": `Feature: F\n${"# padding\n".repeat(1_000_001)}`,
  }).jest();
  expect(run.skipped).toEqual(["has no scenarios", "has no scenarios", "To be written"]);
  expect(run.json.numFailedTestSuites).toBe(6);
  expect(run.stderr).toContain("stray.feature:2 holds a byte that is not UTF-8");
  expect(run.stderr).toMatch(
    /syntax error at prose.feature:4: expected .*a step.*, but found "stray words"/,
  );
  expect(run.stderr).toContain("row.feature:4: a table row must end with |");
  expect(run.stderr).toContain(
    'fence.feature:5: expected a doc string fence ("""), but found the end of the file',
  );
  expect(run.stderr).toContain(
    'language.feature:1: the language "frr" is unknown. Did you mean "fr"?',
  );
  expect(run.stderr).toContain("the limit for a feature file is 10 MB");
  expect(run.stderr).not.toMatch(/dist[\\/]|node_modules/);
});

describe("choosing what runs", () => {
  const tagged = `@shop
    Feature: F
      Scenario: plain
        Given I note "x"
      @skip
      Scenario: skipped
        Given this is undefined
      @slow
      Rule: R
        Scenario Outline: row <n>
          Given I note "x"
          @first
          Examples:
            | n |
            | 1 |
          @needs review
          Examples:
            | n |
            | 2 |`;
  const files = {
    "a.feature": tagged,
    "b.feature": feature({ other: 'Given I note "x"' }),
    ...NOTE,
  };

  test.each([
    [{ tags: "@shop and not @slow" }, {}, [], ["plain"]],
    [{ tags: "@nothing" }, { BEHAT_API_TAGS: "@first,@needs review&&~@first" }, [], ["row 2"]],
    [{ tags: "@nothing" }, {}, ["--passWithNoTests"], []],
    [{}, {}, ["-t", "R row 1|other"], ["row 1", "other"]],
    [{}, {}, ["b.feature"], ["other"]],
  ])("options %j, environment %j, arguments %j", async (options, env, args, titles) => {
    const run = await project(files, {
      ...(await serve().then(({ baseUri }) => ({ baseUri }))),
      ...options,
    }).passes(titles.length, args, env);
    expect(run.passed).toEqual(titles);
  });

  test("@only speaks for its own file", async () => {
    const { baseUri } = await serve();
    const run = await project(
      { ...files, "a.feature": tagged.replace("@first", "@only") },
      { baseUri },
    ).passes(2);
    expect(run.passed).toEqual(["row 1", "other"]);
  });
});
