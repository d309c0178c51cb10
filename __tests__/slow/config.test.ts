import { exec, feature, project, steps } from "../support/project";
import * as inProcess from "../support/run";
import { serve } from "../support/servers";

const GET = { "a.feature": feature({ S: 'When I request "/a"' }) };

test.each([
  [{ baseUrl: "http://localhost" }, '"baseUrl" is unknown. Did you mean "baseUri"?'],
  [{ tags: "@a and" }, 'The tag expression "@a and" is invalid'],
  [{ steps: "stepz/*.js" }, '"steps" matches no file'],
  [{ tls: { ca: "missing.pem" } }, "Cannot read missing.pem: there is no such file."],
])("the wrong option %j stops the run, once and without a stack", async (options, message) => {
  const { baseUri, requests } = await serve();
  const run = await inProcess
    .project({ ...GET, "b.feature": GET["a.feature"] }, { baseUri, ...options })
    .jest();
  expect([run.code, run.stderr.split(message).length - 1, requests]).toEqual([1, 1, []]);
  expect(run.stderr).not.toMatch(/^\s+at /m);
});

test("BEHAT_API_BASE_URI overrides baseUri, also from a set-up file", async () => {
  const [configured, overriding] = [await serve(), await serve()];
  const files = { ...GET, "env.js": `process.env.BEHAT_API_BASE_URI = "${overriding.baseUri}";` };
  await inProcess
    .project(files, { baseUri: configured.baseUri }, { setupFiles: ["./env.js"] })
    .passes(1);
  expect([configured.urls(), overriding.urls()]).toEqual([[], ["/a"]]);
});

test("a config's own globalSetup, reporters, environment and set-up files take nothing away", async () => {
  const { baseUri } = await serve();
  const suite = project(
    {
      "a.feature": feature({ S: "Then all is there" }),
      "global.js": 'module.exports = () => { process.env.FROM_SETUP = "yes"; };',
      "after-env.js": "expect.extend({ toBeFine: () => ({ pass: true }) });",
      "features/steps/a.js": steps(`Then("all is there", async ({ api }) => {
        const { expect } = require("@jest/globals");
        expect((await api.get("/")).json()).toStrictEqual({ method: "GET", url: "/", headers: expect.any(Object), body: "" });
        expect([process.env.FROM_SETUP, typeof window]).toEqual(["yes", "object"]);
        expect(0).toBeFine();
      });`),
    },
    { baseUri, reports: { junit: "junit.xml" } },
    {
      globalSetup: "./global.js",
      reporters: ["default"],
      testEnvironment: "jsdom",
      setupFilesAfterEnv: ["./after-env.js"],
      resetModules: true,
    },
  );
  await suite.link("jest-environment-jsdom").passes(1, ["--detectOpenHandles"]);
  expect(suite.read("junit.xml")).toContain('tests="1"');
});

test.each([
  [{ runner: "jest-runner" }, 1, 'runner: "behat-api-jest/runner",'],
  [{ moduleFileExtensions: ["js"] }, 1, 'moduleFileExtensions: ["js", "feature"],'],
  [{ testMatch: ["**/*.test.js"] }, 0, 'add "**/*.feature" to it'],
])("%j cuts a wire, and the line to add is shown", async (config, code, line) => {
  const run = await project(
    { ...GET, "a.test.js": 'test("a", () => expect(1).toBe(1));' },
    {},
    config,
  ).jest();
  expect([run.code, run.stderr]).toEqual([code, expect.stringContaining(line)]);
});

test("the matchers work without the preset, under jsdom, and with the expect package alone", async () => {
  const checks = `expect({ a: [1] }).toContainJson({ a: "@length(1)" });
    expect([{ a: 1, b: 2 }]).toEqual([expect.toContainJson({ a: 1 })]);
    expect(() => expect({ a: 1 }).toContainJson({ a: "1" })).toThrow('expected "1", received 1');`;
  const suite = project({
    "jest.config.json": { transform: {} },
    "node.test.js": `require("behat-api-jest/matchers");\ntest("node", () => { ${checks} });`,
    "dom.test.js": `/** @jest-environment jsdom */\nrequire("behat-api-jest/matchers");\ntest("dom", () => { ${checks} });`,
    "alone.mjs": `import "behat-api-jest/matchers";\nimport { expect } from "expect";\n${checks}\nconsole.log("checked");`,
  }).link("jest-environment-jsdom", "expect");
  await suite.passes(2);
  expect((await exec(process.execPath, ["alone.mjs"], suite.root)).output).toBe("checked\n");
});

test("--silent hides what BEHAT_API_DEBUG prints", async () => {
  const { baseUri } = await serve();
  const suite = project({ "a.feature": feature({ S: 'When I request "/order"' }) }, { baseUri });
  const env = { BEHAT_API_DEBUG: "1" };
  expect((await suite.passes(1, [], env)).stderr).toContain("/order");
  expect((await suite.passes(1, ["--silent"], env)).stderr).not.toContain("/order");
});
