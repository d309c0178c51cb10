import path from "node:path";
import { feature, project, steps, type Project } from "../support/project";
import { serve } from "../support/servers";

type Run = Awaited<ReturnType<Project["jest"]>>;

const LOG = `const log = (line) => require("node:fs").appendFileSync("log", line + "\\n");\n`;
const logOf = (suite: Project) => suite.read("log").trim().split("\n");
const statuses = (run: Run) =>
  Object.fromEntries(
    run.files.map(({ name, status }) => [path.basename(name, ".feature"), status]),
  );
const many = (names: string, step: string) =>
  Object.fromEntries([...names].map((name) => [`${name}.feature`, feature({ [name]: step })]));

describe.each([true, false])("with isolate: %s", (isolate) => {
  test("each file is its own suite, with its own output, snapshots, hooks and failures", async () => {
    const own = steps(`${LOG}
      jest.mock("../../rate", () => 11);
      let count = 0;
      beforeEach(() => { count = 0; });
      BeforeAll(() => log("BeforeAll " + require("node:path").basename(expect.getState().testPath)));
      Given("I say {word}", (_, word) => {
        console.log("said " + word);
        expect([++count, require("../../rate")]).toEqual([1, 11]);
        expect(word).toMatchSnapshot();
      });
      Given("it fails", () => { throw new Error("as it should"); });`);
    const suite = project(
      {
        "features/steps/a.js": own,
        "rate.js": "module.exports = 1;",
        "a.feature": feature({ one: "Given I say apple", "@skip two": "Given it fails" }),
        "b.feature": "Feature: F\nScenario: S\nGiven a\nstray",
        "c.feature": feature({ one: "Given I say cherry", bad: "Given it fails" }),
        "d.feature": feature({ "@skip all": "Given it fails" }),
        "e.feature": "stray",
        "plain.test.js": 'test("plain", () => expect(require("./rate")).toBe(1));',
      },
      { isolate },
    );
    const run = await suite.jest(["-i", "--testLocationInResults"]);
    expect(statuses(run)).toEqual({
      a: expect.stringMatching(/passed|focused/),
      b: "failed",
      c: "failed",
      d: "skipped",
      e: "failed",
      "plain.test.js": "passed",
    });
    expect(run.stderr).toContain("Test Suites: 3 failed, 1 skipped, 2 passed, 5 of 6 total");
    expect(run.stderr).toContain("Snapshots:   2 written, 2 total");
    expect(run.stderr).toMatch(/a.feature[^]*said apple[^]*FAIL .*c.feature[^]*said cherry/);
    expect(run.stderr.match(/^ +said \w+/gm)).toHaveLength(2);
    expect(logOf(suite)).toEqual(["BeforeAll a.feature", "BeforeAll c.feature"]);
    expect(run.tests.slice(0, 2).map(({ location }) => location)).toEqual([
      { line: 2, column: 1 },
      { line: 5, column: 1 },
    ]);
    expect(suite.read("__snapshots__/a.feature.snap")).toMatch(
      /\n\nexports.`F one 1`. = `"apple"`;\n$/,
    );

    suite.write({ "a.feature": feature({ one: "Given I say pear" }) });
    const changed = await suite.jest(["-i", "-t", "one"]);
    expect([changed.passed, changed.message("one")]).toEqual([
      ["one"],
      expect.stringContaining("pear"),
    ]);
    await suite.passes(2, ["-i", "-u", "-t", "one", "a.feature", "c.feature"]);
    expect(suite.read("__snapshots__/a.feature.snap")).toContain("pear");
    expect(suite.read("__snapshots__/c.feature.snap")).toContain("cherry");
  });

  test("under concurrency, a snapshot or an assertion count fails its own scenario, retried or not", async () => {
    const own = steps(`jest.retryTimes(1);
      const pause = (ms) => new Promise((done) => setTimeout(done, ms));
      Given("a snapshot of {int}", async (_, value) => { await pause(20); expect(value).toMatchSnapshot(); await pause(100); });
      Given("nothing is asserted", async () => { expect.hasAssertions(); await pause(60); });
      Given("one thing is asserted", async () => { expect.assertions(1); expect(1).toBe(1); await pause(60); });`);
    const scenarios = (value: number) => ({
      first: "Given one thing is asserted",
      changed: `Given a snapshot of ${value}`,
      kept: "Given a snapshot of 7",
    });
    const suite = project(
      { "features/steps/a.js": own, "a.feature": feature(scenarios(1)) },
      { isolate, concurrency: 4 },
    );
    await suite.passes(3);
    const stored = suite.read("__snapshots__/a.feature.snap");
    suite.write({ "a.feature": feature({ ...scenarios(2), idle: "Given nothing is asserted" }) });
    const run = await suite.jest();
    expect([run.passed, run.failed]).toEqual([
      ["first", "kept"],
      ["changed", "idle"],
    ]);
    expect(suite.read("__snapshots__/a.feature.snap")).toBe(stored);
  });

  test("a reporter of the user's hears of each scenario under its own file", async () => {
    const reporter = `${LOG} module.exports = class {
      onTestCaseStart(test, { title }) { log(test.path.slice(-9) + " starts " + title); }
      onTestCaseResult(test, { title, status }) { log(test.path.slice(-9) + " " + status + " " + title); }
    };`;
    const { baseUri } = await serve();
    const files = { ...many("a", 'When I request "/"'), ...many("b", "Given it is undefined") };
    const config = { reporters: ["default", "<rootDir>/reporter.js"] };
    const suite = project({ ...files, "reporter.js": reporter }, { baseUri, isolate }, config);
    await suite.jest();
    expect(logOf(suite)).toEqual([
      "a.feature starts a",
      "a.feature passed a",
      "b.feature starts b",
      "b.feature failed b",
    ]);
  });

  test("a step file that throws fails every file with its error", async () => {
    const files = {
      ...many("abc", "Given one"),
      "features/steps/a.js": 'throw new Error("no database");',
    };
    const run = await project(files, { isolate }).jest(["-i"]);
    expect(run.files.map(({ message }) => message.includes("no database"))).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("coverage counts the code of every file, also if the last is broken", async () => {
    const suite = project(
      {
        "sign.js": "module.exports = (n) => {\n  if (n < 0) return -1;\n  return 1;\n};",
        "features/steps/a.js": steps(
          'Given("the sign of {int}", (_, n) => require("../../sign")(n));',
        ),
        "a.feature": feature({ S: "Given the sign of 2" }),
        "b.feature": feature({ S: "Given the sign of -2" }),
        "c.feature": "stray",
      },
      { isolate },
      { collectCoverageFrom: ["sign.js"], coverageReporters: ["json-summary"] },
    );
    for (const provider of ["babel", "v8"]) {
      await suite.jest(["-i", "--coverage", `--coverageProvider=${provider}`]);
      const { total } = JSON.parse(suite.read("coverage/coverage-summary.json"));
      expect([provider, total.statements.pct]).toEqual([provider, 100]);
    }
  });

  test("files that run one at a time run in the order of their paths", async () => {
    const { baseUri, urls } = await serve();
    const names = ["2", "10", "a/z", "B", "c"];
    // Jest would start with the largest.
    const files = names.map((name, index) => [
      `${name}.feature`,
      feature({ S: `When I request "/${name}"` }) + "\n".repeat(index),
    ]);
    const reverse = `module.exports = class { sort(tests) { return tests.sort((a, b) => (a.path < b.path ? 1 : -1)); } cacheResults() {} };`;
    const suite = project(
      { ...Object.fromEntries(files), "reverse.js": reverse },
      { baseUri, isolate },
    );
    await suite.passes(5, ["-w", "2"]);
    await suite.passes(5, ["--testSequencer", "./reverse.js"]);
    expect(urls().join(" ")).toBe("/2 /10 /a/z /B /c /c /a/z /B /2 /10");
  });
});

describe("a shared sandbox", () => {
  const hooks = steps(`${LOG}
    log("load " + process.env.JEST_WORKER_ID);
    beforeAll(() => log("open"));
    afterAll(() => log("close"));
    Given("it passes", () => log("step"));
    Given("it fails", () => { throw new Error("as it should"); });`);

  test("loads the step files once, and runs Jest's beforeAll and afterAll once", async () => {
    const files = { ...many("bc", "Given it passes"), ...many("ad", "Given it fails") };
    const suite = project({ ...files, "features/steps/a.js": hooks }, { isolate: false });
    await suite.passes(2, ["-i", "-t", "F [bc]"]);
    expect(logOf(suite)).toEqual(["load 1", "open", "step", "step", "close"]);
  });

  test("is one for each worker, and each file runs in one of them", async () => {
    const files = { ...many("abcdef", "Given it passes"), "features/steps/a.js": hooks };
    const suite = project(files, { isolate: false, parallel: true });
    expect((await suite.passes(6, ["-w", "2"])).passed).toEqual([..."abcdef"]);
    expect(
      logOf(suite)
        .filter((line) => /^(load|step)/.test(line))
        .sort(),
    ).toEqual(["load 1", "load 2", ...Array(6).fill("step")]);
  });

  test("closes before --bail ends the run, and goes on until then", async () => {
    const files = { ...many("ac", "Given it fails"), ...many("bd", "Given it passes") };
    const suite = project(
      { ...files, "features/steps/a.js": hooks },
      { isolate: false },
      { bail: 2 },
    );
    const { code, stderr } = await suite.jest(["-i"]);
    expect([code, stderr]).toEqual([
      1,
      expect.stringContaining("2 failed, 1 passed, 3 of 4 total"),
    ]);
    expect(logOf(suite).slice(-2)).toEqual(["step", "close"]);
  });

  test("fails for an afterAll, and for an error that an earlier file's step left behind", async () => {
    const own = steps(`let go;
      afterAll(() => { throw new Error("cannot close"); });
      Given("a trap", () => { new Promise((resolve) => (go = resolve)).then(() => { throw new Error("late trouble"); }); });
      Given("it springs", () => { go(); return new Promise((done) => setTimeout(done, 20)); });
      Given("it passes", () => {});`);
    const files = {
      ...many("a", "Given a trap"),
      ...many("b", "Given it springs"),
      ...many("cd", "Given it passes"),
    };
    const run = await project({ ...files, "features/steps/a.js": own }, { isolate: false }).jest([
      "-i",
    ]);
    expect(statuses(run)).toEqual({ a: "passed", b: "failed", c: "passed", d: "failed" });
    expect(run.stderr).toMatch(/b.feature[^]*nothing waited for failed: late trouble[^]*d.feature/);
    expect(run.stderr).toMatch(/d.feature[^]*\n +cannot close/);
  });

  test("keeps an earlier file's secrets out of failures, and does not let them change titles", async () => {
    const { baseUri } = await serve();
    const outline =
      'Feature: F\nScenario Outline: as <role>\nWhen I request "/"\nExamples:\n| role |\n| k3y-Xq81-admin |';
    const login =
      'Given I am authenticating as "ada" with password "k3y-Xq81-admin"\nWhen I request "/"';
    const files = {
      ...many("a", login),
      "b.feature": outline,
      "features/steps/a.js":
        'afterAll(() => { throw new Error("cannot revoke k3y-Xq81-admin"); });',
    };
    const run = await project(files, { baseUri, isolate: false }).jest();
    expect(run.passed).toEqual(["a", "as k3y-Xq81-admin"]);
    expect(run.stderr).toContain("cannot revoke ***");
  });
});

test.each([
  ["no code of the user's", {}, {}, 1],
  ["a step file", { "features/steps/a.js": "" }, {}, 2],
  ["a set-up file", { "setup.js": "" }, { setupFiles: ["./setup.js"] }, 2],
])(
  "with %s, two files have this many sandboxes by default: %#",
  async (_, files, config, sandboxes) => {
    const { baseUri, server } = await serve();
    // A sandbox closes its connections when it ends.
    let connections = 0;
    server.on("connection", () => connections++);
    const options = { baseUri, isolate: undefined };
    await project({ ...many("ab", 'When I request "/"'), ...files }, options, config).passes(2, [
      "-i",
    ]);
    expect(connections).toBe(sandboxes);
  },
);
