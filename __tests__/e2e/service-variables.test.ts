import { feature, project, run } from "../support/run";

const options = { dialect: "strict", app: "app.js", mocks: { rates: { env: "RATES_URL" } } };
const SILENT = feature({
  silent: 'When I request "/a"\nThen the "rates" mock should not have received GET "/a"',
});
const ELSEWHERE = '"http://ada:hush-hush@127.0.0.1:1"';
const OVERWRITTEN = /The variable RATES_URL leads the app .* has been overwritten/;
const listener = (code = "") => `module.exports = (_, response) => { ${code}; response.end(); };`;
const withApp = (code: string, files = {}) =>
  run({ "app.js": code, "a.feature": SILENT, ...files }, options);

test("an app is stopped at the line that overwrites a service's variable", async () => {
  const code = `process.env.RATES_URL = require("./real.js");
    require("node:fs").writeFileSync(__dirname + "/migrated", "");`;
  const suite = project(
    {
      "app.js": code + listener(),
      "real.js": `module.exports = ${ELSEWHERE};`,
      "a.feature": SILENT,
    },
    options,
  );
  const { stderr, code: exitCode } = await suite.jest();
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(OVERWRITTEN);
  expect(stderr).not.toContain("hush-hush");
  expect(suite.has("migrated")).toBe(false);
});

test.each([
  [
    "an app that replaces its whole environment",
    `process.env = { ...process.env, RATES_URL: ${ELSEWHERE} };${listener()}`,
    {},
  ],
  [
    "a step file that overwrites it first",
    listener(),
    { "features/steps/a.js": `process.env.RATES_URL = ${ELSEWHERE};` },
  ],
  ["an app that overwrites it later", listener(`process.env.RATES_URL = ${ELSEWHERE}`), {}],
  ["a port that only starts with the right one", `process.env.RATES_URL += "0";${listener()}`, {}],
])("%s fails the run", async (_name, code, files) => {
  const { stderr, passed } = await withApp(code, files);
  expect(passed).toEqual([]);
  expect(stderr).toMatch(OVERWRITTEN);
});

test.each([
  ["add a path", 'process.env.RATES_URL += "/v1"'],
  ["add a query", 'process.env.RATES_URL += "?a=1"'],
  [
    "name loopback",
    'process.env.RATES_URL = process.env.RATES_URL.replace("127.0.0.1", "localhost")',
  ],
  ["delete it", "delete process.env.RATES_URL"],
  ["set another", `process.env.OTHER_URL = ${ELSEWHERE}`],
])("an app may %s", async (_name, code) => {
  expect((await withApp(`${code};${listener()}`)).passed).toEqual(["silent"]);
});

test("a hook may change the variable for its scenario, also through an env that the app kept", async () => {
  const own = `const app = () => require("../../app.js");
    const { Before, After } = require("behat-api-jest"), given = process.env.RATES_URL;
    Before(() => void (app().env.RATES_URL = ${ELSEWHERE}));
    After(() => void (app().env.RATES_URL = given));`;
  const app = `${listener()} module.exports.env = process.env;`;
  expect((await withApp(app, { "features/steps/a.js": own })).passed).toEqual(["silent"]);
});
