import fs from "node:fs";
import { API, survivors } from "../support/process-tree";
import { feature, project, until } from "../support/project";

const SECRET = "s3ss10n-0f-ada";

test.each(["SIGINT", "SIGKILL"] as const)("no server is left when Jest gets %s", async (signal) => {
  const suite = project(
    { "api.js": API, "a.feature": feature({ S: 'When I request "/hang"' }) },
    { server: { command: "node api.js; true" } },
  );
  const { child, ended } = suite.startJest([], { TMPDIR: suite.path("..") });
  await until(() => suite.has("requests"));
  child.kill(signal);
  await ended;
  await until(() => survivors(suite).length === 0);
});

test("Ctrl-C leaves no credential in a temporary file", async () => {
  const api = `console.log("my key is " + process.env.API_KEY);
    require("node:http").createServer(() => require("node:fs").writeFileSync("asked", "")).listen(process.env.PORT);`;
  const suite = project({
    "a.feature": feature({ S: 'When I request "/a"' }),
    "api.js": api,
    "temp/.keep": "",
  });
  const server = { command: "node api.js", env: { API_KEY: SECRET } };
  const behatApi = { server, headers: { "X-Api-Key": SECRET } };
  const config = JSON.stringify({ preset: "behat-api-jest", testEnvironmentOptions: { behatApi } });
  const { child, ended } = suite.startJest(["--config", config], { TMPDIR: suite.path("temp") });
  const holders = () =>
    fs
      .readdirSync(suite.path("temp"), { recursive: true, encoding: "utf8" })
      .filter((name) =>
        fs.statSync(suite.path(`temp/${name}`), { throwIfNoEntry: false })?.isFile(),
      )
      .filter((name) => name.endsWith(".log") || suite.read(`temp/${name}`).includes(SECRET));
  await until(() => suite.has("asked"));
  expect(holders()).toEqual([expect.stringMatching(/server-1.log$/)]);
  child.kill("SIGINT");
  await ended;
  await until(() => holders().length === 0);
});

test("--bail stops the server, and still writes the reports", async () => {
  const failing = feature({ S: 'When I request "/a"\nThen the response code is 404' });
  const suite = project(
    { "api.js": API, "a.feature": failing, "b.feature": failing },
    { server: { command: "node api.js; true" }, reports: { junit: "junit.xml" } },
  );
  expect((await suite.inNewProcesses().jest(["--bail"])).code).toBe(1);
  expect(suite.read("junit.xml")).toContain('tests="1" skipped="0" failures="1"');
  expect(survivors(suite)).toEqual([]);
});
