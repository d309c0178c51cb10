// Steps written in Gherkin, with the commands and with all of Jest.
import { feature, project, steps } from "../support/project";

const FILE = "features/steps/books.feature";
const USE = feature({ it: "When I look up a" });

const suite = (lines: string) =>
  project(
    {
      [FILE]: feature({ "@helper I look up :title": lines }),
      "features/steps/a.js": steps('When("in code", () => {});'),
      "features/a.feature": USE,
    },
    { dialect: "strict", parallel: true },
  );

test("steps lists one with its description and its place", async () => {
  const { stdout } = await suite("Searches by title.\nWhen in code").cli("steps", "searches");
  expect(stdout).toContain(
    `I look up :title   (${FILE}:3)\n  Searches by title.\n  Example: When I look up "title"`,
  );
});

test("check finds what is undefined inside one, and counts only the tests", async () => {
  const { stdout } = await suite("When in code\nAnd nothing").cli("check", "--json");
  expect(JSON.parse(stdout)).toMatchObject({
    scenarios: 1,
    steps: 1,
    undefined: [{ file: FILE, line: 5 }],
    errors: [],
  });
});

test("check names a broken file once, also if it is given another", async () => {
  const broken = suite("When in code\n| a |\n| a | b |");
  const { stdout } = await broken.cli("check", "--json", "features/a.feature");
  expect(JSON.parse(stdout).errors).toMatchObject([{ file: FILE, line: 6 }]);
});

test("Jest does not count the file among its suites, and each worker has its steps", async () => {
  const both = suite("When in code").write({ "features/b.feature": USE });
  const { stderr } = await both.passes(2, ["--maxWorkers=2", "--no-cache"]);
  expect(stderr).toContain("Test Suites: 2 passed, 2 total");
});
