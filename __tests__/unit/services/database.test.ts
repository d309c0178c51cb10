// When the `database` option copies, resets and warns. Stand-ins take the engines' place.
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { RunFolder } from "../../../src/run/folder";
import { passwordOf, sourceOf, variablesFor } from "../../../src/services/database/address";
import {
  claimOf,
  evidenceOf,
  neverDone,
  reportsWrite,
} from "../../../src/services/database/api-use";
import { followConnections } from "../../../src/services/database/left-connections";
import { OpenDatabase } from "../../../src/services/database/open";
import { databaseRule } from "../../../src/services/database/options";
import { runSetup } from "../../../src/services/database/setup";
import { startDatabase } from "../../../src/services/database/start";
import { fakeTimers } from "../../support/fake-timers";
import { temporaryFolder } from "../../support/project";
import { listen } from "../../support/servers";

const engines = require("../../../src/services/database/engines");
const setup = require("../../../src/services/database/setup");

const failing = () => Promise.reject(new Error("no luck"));

beforeEach(() => {
  for (const name of ["connect", "openCopies", "openInPlace"])
    jest
      .spyOn(engines, name)
      .mockRejectedValue(new Error(`This test has no stand-in for ${name}.`));
});

function newRun(apis = 1) {
  const [stops, afterwards, warnings] = [[], [], []];
  const run = {
    apis,
    settings: { rootDir: temporaryFolder(), configuredBaseUri: "http://api.test" },
    folder: new RunFolder(temporaryFolder()),
    environment: () => ({ SMTP_URL: "smtp://mail.test" }),
    onStop: (stop, options) => stops.push(Object.assign(stop, options)),
    onStarted: (work) => afterwards.push(work),
    warn: (message) => warnings.push(message),
  };
  async function stop() {
    for (const each of stops.toReversed()) await each();
  }
  return { run: run as never, folder: run.folder, stops, stop, afterwards, warnings };
}

/** Each connection notes its calls in the list that this returns. */
function noteConnections(given: object = {}) {
  const log: string[] = [];
  const method = (name: string) => async (argument) => {
    log.push(argument ? `${name} ${argument}` : name);
    return given[name]?.();
  };
  const connection = new Proxy({}, { get: (_, name: string) => name !== "then" && method(name) });
  jest.spyOn(engines, "connect").mockResolvedValue(connection);
  return log;
}

describe("the option", () => {
  test.each([
    [" ", "empty"],
    [5, "of the type number"],
  ])("%j is no URL", (value, found) => {
    expect(() => databaseRule(value, "database")).toThrow(
      `"database" must be a URL such as "postgres://shop@localhost/shop", but it is ${found}.`,
    );
  });

  test.each([
    [" postgres://ada:{{ 'a/b#' }}@db.test/file:shop ", { password: "a/b#", name: "file:shop" }],
    ["SQLITE:{{ 'var/a b.db' }}", { url: "SQLITE:var/a b.db" }],
  ])("a value in %j is encoded only for a server", (url, parts) => {
    expect(sourceOf({ url }, "/")).toMatchObject(parts);
  });

  test.each([
    ["mysql://ada:hush@db.test/shop", "hush"],
    ["no URL", ""],
  ])("the password of %j is %j", (url, password) => {
    expect(passwordOf({ url }, "/")).toBe(password);
  });

  test("only SQLite has a path", () => {
    const option = { url: "", env: { A: "{{ database.path }}" } };
    expect(() => variablesFor(option, { url: "mysql://db.test/shop", root: "/" })).toThrow(
      '"database.env.A" cannot be used',
    );
  });
});

describe("the start", () => {
  const URL = "postgres://ada:hush@db.test/shop";
  const keep = () => (process.env.BEHAT_API_KEEP_DATABASE = "1");
  afterEach(() => void delete process.env.BEHAT_API_KEEP_DATABASE);

  function copiesOf(url: string) {
    let count = 0;
    const next = async () => ({ url: `${url}${++count}`, root: "/" });
    const copies = { copy: jest.fn(next), empty: jest.fn(next), close: jest.fn() };
    jest.spyOn(engines, "openCopies").mockResolvedValue(copies);
    return copies;
  }

  function inPlace(recovered: boolean) {
    const close = jest.fn();
    const address = { url: URL, root: "/" };
    jest.spyOn(engines, "openInPlace").mockResolvedValue({ address, recovered, close });
    return close;
  }

  test("reads the source once, for the first API's copy", async () => {
    const { copy } = copiesOf(URL);
    const addresses = await startDatabase({ url: URL, maxSize: 7 }, newRun(3).run);
    expect(addresses.map(({ url }) => url)).toEqual([1, 2, 3].map((n) => URL + n));
    expect(copy.mock.calls).toEqual([[], [addresses[0]], [addresses[0]]]);
    expect(engines.openCopies).toHaveBeenCalledWith(URL, expect.objectContaining({ maxBytes: 7 }));
  });

  test("makes nothing if env is wrong", async () => {
    copiesOf(URL);
    const env = { A: "{{ database.nmae }}" };
    await expect(startDatabase({ url: URL, env }, newRun().run)).rejects.toThrow("database.env.A");
    expect(engines.openCopies).not.toHaveBeenCalled();
  });

  test("has its copies dropped in silence, also after Ctrl-C", async () => {
    const { close } = copiesOf(URL);
    const { run, stop, stops, warnings } = newRun();
    await startDatabase({ url: URL }, run);
    await stop();
    expect([close.mock.calls, warnings]).toEqual([[[{ keep: false }]], []]);
    expect(stops[0].outlivesProcess).toBe(true);
  });

  test.each([
    [URL, 'psql "postgres://ada@db.test/shopN"'],
    ["mongodb://db.test/shop", 'mongosh "mongodb://db.test/shopN"'],
    ["mysql://ada:hush@db.test:7/shop", "mysql -h db.test -P 7 -u ada -p shopN"],
    ["mysql://ada@db.test/shop", "mysql -h db.test -P 3306 -u ada shopN"],
  ])("says how to open the kept copies of %s", async (url, command) => {
    keep();
    copiesOf(url);
    const { run, stop, warnings } = newRun(2);
    await startDatabase({ url }, run).then(stop);
    const lines = ["1", "2"].map((number) => `\n  ${command.replace("N", number)}`).join("");
    expect(warnings).toEqual([
      `BEHAT_API_KEEP_DATABASE has kept these copies, until the next run:${lines}`,
    ]);
  });

  test("keeps nothing if it has failed", async () => {
    keep();
    const { copy, close } = copiesOf(URL);
    copy.mockImplementation(failing);
    const { run, stop } = newRun();
    await startDatabase({ url: URL }, run).catch(stop);
    expect(close.mock.calls).toEqual([[{ keep: false }]]);
  });

  test.each([
    [{ api: "started", hasPlainTests: false }, true],
    [{ api: "in sandbox", hasPlainTests: true }, true],
    [{ api: "in sandbox", hasPlainTests: false }, false],
  ])("with %j takes the baseline itself: %s", async (started, takes) => {
    copiesOf(URL);
    const log = noteConnections();
    const { run, afterwards } = newRun();
    await startDatabase({ url: URL }, run);
    await afterwards[0](started);
    expect(log).toEqual(takes ? ["takeBaseline", "close"] : []);
  });

  test("says what to do about a server that listens already", async () => {
    copiesOf(URL);
    const { run, afterwards } = newRun();
    await startDatabase({ url: URL }, run);
    await expect(afterwards[0]({ api: "reused" })).rejects.toThrow(
      /listens at http:\/\/api\.test already.* Stop it, or set "database\.inPlace"\.$/,
    );
  });

  const env = { DB: "{{ database.name }}", HOST: "{{ database.host }}" };

  test.each([
    [["users"], []],
    [[], [expect.stringMatching(/has made no table .* Does it read DB, HOST\?$/)]],
  ])("gives setup all variables, and warns if it leaves %j", async (tables, expected) => {
    copiesOf(URL);
    noteConnections({ tables: () => tables });
    jest.spyOn(setup, "runSetup").mockResolvedValue(undefined);
    const { run, warnings } = newRun();
    await startDatabase({ url: URL, env, setup: "migrate" }, run);
    const variables = { SMTP_URL: "smtp://mail.test", DB: "shop1", HOST: "db.test" };
    expect(setup.runSetup).toHaveBeenCalledWith("migrate", variables, run);
    expect(warnings).toEqual(expected);
  });

  test.each([
    [false, /^The API never connected to its copy .* from DB, HOST as it is\./],
    [true, /^The API never connected to the database at "database\.url", so/],
  ])("with inPlace: %s, warns of an API that did not use it", async (isInPlace, warning) => {
    copiesOf(URL);
    inPlace(false);
    const { run, stop, folder, warnings } = newRun();
    await startDatabase({ url: URL, env, inPlace: isInPlace }, run);
    folder.claim(claimOf("unused"));
    await stop();
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    [false, false, []],
    [
      true,
      false,
      ["A killed run had left writes in postgres://ada@db.test/shop. They are undone."],
    ],
    [
      false,
      true,
      [expect.stringContaining('BEHAT_API_KEEP_DATABASE has no effect with "inPlace"')],
    ],
  ])("in place, recovered: %s, to be kept: %s, is restored", async (recovered, keeps, expected) => {
    if (keeps) keep();
    const close = inPlace(recovered);
    const { run, stop, warnings } = newRun();
    await startDatabase({ url: URL, inPlace: true }, run).then(stop);
    expect([close.mock.calls.length, warnings]).toEqual([1, expected]);
  });
});

describe("the command of setup", () => {
  test("has its variables and no input, and both of its outputs are shown", async () => {
    const command = 'echo "$A"; read answer || echo closed >&2; exit 3';
    await expect(runSetup(command, { A: "given" }, newRun().run)).rejects.toMatchObject({
      message: `The command of "database.setup" has exited with code 3.\nThe command: ${command}\nIts last output:\n  │ given\n  │ closed`,
    });
  });

  test("that is killed names the signal", async () => {
    await expect(runSetup("kill -TERM $$", {}, newRun().run)).rejects.toThrow(
      "has been killed by SIGTERM.",
    );
  });

  test("that cannot start says why, and leaves nothing to stop", async () => {
    const { run, stops } = newRun();
    fs.rmdirSync(run["settings"]["rootDir"]);
    const running = runSetup("true", {}, run);
    await stops[0]();
    await expect(running).rejects.toThrow(/has failed to start \(.*ENOENT\)\./);
  });

  test("shows its new output every five seconds, until it ends", async () => {
    fakeTimers();
    const { run, folder, warnings } = newRun();
    const running = runSetup("true", {}, run);
    fs.appendFileSync(folder.file("database-setup.log"), "migrating\n");
    jest.advanceTimersByTime(10_000);
    await running;
    jest.advanceTimersByTime(10_000);
    expect(warnings).toEqual([
      'The command of "database.setup" has run for 5 s.\n  │ migrating',
      'The command of "database.setup" has run for 10 s.',
    ]);
  });
});

describe("whether the API uses its copy", () => {
  test.each([
    ["POST", 201, true],
    ["POST", 200, false],
    ["put", 200, true],
    ["DELETE", 299, true],
    ["PATCH", 300, false],
    ["PROPPATCH", 200, false],
    ["DELETED", 200, false],
  ])("%s with %i reports a write: %s", (method, status, isWrite) => {
    expect(reportsWrite({ status, request: { method } } as never)).toBe(isWrite);
  });

  const change = (before: number, after: number) => ({
    before: Array(before),
    after: Array(after),
  });

  test.each([
    [true, undefined, "used"],
    [false, undefined, "unused"],
    [undefined, undefined, "unknown"],
    [undefined, failing, "unknown"],
    [undefined, async () => [change(0, 0)], "silent"],
    [undefined, async () => [change(0, 0), change(1, 1)], "used"],
  ])("evidence %#, with others connected: %s", async (connected, changes, evidence) => {
    const connection = { othersConnected: async () => connected };
    expect(await evidenceOf(connection as never, changes && { changes: changes as never })).toBe(
      evidence,
    );
  });

  test.each([
    [[], undefined],
    [["unused", "silent", "used"], undefined],
    [["unused", "silent"], "connected to"],
    [["unused", "unknown"], undefined],
    [["silent", "unknown"], "wrote to"],
  ])("after the evidence %j, it never: %s", (seen, deed) => {
    const folder = new RunFolder(temporaryFolder());
    for (const evidence of seen) folder.claim(claimOf(evidence as never));
    expect(neverDone(folder)).toBe(deed);
  });
});

describe("in a worker", () => {
  const COPY = { url: "sqlite:copy.db", root: "/" };

  function open(address: object | undefined, more: object = {}, given: object = {}) {
    const log = noteConnections(given);
    const claims: string[] = [];
    let started: Promise<void>;
    const suite = {
      settings: {},
      services: {},
      folder: { claim: (key: string) => claims.push(key) },
      startApi: () => (started ??= database.aroundApiStart(async () => void log.push("API"))),
      ...more,
    };
    const database = new OpenDatabase(address as never, suite as never, globalThis);
    const runTest = async (work = async (): Promise<unknown> => undefined, test = {}) => {
      const session = await database.begin(test as never);
      await work();
      return session.end({} as never);
    };
    return { database, log, claims, runTest };
  }

  const APP = { services: { api: { start() {} } } };

  test.each([
    [COPY, APP, ["rewind", "API", "takeBaseline", "reset baseline"]],
    [COPY, {}, ["reset baseline", "API", "reset baseline"]],
    [{ ...COPY, isInPlace: true }, APP, ["reset baseline", "API", "reset baseline"]],
    [undefined, APP, []],
  ])("a file on %j with %j begins with %j", async (address, more, calls) => {
    const { database, log } = open(address, more);
    await database.beginFile();
    expect(log).toEqual(calls);
  });

  test("what a file's hook writes is kept, and what a test writes is not", async () => {
    const { database, log, runTest } = open(COPY);
    await database.beginFile();
    log.length = 0;
    await database.beforeFileHook();
    await runTest();
    await runTest();
    await database.beforeFileHook();
    await database.beforeFileHook();
    await database.close();
    expect(log).toEqual(["keepForFile", "reset file", "reset file", "close"]);
  });

  test.each([
    [COPY, false],
    [undefined, true],
  ])("a plain test on %j, with database(): %s, does not connect", async (address, isUsed) => {
    const { database, log, runTest } = open(address);
    if (isUsed) database.use();
    await database.beforeFileHook();
    const ending = await runTest(() => database.beforeRequest({} as never), { isConcurrent: true });
    await database.beforeFileHook();
    await database.close();
    expect([log, ending]).toEqual([[], { failures: [] }]);
  });

  test("a reset that fails before Jest's hooks fails the scenario", async () => {
    const { database, runTest } = open(COPY, APP, { reset: failing });
    database.use();
    await database.beforeScenarioHooks();
    await expect(runTest()).rejects.toThrow("no luck");
  });

  test("a test's end waits for a write that nobody awaits", async () => {
    const { database, log, runTest } = open(COPY);
    const write = () => new Promise(setImmediate).then(() => log.push("written"));
    await runTest(async () => void database.withData(write));
    expect(log.at(-1)).toBe("written");
  });

  test.each([
    [APP, true, ["database used"]],
    [APP, false, ["database unused", "database unused"]],
    [{}, false, []],
  ])("with %j, and others connected: %s, two tests claim %j", async (more, others, expected) => {
    const { database, claims, runTest } = open(COPY, more, { othersConnected: () => others });
    database.use();
    await runTest();
    await runTest();
    expect(claims).toEqual(expected);
  });

  test.each([
    [201, "database silent"],
    [200, "database unknown"],
  ])("a POST that gets %i and changes nothing claims %j", async (status, claim) => {
    const { database, claims, runTest } = open(
      COPY,
      {},
      { mark: () => ({ changes: async () => [] }) },
    );
    const request = { method: "POST" } as never;
    database.use();
    await runTest(async () => {
      await database.beforeRequest(request);
      database.afterRequest(request, { status, request } as never);
    });
    expect(claims).toEqual([claim]);
  });

  test("the url is empty in a dry run", () => expect(open(undefined).database.url).toBe(""));

  test("under BEHAT_API_BASE_URI the url is an error", () => {
    const { database } = open(undefined, { settings: { baseUriOverridden: true } });
    expect(() => database.url).toThrow(/^BEHAT_API_BASE_URI is set.* set "database\.inPlace"\.$/);
  });

  describe("a connection that is left open", () => {
    async function connectTo(port: number, onError: () => void = () => undefined) {
      const socket = net.connect(port, "127.0.0.1").on("error", onError);
      await once(socket, "connect");
      return socket;
    }

    test.each([
      ["postgres", true],
      ["mysql", true],
      ["mongodb", false],
    ])("to %s is ended with the sandbox: %s", async (scheme, isEnded) => {
      const port = await listen(net.createServer());
      const { database } = open({ url: `${scheme}://127.0.0.1:${port}/copy`, root: "/" });
      const socket = await connectTo(port);
      await database.close();
      expect(socket.destroyed).toBe(isEnded);
    });

    test("stays if it is older, to another port, or not the sandbox's", async () => {
      const [port, other] = [await listen(net.createServer()), await listen(net.createServer())];
      const older = await connectTo(port);
      const end = followConnections(port, globalThis);
      const foreign = await connectTo(
        port,
        Object.setPrototypeOf(() => undefined, { apply: Reflect.apply }),
      );
      const sockets = [older, foreign, await connectTo(other), await connectTo(port)];
      end();
      expect(sockets.map(({ destroyed }) => destroyed)).toEqual([false, false, false, true]);
    });

    test("ends without its owner hearing of it, and Node is as before", async () => {
      const port = await listen(net.createServer());
      const { connect } = net.Socket.prototype;
      const onError = jest.fn(() => undefined);
      const end = followConnections(port, globalThis);
      const socket = await connectTo(port, () => onError());
      end();
      socket.emit("error", new Error("the copy was dropped"));
      expect(onError).not.toHaveBeenCalled();
      expect(net.Socket.prototype.connect).toBe(connect);
    });
  });
});
