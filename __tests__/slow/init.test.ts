import { globSync } from "tinyglobby";
import { addScriptFor } from "../../src/cli/npm-script";
import { engine } from "../support/engine";
import { emptyProject } from "../support/project";

const SCRIPT = '"test:api": "jest --config jest.api.config.js"';
const UNIT_TEST = { "src/sum.spec.js": 'test("sums", () => expect(1 + 1).toBe(2));' };

test.each([{}, { type: "module" }])(
  "makes a strict suite that passes as it is, with the package.json %j",
  async (manifest) => {
    const suite = emptyProject().write({ "package.json": manifest });
    expect((await suite.cli("init")).code).toBe(0);
    expect(suite.read("jest.config.js")).toMatch(/dialect: "strict",\s+isolate: false/);
    expect(suite.read("package.json")).toBe(JSON.stringify(manifest));
    await suite.passes(1);
  },
);

test("overwrites nothing, and makes no second config for the preset", async () => {
  const mine = {
    "jest.config.cjs": "module.exports = { preset: 'behat-api-jest' };",
    ".vscode/settings.json": "// mine",
    "features/first.feature": "# mine",
  };
  const suite = emptyProject().write(mine);
  const { stdout } = await suite.cli("init");
  expect(Object.keys(mine).map((name) => suite.read(name))).toEqual(Object.values(mine));
  expect(globSync("jest.*", { cwd: suite.root })).toEqual(["jest.config.cjs"]);
  expect(stdout).toMatch(/"cucumber.glue"[^]*Run it with: npx jest\n/);
});

test("beside Nest's config it writes its own, which the other commands find", async () => {
  const jest = { rootDir: "src", testRegex: ".*\\.spec\\.js$" };
  const suite = emptyProject().write({
    "package.json": { scripts: { test: "jest" }, jest },
    "tsconfig.json": { compilerOptions: { outDir: "dist" } },
    ...UNIT_TEST,
  });
  expect((await suite.cli("init")).stdout).toContain("Run it with: npm run test:api");
  const manifest = suite.read("package.json");
  expect(JSON.parse(manifest)).toEqual({
    scripts: { test: "jest", "test:api": "jest --config jest.api.config.js" },
    jest,
  });
  expect(globSync("features/**/*.ts", { cwd: suite.root })).toEqual([]);
  expect((await suite.passes(1)).passed).toEqual(["sums"]);
  expect((await suite.passes(1, ["--config", "jest.api.config.js"])).passed).toEqual([
    "The root answers",
  ]);
  expect((await suite.cli("check")).stdout).toMatch(/^1 scenario, 4 steps: 0 undefined/);

  expect((await suite.cli("init")).stdout).not.toMatch(/Created|Added/);
  expect(suite.read("package.json")).toBe(manifest);
});

test.each([
  ["tests that need no config", UNIT_TEST, "jest.api.config.js"],
  [
    "a config of that name",
    { "jest.config.js": "", "jest.api.config.js": "" },
    "jest.features.config.js",
  ],
])("leaves %s alone", async (_what, mine, config) => {
  const suite = emptyProject().write(mine);
  await suite.cli("init");
  expect(Object.keys(mine).map((name) => suite.read(name))).toEqual(Object.values(mine));
  expect(globSync("jest.*", { cwd: suite.root }).filter((name) => suite.read(name))).toEqual([
    config,
  ]);
});

test.each([
  ['\uFEFF{\r\n\t"a": "é}",\r\n\t"scripts": {\r\n\t\t"t": "x"@\r\n\t}\r\n}', `,\r\n\t\t${SCRIPT}`],
  [
    '{\n    "a": { "scripts": {} },\n    "n": 1.0@\n}\n',
    `,\n    "scripts": {\n        ${SCRIPT}\n    }`,
  ],
  ['{\n  "scripts": {@},\n  "files": ["scripts", {}]\n}\n', `\n    ${SCRIPT}\n  `],
  ['{ "scripts": { "test:api": "mine"@ } }', `, ${SCRIPT.replace("test:api", "test:features")}`],
  ['{"scripts":{"test":"run-s test:*"@}}', `,${SCRIPT.replace("test:api", "api-test")}`],
  ['{"scripts":{"e2e":"jest --config jest.api.config.js"@}}', ""],
])("the script goes into %j, and nothing else changes", (manifest, added) => {
  const suite = emptyProject().write({ "package.json": manifest.replace("@", "") });
  addScriptFor("jest.api.config.js", suite.root);
  expect(suite.read("package.json")).toBe(manifest.replace("@", added));
});

test("points the editor at Cucumber expressions for all built-in sentences", async () => {
  const { CucumberExpression, ParameterTypeRegistry } = engine<
    typeof import("@cucumber/cucumber-expressions")
  >("../node_modules/@cucumber/cucumber-expressions/dist/index.js");
  const suite = emptyProject();
  await suite.cli("init");
  const glue = globSync(JSON.parse(suite.read(".vscode/settings.json"))["cucumber.glue"], {
    cwd: suite.root,
  })
    .map((file) => suite.read(file))
    .join("\n");
  const expressions = [...glue.matchAll(/^(?:Given|When|Then)\((".*"), /gm)].map(
    ([, source]) => new CucumberExpression(JSON.parse(source), new ParameterTypeRegistry()),
  );
  const examples = engine<typeof import("../../src/services/steps")>(
    "services/steps",
  ).builtInSteps.map(({ example }) => example!.split("\n")[0]);
  expect(
    examples.filter((example) => !expressions.some((expression) => expression.match(example))),
  ).toEqual([]);
});
