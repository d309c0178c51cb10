import fs from "node:fs";
import { feature, project, until, type Project } from "../support/project";
import { closedAddress, serve } from "../support/servers";

/** It starts a child in its own group and one that leaves the group. None of the three heeds SIGTERM if told so. */
const API = `const { spawn } = require("node:child_process");
const fs = require("node:fs");
const stubborn = process.argv.includes("stubborn") ? 'process.on("SIGTERM", () => {});' : "";
eval(stubborn);
const children = [false, true].map((detached) => spawn(process.execPath, ["-e", stubborn + "setTimeout(() => {}, 120000)"], { detached, stdio: "ignore" }));
fs.appendFileSync("pids", [process, ...children].map(({ pid }) => pid + "\\n").join(""));
let probes = 0;
require("node:http").createServer((request, response) => {
  fs.appendFileSync("requests", process.env.JEST_WORKER_ID + " " + process.env.PORT + " " + request.url + "\\n");
  if (request.url === "/die") { console.error("out of memory"); process.exit(3); }
  if (request.url !== "/hang") response.writeHead(request.url === "/health" && ++probes < 3 ? 503 : 200).end();
}).listen(process.env.PORT, "127.0.0.1");`;

const get = (url: string, status = 200) =>
  `When I request "${url}"\nThen the response code is ${status}`;
const server = { command: "node api.js; true" };

function survivors(suite: Project) {
  const pids = suite.read("pids").trim().split("\n");
  expect(pids.length).toBeGreaterThanOrEqual(3);
  return pids.filter((pid) => {
    try {
      process.kill(Number(pid), 0);
      // A zombie has ended, and only waits for someone to notice.
      return (
        process.platform !== "linux" || !/\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"))
      );
    } catch {
      return false;
    }
  });
}

test("the server is started, waited for, and stopped with its whole tree", async () => {
  const suite = project(
    { "api.js": API, "a.feature": feature({ S: get("/a") }) },
    { server: { command: "node api.js stubborn", readyPath: "/health" } },
  );
  await suite.passes(1);
  expect(suite.read("requests").match(/\/\w+/g)).toEqual(["/health", "/health", "/health", "/a"]);
  expect(survivors(suite)).toEqual([]);
});

test("--bail stops the server, and still writes the reports", async () => {
  const failing = feature({ S: get("/a", 404) });
  const suite = project(
    { "api.js": API, "a.feature": failing, "b.feature": failing },
    { server, reports: { junit: "junit.xml" } },
  );
  expect((await suite.jest(["--bail"])).code).toBe(1);
  expect(suite.read("junit.xml")).toContain('tests="1" skipped="0" failures="1"');
  expect(survivors(suite)).toEqual([]);
});

test.each(["SIGINT", "SIGKILL"] as const)("no server is left when Jest gets %s", async (signal) => {
  const suite = project({ "api.js": API, "a.feature": feature({ S: get("/hang") }) }, { server });
  const { child, ended } = suite.startJest([], { TMPDIR: suite.path("..") });
  await until(() => suite.has("requests"));
  child.kill(signal);
  await ended;
  await until(() => survivors(suite).length === 0);
});

test("a server that dies fails the scenarios after it with its last output", async () => {
  const suite = project(
    {
      "api.js": API,
      "a.feature": feature({ before: get("/a"), dies: get("/die"), after: get("/a") }),
    },
    { server: { command: "sleep 0.6 && node api.js" } },
  );
  const run = await suite
    .write({
      "api.js": API.replace("process.exit(3);", "return setTimeout(process.exit, 700, 3);"),
    })
    .jest();
  expect(run.passed).toEqual(["before"]);
  for (const title of ["dies", "after"])
    expect(run.message(title)).toMatch(
      /GET http:.* failed: the connection was[^]*exited with code 3. Its last output:\n.*out of memory/,
    );
  expect(survivors(suite)).toEqual([]);
});

test.each([
  [
    { command: "echo 'no database at db://app:hunter2hunter2@db' >&2; exit 4" },
    /it has exited with code 4[^]*│ no database at db:\/\/app:\*\*\*@db/,
  ],
  [
    { command: "echo starting; sleep 60", timeout: 2000 },
    /after 2000 ms .* nothing listens at .* PORT[^]*│ starting/,
  ],
])("a server that does not come up stops the run with its output", async (failing, message) => {
  const run = await project({ "a.feature": feature({ S: get("/a") }) }, { server: failing }).jest();
  expect([run.code, run.tests, run.stderr]).toEqual([1, [], expect.stringMatching(message)]);
  expect(run.stderr).not.toMatch(/^\s+at /m);
});

test("with baseUri, a server that is there is used, and otherwise one is started at its port", async () => {
  const running = await serve();
  const suite = project(
    { "api.js": API, "a.feature": feature({ S: get("a") }) },
    { server, baseUri: running.baseUri },
  );
  await suite.passes(1);
  expect([running.urls(), suite.has("pids")]).toEqual([["/a"], false]);
  const address = await closedAddress();
  await suite.configure({ server, baseUri: `${address}/v1` }).passes(1);
  expect(suite.read("requests")).toContain(`${new URL(address).port} /v1/a`);
});

test("perWorker gives each worker one server of its own", async () => {
  const files = Object.fromEntries(
    [1, 2, 3, 4, 5].map((n) => [`${n}.feature`, feature({ S: get("/{{ env.JEST_WORKER_ID }}") })]),
  );
  // With shared sandboxes, the quicker worker may take every file.
  const options = { server: { ...server, perWorker: true }, isolate: true };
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

test("the server gets env and basePath, and a failure on a 5xx shows what it printed meanwhile", async () => {
  const api = `require("node:http").createServer(({ url }, response) => {
    console.error(process.env.GREETING + " " + url + " password=hunter2hunter2");
    response.writeHead(Number(url.slice(-3))).end();
  }).listen(process.env.PORT);`;
  const scenarios = { fine: get("200"), missing: get("404"), broken: get("500") };
  const run = await project(
    { "api.js": api, "a.feature": feature(scenarios) },
    { server: { command: "node api.js", env: { GREETING: "hello" } }, basePath: "/v1" },
  ).jest();
  expect(run.message("missing")).not.toContain("hello");
  expect(run.message("broken")).toContain(
    "The server printed during this scenario:\n  │ hello /v1/500 password=***\n\nRerun:",
  );
});
