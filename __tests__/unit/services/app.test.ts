// The parts of the `app` option, on small stand-ins. slow/frameworks.test.ts has real frameworks.
import { AsyncLocalStorage } from "node:async_hooks";
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import path from "node:path";
import vm from "node:vm";
import { AppHandles } from "../../../src/services/app/handles";
import { Clock } from "../../../src/services/clock/clock";
import { engine } from "../../support/engine";
import { fakeTimers } from "../../support/fake-timers";
import { Project, temporaryFolder, until } from "../../support/project";

const { serveApp } = engine<typeof import("../../../src/services/app/serve")>("services/app/serve");
const { makeApp, refuseEntryPoint } =
  engine<typeof import("../../../src/services/app/make")>("services/app/make");
const { appInputs } = engine<typeof import("../../../src/services/app/find")>("services/app/find");
const { refusingExit } = engine<typeof import("../../../src/services/app/refuse-exit")>(
  "services/app/refuse-exit",
);

const hello = (_request, response) => response.end("hello");
const folderWith = (files: Record<string, string>) => new Project(temporaryFolder()).write(files);

/** An object with the methods of a Nest or Fastify application, which notes their calls. */
function framework(mark: string) {
  const server = http.createServer(hello);
  const calls: unknown[][] = [];
  const app = {
    server,
    [mark]: () => server,
    listen: (...args) => (calls.push(args), once(server.listen(0, "127.0.0.1"), "listening")),
    close: () => (calls.push(["close"]), server.close()),
  };
  return { app, calls };
}

async function bodyFrom(app: unknown) {
  const { origin, close } = await serveApp(app);
  return (await fetch(origin)).text().finally(close);
}

describe("serving", () => {
  test.each([
    ["a listener", () => hello],
    ["a server", () => http.createServer(hello)],
    ["an app with callback(), as Koa's", () => ({ callback: () => hello })],
    ["an app with fetch()", () => ({ fetch: () => new Response("hello") })],
    ["a listener that has inject()", () => Object.assign(hello.bind(null), { inject() {} })],
  ])("%s answers", async (_, make) => {
    expect(await bodyFrom(make())).toBe("hello");
  });

  test.each([
    ["Nest", "getHttpServer", [0, "127.0.0.1"]],
    ["Fastify", "inject", [{ port: 0, host: "127.0.0.1" }]],
  ])("%s listens on loopback and closes by its own methods", async (_, mark, args) => {
    const { app, calls } = framework(mark);
    await bodyFrom(app);
    expect(calls).toEqual([args, ["close"]]);
  });

  test("an app that cannot listen is closed", async () => {
    const { app, calls } = framework("inject");
    app.listen = () => Promise.reject(new Error("a plugin failed"));
    await expect(serveApp(app)).rejects.toThrow("a plugin failed");
    expect(calls).toEqual([["close"]]);
  });

  test.each([
    [{ address: "::" }, {}, "http://127.0.0.1:7"],
    [{ address: "0.0.0.0" }, {}, "http://127.0.0.1:7"],
    [{ address: "::1" }, {}, "http://[::1]:7"],
    [{ address: "127.0.0.2" }, { setSecureContext() {} }, "https://127.0.0.2:7"],
  ])("a server that says it listens on %j is used there", async (place, more, origin) => {
    const server = { listening: true, on() {}, address: () => ({ ...place, port: 7 }), ...more };
    expect((await serveApp({ getHttpServer: () => server })).origin).toBe(origin);
  });

  test.each(["/a/socket", null])("a server at the address %j is an error", async (place) => {
    const server = { listening: true, on() {}, address: () => place };
    await expect(serveApp({ getHttpServer: () => server })).rejects.toThrow("but not on a port");
  });

  test.each([
    [{ createNestApplication() {} }, "Return its createNestApplication() instead."],
    [{ port: 1 }, "It gives an object with the keys port."],
    [{}, "It gives an object with the keys (none)."],
    [3000, "It gives a value of the type number."],
  ])("%j is no app", async (app, message) => {
    await expect(serveApp(app)).rejects.toThrow(message);
  });

  test("closing ends the connections that are still open", async () => {
    const server = net.createServer();
    const { origin, close } = await serveApp(server);
    const socket = net.connect(Number(new URL(origin).port), "127.0.0.1");
    await once(server, "connection");
    await Promise.all([close(), once(socket, "close")]);
    expect(server.listening).toBe(false);
  });

  test("what a listener throws ends the request, and is kept", async () => {
    const error = new Error("no such table");
    const { origin, close, crashes } = await serveApp(() => Promise.reject(error));
    await expect(fetch(origin).finally(close)).rejects.toThrow();
    expect(crashes).toEqual([error]);
  });
});

describe("making", () => {
  const context = { mocks: {} };

  test.each([
    ["a listener", hello],
    ["a default export", { default: hello }],
    ["a function without parameters", () => hello],
    ["an async function of the context", async (given) => given === context && hello],
    ["a promise", { default: Promise.resolve(hello) }],
  ])("%s gives the app", async (_, exports) => {
    expect(await makeApp(exports, context)).toBe(hello);
  });

  test.each([undefined, null, "text"])("%j is passed on, to be named later", async (exports) => {
    expect(await makeApp(exports, context)).toBe(exports);
  });

  const check = (code: string) => () => refuseEntryPoint(folderWith({ a: code }).path("a"));

  test.each(["start();", "start();\n  // export it", "start();\nexport {};", "export { };"])(
    "%j is an entry point",
    (code) => expect(check(code)).toThrow("It exports nothing."),
  );

  test.each(["export default app;", "export { app as default };", 'go("//a"); exports.a = 1;'])(
    "%j is no entry point",
    (code) => expect(check(code)).not.toThrow(),
  );
});

describe("finding", () => {
  test.each([
    ["app.ts", "app.ts"],
    ["app", "app.js"],
    ["folder", "folder/index.ts"],
  ])("%s is %s", (name, file) => {
    const folder = folderWith({ "app.js": "", "app.ts": "", "folder/index.ts": "" });
    expect(appInputs(folder.path(name), ["js", "ts"])).toEqual({ modules: [folder.path(file)] });
  });

  test("an app beside @fastify/autoload has files that Jest cannot know", () => {
    const { root } = folderWith({ "app.js": "", "node_modules/@fastify/autoload/index.js": "" });
    expect(appInputs(path.join(root, "app.js"), []).unseen).toContain("@fastify/autoload loads");
  });
});

describe("ending the process during the start", () => {
  const own = { exit() {}, abort() {} } as unknown as NodeJS.Process;

  test.each<[string, (process: NodeJS.Process) => void]>([
    ["exit(0)", (process) => process.exit(0)],
    ["exit()", (process) => process.exit()],
    ["abort()", (process) => process.abort()],
  ])("%s fails the start, although the app catches that", async (call, end) => {
    const process = { ...own };
    const start = () => new Promise<void>(() => expect(() => end(process)).toThrow());
    await expect(refusingExit(process, start)).rejects.toMatchObject({
      message: `It called process.${call}, and may have printed why.`,
    });
  });

  test("afterwards the process has its own functions again", async () => {
    const process = { ...own };
    await refusingExit(process, async () => undefined);
    expect(process).toEqual(own);
  });
});

describe("what a closed app has left open", () => {
  const listening = () => net.createServer().listen(0, "127.0.0.1");

  test("its servers close at once, and no others", async () => {
    const handles = new AppHandles();
    const servers = [handles.follow(listening), listening()];
    await Promise.all(servers.map((server) => once(server, "listening")));
    handles.release({ mayBeStarting: false });
    const hasPort = (server: net.Server) => {
      try {
        return Boolean(server.address());
      } catch {
        return false;
      }
    };
    expect(servers.map(hasPort)).toEqual([false, true]);
    servers[1].close();
  });

  test("its timers are cleared, also among many that have ended", async () => {
    const handles = new AppHandles();
    const timer = handles.follow(() => setInterval(() => undefined, 60_000));
    handles.follow(() => {
      for (let made = 0; made < 1100; made++) clearTimeout(setTimeout(() => undefined));
    });
    handles.release({ mayBeStarting: false });
    await until(() => timer["_destroyed"]);
    expect(timer).toHaveProperty("_destroyed", true);
  });

  test("its other handles no longer hold the process", async () => {
    const handles = new AppHandles();
    const { port1 } = handles.follow(() => new MessageChannel());
    const port = port1 as typeof port1 & { ref(): void; hasRef(): boolean };
    port.ref();
    handles.release({ mayBeStarting: false });
    await until(() => !port.hasRef());
    expect(port.hasRef()).toBe(false);
    port.close();
  });
});

describe("after an app has closed,", () => {
  /** Closes the app, lets it open a handle after so long, and says whether that is let go. */
  function releasesLateHandle(mayBeStarting: boolean, ms: number) {
    fakeTimers();
    const handles = new AppHandles();
    const inApp = handles.follow(() => AsyncLocalStorage.snapshot());
    handles.release({ mayBeStarting });
    jest.advanceTimersByTime(ms);
    const { port1 } = inApp(() => new MessageChannel());
    const port = port1 as typeof port1 & { ref(): void; hasRef(): boolean };
    port.ref();
    jest.advanceTimersByTime(60_000);
    const isReleased = !port.hasRef();
    port.close();
    return isReleased;
  }

  test.each([
    [true, 5999, true],
    [true, 6000, false],
    [false, 0, false],
  ])("one that may be starting: %s, is still followed after %i ms: %s", (starting, ms, follows) => {
    expect(releasesLateHandle(starting, ms)).toBe(follows);
  });
});

describe("the app of a sandbox", () => {
  const { SandboxApp } = engine<typeof import("../../../src/services/app/sandbox-app")>(
    "services/app/sandbox-app",
  );

  function appOf(exports: unknown) {
    const suite = { settings: { stepTimeout: 60_000, basePath: "" }, services: { variables: {} } };
    const sandbox = {
      global: { process: {} },
      moduleExtensions: [],
      load: async () => exports,
      outsideTests: (work) => work(),
      withRealTimers: (work) => work(),
      allowLoading() {},
    };
    const file = folderWith({ "app.js": "module.exports = app;" }).path("app.js");
    return new SandboxApp(file, suite as never, sandbox as never);
  }

  test("can be closed before its start, and has no error to report", async () => {
    const app = appOf(hello);
    await app.close();
    expect(await app.exitReport()).toBeUndefined();
  });

  test("that comes up after its close is closed at once", async () => {
    const { app: given, calls } = framework("inject");
    const app = appOf(given);
    await Promise.all([app.start(), app.close()]);
    expect([app.baseUri, calls.at(-1)]).toEqual([undefined, ["close"]]);
  });

  test("that does not close says why", async () => {
    const { app: given } = framework("inject");
    const close = () => (given.close(), Promise.reject("the pool is busy"));
    const app = appOf({ ...given, close });
    await app.start();
    await expect(app.close()).rejects.toThrow(/app\.js did not close:\n\nthe pool is busy$/);
  });

  test("that is made by a function that returns nothing is an error", async () => {
    const app = appOf(() => undefined);
    await expect(app.start().finally(() => app.close())).rejects.toThrow("returned nothing");
  });

  test.each([
    [
      "app.register is not a function",
      "\nIf it is a Fastify plugin, export () => Fastify().register(plugin).",
    ],
    ["no such table", ""],
  ])("that throws %j gets the advice %j, once", async (thrown, advice) => {
    const app = appOf((_request, _response) => Promise.reject(thrown));
    await app.start();
    await fetch(app.baseUri!).catch(() => app.close());
    expect((await app.exitReport())!.split(" threw: ")[1]).toBe(thrown + advice);
    expect(await app.exitReport()).toBeUndefined();
  });
});

describe("an app with fetch()", () => {
  test.each([
    [{ status: 404 }, "Not Found"],
    [{ status: 404, statusText: "No Such Book" }, "No Such Book"],
  ])("that gives %j has the phrase %j", async (init, phrase) => {
    const { origin, close } = await serveApp({ fetch: () => new Response("", init) });
    expect((await fetch(origin).finally(close)).statusText).toBe(phrase);
  });

  test("sends its headers before its stream has a first chunk", async () => {
    const { origin, close } = await serveApp({ fetch: () => new Response(new ReadableStream()) });
    const [response] = await once(http.get(origin), "response");
    response.destroy();
    await close();
    expect(response.statusCode).toBe(200);
  });

  test("gets the incoming request", async () => {
    const app = { fetch: (_, { incoming }) => new Response(incoming.socket.remoteAddress) };
    expect(await bodyFrom(app)).toBe("127.0.0.1");
  });
});

describe("its clock", () => {
  const ownGlobal = () => ({ Date: vm.runInNewContext("Date") });

  async function during(global: { Date: DateConstructor }, work: (clock: Clock) => void) {
    const clock = new Clock(global);
    const session = clock.begin();
    work(clock);
    await session.end({} as never);
    return clock;
  }

  test("cannot be set after the scenario", async () => {
    const clock = await during(ownGlobal(), () => undefined);
    expect(() => clock.set(0)).toThrow("The scenario has ended");
  });

  test("is one Date, however often it is set", async () => {
    const global = ownGlobal();
    const dates = new Set();
    await during(global, (clock) =>
      [1, 2].forEach((time) => (clock.set(time), dates.add(global.Date))),
    );
    expect(dates.size).toBe(1);
  });

  test("leaves the user's own mocks of Date in place", async () => {
    const global = ownGlobal();
    const real = global.Date;
    const [now, date] = [() => 7, class {}];
    await during(global, (clock) => {
      clock.set(5);
      real.now = now;
      global.Date = date;
    });
    expect([real.now, global.Date]).toEqual([now, date]);
  });

  test("gives fake timers their own time back", async () => {
    fakeTimers();
    const before = Date.now();
    await during(globalThis, (clock) => clock.set(5));
    expect(Date.now()).toBe(before);
  });
});
