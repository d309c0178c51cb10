// The parts of the `server` option that need no process. e2e/server.test.ts starts real ones.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { engine } from "../../support/engine";
import { temporaryFolder } from "../../support/project";
import { closedAddress, serve } from "../../support/servers";

const { endingFile, exitReport, followLog, followOutput, lastOutput } =
  engine<typeof import("../../../src/services/server/log")>("services/server/log");
const { freePorts, isListening, waitUntilReady } =
  engine<typeof import("../../../src/services/server/start")>("services/server/start");
const { commandEnvironment } =
  engine<typeof import("../../../src/services/server/command")>("services/server/command");
const { Configuration } =
  engine<typeof import("../../../src/services/configure")>("services/configure");
const { validateOptions } =
  engine<typeof import("../../../src/services/options")>("services/options");

function logWith(text: string, ending?: string) {
  const log = path.join(temporaryFolder(), "server.log");
  fs.writeFileSync(log, text);
  if (ending !== undefined) fs.writeFileSync(endingFile(log), ending);
  return log;
}

describe("the last output", () => {
  test.each([
    ["one\ntwo\n", "Its last output:\n  │ one\n  │ two"],
    [" \n", "It printed nothing."],
  ])("of %j", (text, output) => expect(lastOutput(logWith(text))).toBe(output));

  test("has at most 30 lines", () => {
    const lines = Array.from({ length: 40 }, (_, index) => index + 1);
    const shown = lastOutput(logWith(lines.join("\n"))).match(/\d+/g)!;
    expect(shown.map(Number)).toEqual(lines.slice(10));
  });

  test("has its long lines clipped", () => {
    expect(lastOutput(logWith("x".repeat(2000)))).toMatch(/│ x{400,500}[^x]/);
  });

  test("leaves out a first line that was cut, which could end in a secret", () => {
    const log = logWith(`password=${"x".repeat(20_000)}\nlast`);
    expect(lastOutput(log)).toBe("Its last output:\n  │ last");
  });
});

test("following a log gives each new line once", () => {
  const log = logWith("before\n");
  const read = followLog(log);
  const after = (text: string) => (fs.appendFileSync(log, text), read());
  expect(["one\n", "", "two\n"].map(after)).toEqual(["  │ one", "", "  │ two"]);
});

test("a scenario in which the server printed nothing gets no section", async () => {
  expect(await followOutput(logWith("before\n"))()).toBeUndefined();
});

describe("the report of a server's end", () => {
  test("waits a moment for the end to be known", async () => {
    const log = logWith("out of memory");
    const report = exitReport(log);
    fs.writeFileSync(endingFile(log), "exited with code 3");
    expect(await report).toBe(
      'The server that the "server" option started has exited with code 3. Its last output:\n  │ out of memory',
    );
  });

  test("is absent while the server runs", async () => {
    expect(await exitReport(logWith("up", ""))).toBeUndefined();
  });
});

describe("waiting until the server is ready", () => {
  function wait(baseUri: string, server: object, log?: string) {
    const { settings } = new Configuration({ headers: { "X-Tenant": "main" } }, ".", {});
    const own = { command: "start it", timeout: 60_000, perWorker: false, ...server };
    return waitUntilReady(baseUri, { ...settings, server: own }, log);
  }

  test("asks readyPath, with the configured headers, until its status is below 500", async () => {
    const statuses = [503, 500, 499];
    const { baseUri, requests } = await serve((_, response) =>
      response.writeHead(statuses.shift()!).end(),
    );
    await wait(`${baseUri}/v1`, { readyPath: "/health" });
    expect(requests).toMatchObject(
      Array(3).fill({ url: "/v1/health", headers: { "x-tenant": "main" } }),
    );
  });

  test("sends nothing without readyPath", async () => {
    const { baseUri, requests } = await serve();
    await wait(baseUri, {});
    expect(requests).toEqual([]);
  });

  test.each([
    ["answers 503", (response) => response.writeHead(503).end()],
    ["does not answer (socket hang up)", (response) => response.destroy()],
  ])("gives up on a path that %s", async (problem, respond) => {
    const { baseUri } = await serve((_, response) => respond(response));
    await expect(wait(baseUri, { readyPath: "/up", timeout: 1 })).rejects.toThrow(
      `after 1 ms ("server.timeout"), ${baseUri}/up ${problem}.\nThe command: start it\nIt was not run, as the port was taken.`,
    );
  });

  test("gives up as soon as the server has ended", async () => {
    const log = logWith("no database", "exited with code 4");
    await expect(wait(await closedAddress(), {}, log)).rejects.toThrow(
      "it has exited with code 4.\nThe command: start it\nIts last output:\n  │ no database",
    );
  });
});

test("a look at a port leaves no connection open", async () => {
  const { baseUri, server } = await serve();
  const closed = once(server, "connection").then(([socket]) => once(socket, "close"));
  expect(await isListening(baseUri)).toBe(true);
  await closed;
});

test("a server's output about a 5xx teaches its secrets", async () => {
  const { openServer } = engine<Record<string, CallableFunction>>("services/server/open");
  const log = logWith("");
  const secrets = { noteText: jest.fn() };
  const session = openServer({ log }, { secrets }).begin();
  fs.appendFileSync(log, "password=two words");
  const ending = await session.end({ sawServerError: true });
  expect(secrets.noteText.mock.calls).toEqual([[ending.log]]);
});

test("each worker's server has a port, a log, an id and variables of its own", async () => {
  const start =
    engine<typeof import("../../../src/services/server/start")>("services/server/start");
  const { startServers } = engine<Record<string, CallableFunction>>("services/server/servers");
  const started = jest
    .spyOn(start, "startServer")
    .mockImplementation((_, __, log) => ({ log }) as never);
  const run = {
    apis: 2,
    settings: { basePath: "" },
    folder: { file: String },
    environment: (api: number) => ({ API: api }),
    onStop() {},
  };
  const addresses = await startServers({ perWorker: true, env: { A: "1" } }, run);
  const calls = started.mock.calls.map(([{ server }, ...others]) => [server.env, ...others]);
  started.mockRestore();
  expect(calls).toEqual([
    [{ A: "1", API: 0 }, addresses[0].baseUri, "server-1.log", 1],
    [{ A: "1", API: 1 }, addresses[1].baseUri, "server-2.log", 2],
  ]);
});

test("free ports differ", async () => {
  expect(new Set(await freePorts(3)).size).toBe(3);
});

test.each(["PATH", "Path"])("a command finds the project's programs first in its %s", (name) => {
  expect(commandEnvironment("shop", { [name]: "own", LAST: "1" })[name]).toBe(
    path.join("shop", "node_modules/.bin") + path.delimiter + "own",
  );
});

describe("the option", () => {
  const server = { command: "start it" };

  test.each([
    [{ server: {} }, '"server.command"'],
    [{ server: { ...server, env: { A: 1 } } }, '"server.env.A" must be a string'],
    [{ server: { ...server, env: { PORT: "1" } } }, '"server.env" cannot set PORT'],
    [{ server: { ...server, perWorker: true }, baseUri: "http://a.test" }, "a port of its own"],
    [{ server, app: "app.js" }, '"server" cannot be set with it'],
    [{ app: "app.js", baseUri: "http://a.test" }, '"app" gets a free port'],
  ])("%j is an error", (options, message) => {
    expect(() => validateOptions(options)).toThrow(message);
  });

  test.each([
    [{}, {}, false],
    [{ perWorker: true }, {}, true],
    [{ perWorker: true }, { BEHAT_API_BASE_URI: "http://a.test" }, false],
  ])("%j with the variables %j has a server for each worker: %s", (more, env, perWorker) => {
    const options = validateOptions({ server: { ...server, ...more } });
    expect(new Configuration(options, ".", env).api).toEqual({ perWorker, inSandbox: false });
  });

  test("says that Jest cannot know the server's source", () => {
    const [service] = new Configuration({ server }, ".", {}).all.filter(({ api }) => api);
    expect(service.inputs!([]).unseen).toContain("selects no feature file");
  });
});
