import { feature, project, steps } from "../support/run";
import { serve } from "../support/servers";

const GET = 'When I request "/a"';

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
