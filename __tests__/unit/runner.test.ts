import path from "node:path";
import { engine } from "../support/engine";

const { featureFrom } = engine<typeof import("../../src/gherkin/feature")>("gherkin/feature");
const { scenariosAt } = engine<typeof import("../../src/jest/lines")>("jest/lines");
const { toGlob } = engine<typeof import("../../src/jest/main/step-files")>("jest/main/step-files");
const { shellOf } = engine<typeof import("../../src/output/shell")>("output/shell");
const { validateOptions } = engine<typeof import("../../src/services/options")>("services/options");

test("a line selects the scenarios that it is part of", () => {
  const lines = [
    ["Feature: F", ""],
    ["Background:", "a x1 x2 x3 b"],
    ["Given start", "a x1 x2 x3 b"],
    ["@tag", "a"],
    ["Scenario: a", "a"],
    ["When body", "a"],
    ['"""', "a"],
    ["text", "a"],
    ['"""', "a"],
    ["", ""],
    ["# a comment", ""],
    ["Scenario Outline: x<n>", "x1 x2 x3"],
    ["When row <n>", "x1 x2 x3"],
    ["Examples:", "x1 x2"],
    ["| n |", "x1 x2"],
    ["| 1 |", "x1"],
    ["| 2 |", "x2"],
    ["Examples:", "x3"],
    ["| n |", "x3"],
    ["| 3 |", "x3"],
    ["Rule: R", ""],
    ["Scenario: b", "b"],
    ["When table", "b"],
    ["| cell |", "b"],
  ];
  const feature = featureFrom(lines.map(([text]) => text).join("\n"), "a.feature", ".");
  const titlesAt = (line: number) => scenariosAt(feature, line).map(({ title }) => title);
  expect(lines.map(([text], index) => [text, titlesAt(index + 1).join(" ")])).toEqual(lines);
  expect([titlesAt(0), titlesAt(99)]).toEqual([[], []]);
});

test.each([
  [path.win32, "C:\\api (old)", "features\\steps\\**\\*.ts", "features/steps/**/*.ts"],
  [path.win32, "C:\\api (old)", "C:\\api (old)\\glue\\*.js", "glue/*.js"],
  [path.win32, "C:\\api", "!<rootDir>\\glue\\old.js", "!glue/old.js"],
  [path.win32, "C:\\api", "C:\\api-2\\*.js", "C:/api-2/*.js"],
  [path.posix, "/api", "glue/\\[id\\].js", "glue/\\[id\\].js"],
])("a steps entry becomes a glob: %#", (system, rootDir, written, glob) => {
  expect(toGlob(written, rootDir, system)).toBe(glob);
});

describe("the rerun command on Windows", () => {
  const shell = shellOf("win32", {});

  test("has double quotes, which cmd.exe and PowerShell both read", () => {
    expect(shell.command({}, ["npx", "jest", "a.feature", "-t", "^F it's A & B\\.$"])).toBe(
      'npx jest a.feature -t "^F it\'s A & B\\.$"',
    );
  });

  test.each(['say "hi"', "100%", "\\$HOME x", "a `b`", "go!"])(
    "cannot pass %s as a name",
    (name) => {
      expect(shell.canPass(`^F ${name}$`)).toBe(false);
    },
  );

  test("sets variables as PowerShell does, and takes the line back", () => {
    const variables = { BEHAT_API_TAGS: "@it's", BEHAT_API_LINE: "4" };
    expect(shell.command(variables, ["npx", "jest", "$(calc).feature"])).toBe(
      "$env:BEHAT_API_TAGS='@it''s'; $env:BEHAT_API_LINE='4'; npx jest '$(calc).feature'; $env:BEHAT_API_LINE=$null",
    );
  });

  test("is the usual one in Git Bash", () => {
    const bash = shellOf("win32", { MSYSTEM: "MINGW64" });
    expect(bash.command({ BEHAT_API_LINE: "4" }, ["jest", "a b"])).toBe(
      "BEHAT_API_LINE=4 jest 'a b'",
    );
  });
});

test.each([
  [{ app: "app.ts", server: { command: "x" } }, '"server" cannot be set with it'],
  [{ app: "app.ts", baseUri: "http://localhost" }, '"baseUri" cannot be set with it'],
  [{ basePath: "/v1", baseUri: "http://localhost" }, "Write the path there"],
  [{ basePath: "http://localhost/v1" }, "a path without a query"],
  [{ basePath: "/v1?key=1" }, "a path without a query"],
  [{ server: { command: "x", env: { PORT: "80" } } }, "cannot set PORT"],
  [{ server: { command: "x", env: { DEBUG: true } } }, '"server.env.DEBUG" must be a string'],
  [{ isolate: "no" }, "true or false"],
])("%j is refused", (options, message) => {
  expect(() => validateOptions(options)).toThrow(message);
});
