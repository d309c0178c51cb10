import { feature, project } from "../support/run";

const HANDLER = `(request, response) => {
  const url = process.env.HOOKS_URL + "/hook";
  const call = () => fetch(url, { method: "POST", body: "{}" }).catch(() => {});
  if (request.url === "/connected") {
    // It responds when its call has begun, and before anything of that is sent.
    const socket = require("node:net").connect(new URL(url).port, "127.0.0.1", () => {
      response.end();
      setTimeout(() => socket.write("POST /hook HTTP/1.0\\r\\n\\r\\n"), 70);
    });
    return socket.on("error", () => {}).resume();
  }
  response.end();
  if (request.url === "/fetch") call();
  if (request.url === "/http") require("node:http").request(url, { method: "POST" }).on("error", () => {}).end();
  if (request.url === "/soon") setTimeout(call, 10);
  if (request.url === "/later") setTimeout(call, 300);
}`;
const FILES = {
  "app.js": `module.exports = ${HANDLER};`,
  "server.js": `require("node:http").createServer(${HANDLER}).listen(process.env.PORT, "127.0.0.1");`,
};
const mocks = { hooks: { env: "HOOKS_URL" } };
const server = { command: "node server.js" };

const ANSWER = 'Given the "hooks" mock answers POST "/hook" with 204';
const RECEIVED = 'the "hooks" mock should have received POST "/hook"';
const NOT_RECEIVED = 'the "hooks" mock should not have received POST "/hook"';

test.each([
  ["app", "/fetch", { app: "app.js" }],
  ["app", "/http", { app: "app.js" }],
  ["server", "/connected", { server }],
])("with %s, a call that %s does not await belongs to its scenario", async (_name, path, api) => {
  const ask = `When I request "${path}"`;
  const source = feature({
    denied: `${ANSWER}\n${ask}\nThen ${NOT_RECEIVED}`,
    unanswered: ask,
    next: `When I request "/quiet"\nThen ${NOT_RECEIVED}`,
    seen: `${ANSWER}\n${ask}\nThen ${RECEIVED}`,
    "answer used": `${ANSWER}\n${ask}`,
    twice: `${ANSWER}\n${ask}\n${ask}\nThen ${RECEIVED} 1 time`,
    last: ask,
  });
  const plain = `const api = require("behat-api-jest").createApi();
    test("plain", () => api.get("${path}"));
    test("plain next", () => api.get("/quiet"));`;
  const files = { ...FILES, "a.feature": source, "b.test.js": plain };
  const run = await project(files, { ...api, mocks }).jest();
  expect(run.passed).toEqual(["next", "seen", "answer used", "plain next"]);
  expect(run.message("denied")).toContain("not to have received POST /hook, but it has 1 time");
  expect(run.message("twice")).toContain("1 time, but it has 2 times");
  for (const title of ["unanswered", "last", "plain"])
    expect(run.message(title)).toContain("has no answer to POST /hook");
  expect(run.stderr).not.toContain("while no scenario");
});

test("a check for the absence of a call waits for one, under within for all its time", async () => {
  const source = feature({
    soon: `${ANSWER}\nWhen I request "/soon"\nThen ${NOT_RECEIVED}`,
    later: `${ANSWER}\nWhen I request "/later"\nThen within 2 seconds, ${NOT_RECEIVED}`,
    zero: `${ANSWER}\nWhen I request "/later"\nThen within 2 seconds, ${RECEIVED} 0 times`,
    never: `When I request "/quiet"\nThen within 0.1 seconds, ${NOT_RECEIVED}`,
  });
  const run = await project({ ...FILES, "a.feature": source }, { app: "app.js", mocks }).jest();
  expect(run.passed).toEqual(["never"]);
  for (const title of run.failed) expect(run.message(title)).toContain("but it has 1 time");
});

test.each([{ app: "app.js" }, { server }])(
  "with %j, a call outside any scenario gets one warning",
  async (api) => {
    const calling = `(async () => { for (const _ of [1, 2]) await fetch(process.env.HOOKS_URL + "/config?token=hush-hush"); })()`;
    const files = {
      "app.js": `module.exports = () => ${calling}.then(() => ${HANDLER});`,
      "server.js": `${calling}.then(() => { ${FILES["server.js"]} });`,
      "a.feature": feature({ quiet: 'When I request "/quiet"' }),
    };
    const { stderr } = await project(files, { ...api, mocks }).passes(1);
    expect(stderr.match(/the mock .* was running/g)).toEqual([
      `the mock "hooks" got GET /config while no scenario or test was running`,
    ]);
  },
);
