// The parts of the `app` option, on small stand-ins. slow/frameworks.test.ts has real frameworks.
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import path from "node:path";
import { engine } from "../../support/engine";
import { Project, temporaryFolder, until } from "../../support/project";

const { serveApp } = engine<typeof import("../../../src/services/app/serve")>("services/app/serve");
const { makeApp, refuseEntryPoint } =
  engine<typeof import("../../../src/services/app/make")>("services/app/make");
const { appInputs } = engine<typeof import("../../../src/services/app/find")>("services/app/find");
const { AppHandles } =
  engine<typeof import("../../../src/services/app/handles")>("services/app/handles");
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
