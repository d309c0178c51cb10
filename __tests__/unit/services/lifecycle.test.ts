import fs from "node:fs";
import path from "node:path";
import { engine } from "../../support/engine";
import { temporaryFolder } from "../../support/project";

const { Configuration } =
  engine<typeof import("../../../src/services/configure")>("services/configure");
const { StartedServices } = engine<typeof import("../../../src/services/start")>("services/start");
const { OpenServices, ServiceSessions } =
  engine<typeof import("../../../src/suite/open-services")>("suite/open-services");
const { readSealed, writeSealed } = engine<typeof import("../../../src/run/sealed")>("run/sealed");

function startedWith(services: Record<string, object>, options = {}, onLasting?: () => void) {
  const configuration = new Configuration(options, ".", {});
  configuration.services.clear();
  for (const [name, service] of Object.entries(services)) configuration.services.set(name, service);
  return new StartedServices(configuration, { onLasting } as never);
}

const noting = (log: string[], name: string, start = async () => [name]) => ({
  start({ onStop }) {
    onStop(() => log.push(name));
    return start();
  },
});
const failing = () => Promise.reject(new Error("no luck"));

describe("in the main process", () => {
  test("services stop latest first, also after a failed start", async () => {
    const log = [];
    const services = { a: noting(log, "a"), b: noting(log, "b", failing), c: noting(log, "c") };
    const started = startedWith(services);
    await expect(started.start(1)).rejects.toThrow("no luck");
    await started.stop();
    expect(log).toEqual(["b", "a"]);
  });

  test("a stop that fails keeps no other service running", async () => {
    const log = [];
    const b = { start: async ({ onStop }) => (onStop(failing), []) };
    const started = startedWith({ a: noting(log, "a"), b });
    await started.start(1);
    await expect(started.stop()).rejects.toThrow("no luck");
    expect(log).toEqual(["a"]);
  });

  test("what starts after the stop has begun is stopped too", async () => {
    const log = [];
    const slow = () => new Promise<string[]>((resolve) => setTimeout(resolve, 5, []));
    const started = startedWith({ a: noting(log, "a", slow), b: noting(log, "b") });
    void started.start(1);
    await started.stop();
    expect(log.toSorted()).toEqual(["a", "b"]);
  });

  const numbered = (more = {}) => ({
    start: async ({ apis }) => Array.from({ length: apis }, (_, api) => api),
    environment: (address) => ({ N: String(address) }),
    ...more,
  });

  test.each([
    ["each worker's API gets an address of its own", true, {}, ["0", "1"]],
    ["workers that share an API share the address", false, {}, ["0", "0"]],
    ["a fixed address is shared", true, { exclusive: { isFixed: true } }, ["0", "0"]],
  ])("%s", async (_name, perWorker, more, expected) => {
    const workers = await startedWith({ a: numbered(more), api: { api: { perWorker } } }).start(2);
    expect(workers.map(({ environment }) => environment.N)).toEqual(expected);
  });

  test("an API's environment has the variables of the services before it", async () => {
    const seen = [];
    const start = async ({ environment }) => (seen.push(environment(0), environment(1)), []);
    await startedWith({ a: numbered(), api: { api: { perWorker: true }, start } }).start(2);
    expect(seen).toEqual([{ N: "0" }, { N: "1" }]);
  });

  test.each([
    ["foreign", {}],
    ["in sandbox", { api: { inSandbox: true } }],
    ["started", { api: {}, start: async () => ["an address"] }],
    ["reused", { api: {}, start: async () => [] }],
  ])("a service hears afterwards that the API is %s", async (kind, api) => {
    const heard = jest.fn();
    const a = { start: async ({ onStarted }) => (onStarted(heard), []) };
    await startedWith({ a, api }).start(1);
    expect(heard.mock.calls).toEqual([[{ api: kind, hasPlainTests: false }]]);
  });

  test.each([
    [{ concurrency: 2 }, {}, '"a" cannot go with a "concurrency" above 1: it is one.'],
    [{ parallel: true }, {}, "while the workers share one API: it is one. Set parallel: false"],
    [{ parallel: true }, { fixedBy: "a port" }, "share one API or a port: it is one."],
  ])("a service for one scenario at a time is an error with %j", async (options, more, message) => {
    const a = { exclusive: { reason: "it is one", ...more } };
    await expect(startedWith({ a }, options).start(2)).rejects.toThrow(message);
  });

  test("such a service goes with parallel if each worker has an API", async () => {
    const services = { a: { exclusive: {} }, api: { api: { perWorker: true } } };
    expect(await startedWith(services, { parallel: true }).start(2)).toHaveLength(2);
  });

  test("two services cannot set one variable", async () => {
    await expect(startedWith({ a: numbered(), b: numbered() }).start(1)).rejects.toThrow(
      '"b" sets the variable N, as another option does.',
    );
  });

  test.each([true, false])("Ctrl-C waits only for what outlives the process: %s", async (lasts) => {
    const onLasting = jest.fn();
    const a = { start: async ({ onStop }) => (onStop(() => {}, { outlivesProcess: lasts }), []) };
    await startedWith({ a }, {}, onLasting).start(1);
    expect(onLasting).toHaveBeenCalledTimes(Number(lasts));
  });

  test("what it tells the workers cannot be read from the disk", () => {
    const file = path.join(temporaryFolder(), "config");
    writeSealed(file, { url: "postgres://ada:hush-hüsh@localhost" });
    expect(fs.readFileSync(file, "latin1")).not.toContain("hush");
    expect(readSealed(file)).toEqual({ url: "postgres://ada:hush-hüsh@localhost" });
  });
});

describe("in a sandbox", () => {
  const open = (all: Record<string, object>) => {
    const services = new OpenServices();
    for (const [name, service] of Object.entries(all)) services.add(name, service);
    return services;
  };
  const running = { tags: [], here: () => (failure) => failure };
  const outcome = { wasCutShort: false, sawServerError: false };

  test("services close latest first, whether or not one fails", async () => {
    const log = [];
    const closing = (name: string) => ({ close: async () => log.push(name) });
    const services = open({ a: closing("a"), b: { close: failing }, c: closing("c") });
    await expect(services.close()).rejects.toThrow("no luck");
    expect(log).toEqual(["c", "a"]);
  });

  test("a session that has begun is ended when a later one cannot begin", async () => {
    const a = { begin: () => ({ end: async () => ({ details: "a" }) }) };
    const sessions = new ServiceSessions(open({ a, b: { begin: failing } }));
    await expect(sessions.begin(running)).rejects.toThrow("no luck");
    expect(await sessions.end(outcome)).toEqual([{ details: "a" }]);
  });

  test("what a session's end throws fails the test", async () => {
    const sessions = new ServiceSessions(open({ a: { begin: () => ({ end: failing }) } }));
    await sessions.begin(running);
    expect(await sessions.end(outcome)).toEqual([{ failures: [new Error("no luck")] }]);
  });

  test("no test begins in a run that was interrupted", async () => {
    const services = open({});
    services.interrupt();
    await expect(new ServiceSessions(services).begin(running)).rejects.toThrow("was interrupted");
  });
});

describe("a project", () => {
  const APP = { app: "app.js" };
  const DATABASE = { database: "sqlite:a.db" };

  test.each([
    [APP, true],
    [{ ...APP, parallel: false }, false],
    [{ ...APP, ...DATABASE, mail: {}, mocks: { a: {} } }, true],
    [{ ...APP, mail: { port: 4000 } }, false],
    [{ ...APP, mocks: { a: {}, b: { port: 4000 } } }, false],
    [{ server: { command: "start it" } }, false],
  ])("with %j runs its files in parallel: %s", (options, parallel) => {
    expect(new Configuration(options, ".", {}).settings.parallel).toBe(parallel);
  });

  test.each([
    [APP, [expect.stringContaining('its own copy with the "database" option')]],
    [{ ...APP, parallel: true }, []],
    [{ ...APP, ...DATABASE }, []],
  ])("with %j has the advice %j for a run that fails", (options, advice) => {
    expect(new Configuration(options, ".", {}).adviceOnParallel).toEqual(advice);
  });

  test.each([
    [{ database: "mysql://ada:hush@db.test/shop" }, { password: "hush" }],
    [{ server: { command: "start it", env: { KEY: "hush" } } }, { KEY: "hush" }],
  ])("with %j knows the values that may be secrets", (options, values) => {
    expect(new Configuration(options, ".", {}).settings.namedValues).toContainEqual(values);
  });

  test.each([
    [{ mail: {} }, "mail", /which scenario an email belongs to/],
    [{ mocks: { a: {} } }, "mocks", /which scenario a call belongs to/],
    [DATABASE, "database", /reset would remove another's rows/],
  ])("with %j serves plain tests too, one at a time", (options, name, reason) => {
    expect(new Configuration(options, ".", {}).services.get(name)).toMatchObject({
      servesPlainTests: true,
      exclusive: { reason: expect.stringMatching(reason) },
    });
  });

  test("depends on the documents of its mocks", () => {
    const { services } = new Configuration({ mocks: { a: {}, b: { openapi: "b.json" } } }, "/", {});
    expect(services.get("mocks")!.inputs!([])).toEqual({ documents: [path.resolve("/b.json")] });
  });

  test("with an issuer on a fixed port gives the API no variable", () => {
    const { services } = new Configuration({ tokens: { issuer: { port: 4000 } } }, ".", {});
    expect(services.get("tokens")!.environment!({ issuer: "http://a.test" })).toEqual({});
  });
});
