// Each worker is a new process that loads all of Jest. A few quicker cases are in ../e2e.
import path from "node:path";
import { API, survivors } from "../support/process-tree";
import { feature, project, steps } from "../support/project";

const get = (url: string) => `When I request "${url}"\nThen the response code is 200`;

test("perWorker gives each worker one server of its own", async () => {
  const files = Object.fromEntries(
    [1, 2, 3, 4, 5].map((n) => [`${n}.feature`, feature({ S: get("/{{ env.JEST_WORKER_ID }}") })]),
  );
  // With shared sandboxes, the quicker worker may take every file.
  const options = { server: { command: "node api.js; true", perWorker: true }, isolate: true };
  const suite = project({ "api.js": API, ...files }, options);
  await suite.passes(5, ["-w", "2"]);
  const served = [...new Set(suite.read("requests").trim().split("\n"))]
    .sort()
    .map((line) => line.split(" "));
  expect(served.map(([worker, , url]) => [worker, url])).toEqual([
    ["1", "/1"],
    ["2", "/2"],
  ]);
  expect(served[0][1]).not.toBe(served[1][1]);
  expect([suite.read("pids").trim().split("\n").length, survivors(suite)]).toEqual([6, []]);
});

test.each([false, true])(
  "an app that throws fails the run with its own error, once (isolate: %s)",
  async (isolate) => {
    const app =
      'module.exports = () => {\n  throw new Error(["no", "database at db://ada:hunter2hunter2@db"].join(" "));\n};';
    const features = [1, 2, 3].map((n) => [`${n}.feature`, feature({ A: get("/"), B: get("/") })]);
    const options = { dialect: "strict", app: "app.js", isolate, reports: { junit: "junit.xml" } };
    const suite = project({ "app.js": app, ...Object.fromEntries(features) }, options);
    const run = await suite.jest(["-w", "2"]);
    expect([run.code, run.tests, run.files.length]).toEqual([1, [], 3]);
    expect(run.stderr.match(/no database at .*/g)).toEqual(["no database at db://ada:***@db"]);
    expect(run.stderr).toMatch(/The app of app.js did not start[^]*app.js:2:9/);
    expect(suite.read("junit.xml")).toMatch(/tests="3" skipped="0" failures="3"[^]*no database/);
  },
);

test("a shared sandbox loses only the file during which its worker dies", async () => {
  const suite = project(
    {
      "features/steps/a.js": steps(
        `Given("it passes", () => {}); Given("it dies", () => process.exit(3));`,
      ),
      "a.feature": feature({ S: "Given it passes" }),
      "b.feature": feature({ S: "Given it dies" }),
      "c.feature": feature({ S: "Given it passes" }),
      "d.feature": feature({ S: "Given it passes" }),
    },
    { isolate: false, parallel: true },
  );
  const run = await suite.jest(["-w", "2"]);
  expect(run.code).toBe(1);
  expect(
    Object.fromEntries(
      run.files.map(({ name, status }) => [path.basename(name, ".feature"), status]),
    ),
  ).toEqual({ a: "passed", b: "failed", c: "passed", d: "passed" });
});

describe("a failed run of apps in several workers", () => {
  const failing = feature({ S: 'When I request "/"\nThen the response code is 500' });
  const files = {
    "app.js": "module.exports = (request, response) => response.end();",
    "a.feature": failing,
    "b.feature": failing,
  };
  const ADVICE = /2 instances of your API ran in parallel.*"database" option.*parallel: false/;

  test("ends with advice on a shared database", async () => {
    expect((await project(files, { app: "app.js" }).jest(["-w", "2"])).stderr).toMatch(ADVICE);
  });

  test("has no such advice if the project has chosen parallel", async () => {
    const run = await project(files, { app: "app.js", parallel: true }).jest(["-w", "2"]);
    expect(run.failed).toHaveLength(2);
    expect(run.stderr).not.toMatch(ADVICE);
  });
});
