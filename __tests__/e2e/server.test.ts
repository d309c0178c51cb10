import { API, survivors } from "../support/process-tree";
import { feature, project } from "../support/run";
import { closedAddress, serve } from "../support/servers";

const get = (url: string, status = 200) =>
  `When I request "${url}"\nThen the response code is ${status}`;
const server = { command: "node api.js; true" };

test("the server is started, waited for, and stopped with its whole tree", async () => {
  const suite = project(
    { "api.js": API, "a.feature": feature({ S: get("/a") }) },
    { server: { command: "node api.js stubborn", readyPath: "/health" } },
  );
  await suite.passes(1);
  expect(suite.read("requests").match(/\/\w+/g)).toEqual(["/health", "/health", "/health", "/a"]);
  expect(survivors(suite)).toEqual([]);
});

test("a server that dies fails the scenarios after it with its last output", async () => {
  const suite = project(
    {
      "api.js": API,
      "a.feature": feature({ before: get("/a"), dies: get("/die"), after: get("/a") }),
    },
    { server: { command: 'node -e "setTimeout(() => {}, 600)" && node api.js' } },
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
    { command: 'echo starting; node -e "setTimeout(() => {}, 60000)"', timeout: 2000 },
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
