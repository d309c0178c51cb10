import path from "node:path";
import { exec, feature, Project, ROOT, temporaryFolder } from "../support/project";
import { serve } from "../support/servers";

const STEP = `import { expect } from "@jest/globals";
import { Then } from "behat-api-jest";
Then("it has {int} keys", ({ response }, count) => {
  expect(Object.keys(response.json<object>())).toHaveLength(count);
  expect(response).toHaveStatus("success");
});`;

/** It loads parts that only some suites need. */
const PLAIN = `import "behat-api-jest/matchers";
import { word } from "./word.js";
test("plain", () => {
  expect({ a: word }).toContainJson({ a: "real" });
  expect({ a: word }).toMatchJsonSchema({ properties: { a: { format: "hostname" } } });
});`;

export async function succeed(command: string, args: string[], cwd: string, env: object = {}) {
  const result = await exec(command, args, cwd, env);
  expect({ code: result.code, output: result.code === 0 ? "" : result.output }).toEqual({
    code: 0,
    output: "",
  });
  return result.stdout.trim();
}

export async function pack() {
  const folder = temporaryFolder();
  const args = ["pack", "--silent", "--pack-destination", folder];
  return path.join(folder, await succeed("npm", args, ROOT));
}

export function npmInstall(folder: string, packages: string[], env: object = {}) {
  const args = ["install", "--prefer-offline", "--no-audit", "--no-fund", "--save-dev"];
  return succeed("npm", [...args, ...packages], folder, env);
}

/** Installs a program outside any project, and returns the environment that has it on PATH. */
export async function withTool(name: string) {
  const { root } = new Project(temporaryFolder()).write({ "package.json": {} });
  await npmInstall(root, [name]);
  return { PATH: [path.join(root, "node_modules/.bin"), process.env.PATH].join(path.delimiter) };
}

/** A project with one scenario that passes, one that fails, and a plain test. */
export async function smallSuite(manifest: object = {}) {
  const { baseUri } = await serve();
  const reports = { html: "report.html", junit: "junit.xml" };
  return new Project(temporaryFolder()).configure({ baseUri, reports }).write({
    "package.json": manifest,
    "a.feature": feature({
      passes: 'When I request "/"\nThen it has 4 keys\nAnd the response should not be in XML',
      fails: 'When I request "/"\nThen it has 5 keys',
    }),
    "word.js": 'export const word = "real";',
    "a.test.js": PLAIN,
    "features/steps/a.ts": STEP,
  });
}

/** `runner` starts a program of the project, as `npx` does. `more` are the titles of added tests. */
export async function expectToWork(
  suite: Project,
  runner: string,
  env: object = {},
  more: string[] = [],
) {
  const cache = ["--cacheDirectory", suite.path("../cache"), "--no-watchman"];
  const args = ["jest", ...cache, "-w", "2", "--json", "--outputFile", "results.json"];
  suite.write({ "results.json": { testResults: [] } });
  const { output } = await exec(runner, args, suite.root, env);
  const tests: { title: string; status: string }[] = JSON.parse(
    suite.read("results.json"),
  ).testResults.flatMap((file: { assertionResults: object[] }) => file.assertionResults);
  const passed = tests.filter(({ status }) => status === "passed").map(({ title }) => title);
  const expected = ["passes", "plain", ...more].sort();
  expect({ passed: passed.sort(), log: passed.length === expected.length || output }).toEqual({
    passed: expected,
    log: true,
  });
  expect(tests.filter(({ status }) => status === "failed")).toMatchObject([
    { failureMessages: [expect.stringMatching(/a.feature:8[^]*features\/steps\/a.ts:4/)] },
  ]);
  expect(suite.read("junit.xml")).toContain('failures="1"');
  expect(suite.read("report.html")).toContain("it has 5 keys");
  expect(await succeed(runner, ["behat-api-jest", "check"], suite.root, env)).toContain(
    "2 scenarios, 5 steps: 0 undefined",
  );
}
