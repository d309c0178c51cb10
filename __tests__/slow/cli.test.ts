import { emptyProject, feature, project, steps } from "../support/project";
import { serve } from "../support/servers";

test.each([[""], ["init"], ["check"], ["steps"], ["migrate"], ["types"], ["report"]])(
  "%s --help exits with 0",
  async (command) => {
    const { code, stdout } = await emptyProject().cli(...[command, "--help"].filter(Boolean));
    expect([code, stdout]).toEqual([
      0,
      expect.stringContaining(`Usage: behat-api-jest ${command}`),
    ]);
  },
);

test.each([
  [[]],
  [["chekc"]],
  [["check", "--jsno"]],
  [["check", "nowhere"]],
  [["check"]],
  [["migrate"]],
  [["types"]],
  [["types", "--out", "a.ts"]],
  [["report"]],
])("the wrong use %j exits with 2, and shows no stack", async (args: string[]) => {
  const { code, stdout, stderr } = await emptyProject().cli(...args);
  expect([code, stdout, stderr === "", /^\s+at /m.test(stderr)]).toEqual([2, "", false, false]);
});

describe("check", () => {
  const OWN = `import { Given, BeforeAll } from "behat-api-jest";
    import { word } from "@/word";
    console.log("noise");
    BeforeAll(({ api }) => api.get("/"));
    Given(word, (): void => {});
    Given("twice", () => {});
    Given(/^twice$/, () => {});`;
  const SOURCE = `Feature: F
    Background:
      Given mine
    Scenario Outline: O
      When I request "/"
      Then I own <n> cukes
      Examples:
        | n |
        | 1 |
        | 2 |
    Scenario: S
      Given twice`;
  const files = {
    "features/a.feature": SOURCE,
    "features/b.feature": "Feature: F\nScenario: S\nGiven a\nstray",
    "features/steps/a.ts": OWN,
    "src/word.ts": 'export const word = "mine";',
  };
  const mapped = {
    moduleNameMapper: { "^@/(.*)": "<rootDir>/src/$1" },
    globalSetup: "./src/never.js",
  };
  const never = { "src/never.js": 'throw new Error("ran");' };

  test("--json lists every finding, sends nothing and starts nothing", async () => {
    const { baseUri, requests } = await serve();
    const suite = project(
      { ...files, ...never },
      { baseUri, server: { command: "touch started" } },
      mapped,
    );
    const { code, stdout } = await suite.cli("check", "--json");
    expect(JSON.parse(stdout)).toEqual({
      scenarios: 3,
      steps: 8,
      undefined: [1, 2].map((n) => ({
        file: "features/a.feature",
        line: 6,
        text: `I own ${n} cukes`,
      })),
      ambiguous: [{ file: "features/a.feature", line: 12, text: "twice" }],
      stubs: [],
      errors: [
        { file: "features/b.feature", line: 4, text: expect.stringContaining('found "stray"') },
      ],
    });
    expect([code, requests, suite.has("started")]).toEqual([1, [], false]);
  });

  test("groups its findings, with a snippet that defines the step", async () => {
    const suite = project({ ...files, ...never }, {}, mapped);
    const { stdout } = await suite.cli("check", "features/a.feature");
    expect(stdout.match(/Undefined step/g)).toHaveLength(1);
    expect(stdout).toMatch(
      /Ambiguous step: twice[^]*features\/steps\/a.ts:6[^]*3 scenarios, 8 steps: 2 undefined, 1 ambiguous, 0 errors/,
    );
    suite.write({
      "features/steps/b.ts": /import \{[^]*?\}\);/.exec(stdout)![0].replace(/throw .*/, ""),
      "features/a.feature": SOURCE.replace("twice", "mine"),
    });
    expect((await suite.cli("check", "features/a.feature")).code).toBe(0);
  });

  test("names a step file that does not load", async () => {
    const { code, stdout } = await project({
      "a.feature": feature({ S: 'When I request "/"' }),
      "features/steps/a.js": "\nmissing();",
    }).cli("check");
    expect([code, stdout]).toEqual([
      1,
      expect.stringContaining(
        "Error at features/steps/a.js:2: A step file failed to load: missing is not defined",
      ),
    ]);
  });

  test("works without any config", async () => {
    const { code, stdout } = await emptyProject()
      .write({ "a.feature": feature({ S: 'When I request "/"' }) })
      .cli("check");
    expect([code, stdout]).toEqual([0, "1 scenario, 1 step: 0 undefined, 0 ambiguous, 0 errors\n"]);
  });
});

test("steps finds built-in and own sentences, each with an example", async () => {
  const { stdout } = await project({
    "features/steps/a.js": steps('Given("a bearer of {int} gift(s)", () => {});'),
  }).cli("steps", "BEARER");
  expect(stdout).toContain(
    "a bearer of {int} gift(s)   (features/steps/a.js:2)\n  Example: Given a bearer of 3 gifts",
  );
  expect(stdout).toMatch(
    /^# Recommended \(1\)\n\nI am using the bearer token :token\n.*\n {2}Example: Given I am using/,
  );
  expect(stdout).not.toContain("XML");
});

test("a secret that is an ordinary word stays in the words of a stub that check prints", async () => {
  const S = 'Given I authenticate with the token "admin"\nAnd I am an admin of account "a"';
  const { stdout } = await project({ "a.feature": feature({ S }) }).cli("check");
  expect(stdout).toContain("I am an admin of account {string}");
});
