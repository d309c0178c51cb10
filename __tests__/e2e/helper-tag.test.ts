import { doc, feature, run, steps } from "../support/run";

const PASSES = 'Given a variable "a" with value "1"';
const FAILS = "Then the response status code should be 500";
const OLD_SUITE = feature({ a: PASSES, "@helper old": FAILS });

const uncalled = (stderr: string) =>
  Array.from(stderr.matchAll(/the (.*) never runs: it is tagged @helper/g), ([, place]) => place);

describe("in a Behat dialect", () => {
  test("a suite that calls no helper keeps its tests with that tag", async () => {
    const { failed, stderr } = await run(OLD_SUITE);
    expect(failed).toEqual(["old"]);
    expect(uncalled(stderr)).toEqual([]);
  });

  test("such a test can be selected by the tag", async () => {
    expect((await run(OLD_SUITE, { tags: "@helper" })).failed).toEqual(["old"]);
  });

  test.each([
    ["a comment", { "b.feature": `# I run the scenario "old"\n${feature({ b: PASSES })}` }],
    [
      "a doc string",
      { "b.feature": feature({ "@skip b": `Given x${doc('I run the scenario "old"')}` }) },
    ],
    ["a comment in a step file", { "features/steps/a.js": '// I run the scenario "old"' }],
    [
      "the suite's own step",
      {
        "b.feature": feature({ b: 'When I run the scenario "old"' }),
        "features/steps/a.js": steps('When("I run the scenario :name", () => {});'),
      },
    ],
  ])("the words of a call in %s are no call", async (_, files) => {
    expect((await run({ "a.feature": OLD_SUITE, ...files })).failed).toEqual(["old"]);
  });

  test.each([
    [
      "a feature",
      { "b.feature": feature({ b: 'When I run the scenario "old" from "a.feature"' }) },
    ],
    [
      "a step file",
      {
        "features/steps/a.js": steps(`When("x", ({ step }) => step('I run the scenario "old"'));`),
      },
    ],
  ])("a call in %s makes it a helper, also if the caller does not run", async (_, files) => {
    const { tests } = await run({ "a.feature": OLD_SUITE, ...files }, {}, { args: ["/a.feature"] });
    expect(tests.map(({ title }) => title)).toEqual(["a"]);
  });
});

describe("in the strict dialect", () => {
  const strict = { dialect: "strict" };

  test("a helper is no test although nothing calls it, and is warned of", async () => {
    const { tests, stderr } = await run({ "a.feature": OLD_SUITE }, strict);
    expect(tests.map(({ title }) => title)).toEqual(["a"]);
    expect(uncalled(stderr)).toEqual(['scenario "old" at a.feature:5']);
  });

  test("each helper that nothing calls is warned of, and no other", async () => {
    const helpers = ["plain", "later", "add 1", "in code", "far", "idle"];
    const files = {
      "a.feature": feature({
        ...Object.fromEntries(helpers.map((title) => [`@helper ${title}`, PASSES])),
        a: `${PASSES}
          When I run the scenario plain
          And afterwards I run the scenario 'later'
          And I run the scenario "add {{ a }}"`,
      }),
      "lib/b.feature": feature({
        "@helper plain": PASSES,
        b: 'When I run the scenario "far" from "../a.feature"',
      }),
      "features/steps/a.js": steps(
        `When("x", ({ step }) => step('I run the scenario "in code"'));`,
      ),
    };
    expect(uncalled((await run(files, strict)).stderr)).toEqual([
      'scenario "idle" at a.feature:18',
      'scenario "plain" at lib/b.feature:3',
    ]);
  });

  test("a title that a step file computes may be any helper's", async () => {
    const own = 'When("I do :it", ({ step }, it) => step(`I run the scenario "${it}"`));';
    expect(uncalled((await run(OLD_SUITE, strict, { steps: own })).stderr)).toEqual([]);
  });
});
