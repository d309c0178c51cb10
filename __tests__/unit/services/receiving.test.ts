// What mocks and the mail server do on a raw connection, and how it is passed to a worker.
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { WorkerPort } from "../../../src/services/receiving/worker-port";
import { engine } from "../../support/engine";
import { fakeTimers } from "../../support/fake-timers";
import { temporaryFolder } from "../../support/project";
import { closedAddress, listen } from "../../support/servers";

const load = (name: string) => engine<Record<string, CallableFunction & NewableFunction>>(name);
const { Secrets } = load("secrets/secrets");
const { openGateway } = load("services/receiving/gateway");

const turn = () => new Promise(setImmediate);
const connect = (port: number) => net.connect(port, "127.0.0.1").setEncoding("latin1");

/** All that comes until the connection closes, and the code of an error that ends it. */
function heardOn(socket: net.Socket) {
  let text = "";
  socket.on("data", (chunk) => (text += chunk)).on("error", (error) => (text += error["code"]));
  return new Promise<string>((resolve) => socket.on("close", () => resolve(text)));
}

describe("a mock", () => {
  const { MockServer } = load("services/mocks/server");
  const { MockLog } = load("services/mocks/log");
  const { BetweenTests } = load("services/mocks/between-tests");
  const { configuredAnswer } = load("services/mocks/answers");
  const HEAD = "POST /hook HTTP/1.1\r\nHost: a\r\n";
  const BAD_REQUEST = "HTTP/1.1 400 Bad Request\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
  const around = () => ({
    settings: { maxResponseBytes: 20, timeout: 60_000 },
    secrets: new Secrets({ secrets: [], showSecrets: false }),
  });

  async function start(answer = {}, log = new MockLog({ tags: [], here() {} }, around())) {
    const onNoted = jest.fn();
    const host = { ...around(), url: "http://up.test", log: () => log, onNoted };
    const defaults = [{ method: "POST", path: "/hook", ...answer }];
    const { http } = new MockServer({ name: "up", defaults }, host);
    const port = await listen(http);
    const send = (text: string) => heardOn(connect(port).end(text, "latin1"));
    /** Sends the start of a call, and waits until the mock has its head. */
    async function begin(text: string) {
      const socket = connect(port);
      const heard = heardOn(socket);
      socket.write(text);
      await once(http, "request");
      await turn();
      return { socket, heard };
    }
    const faults = () => log.faults.map(({ message }) => message);
    return { ...host, log, http, port, send, begin, faults };
  }

  test.each([
    [`${HEAD}Bad Name: 1\r\n\r\n`, "POST /hook: it is not valid HTTP (Invalid header token)"],
    [HEAD, "(unreadable) /: it broke off before its end"],
    [`${HEAD}Content-Length: 9\r\n\r\nab`, "POST /hook: it broke off before its end"],
    ["CONNECT up.test:1 HTTP/1.1\r\n\r\n", "CONNECT /up.test:1: a mock is no proxy"],
    ["\x16\x03\x01 GET /a", "(unreadable) /: it came over TLS, and a mock's URL is http"],
  ])("answers %j with 400, and notes it once", async (text, why) => {
    const { send, faults, log, onNoted } = await start();
    expect(await send(text)).toBe(BAD_REQUEST);
    expect(faults()).toEqual([`The mock "up" cannot take ${why}, so it answered 400.`]);
    expect([log.items.length, onNoted.mock.calls.length]).toEqual([1, 1]);
  });

  test.each([
    [`Content-Length: 21\r\n\r\n${"x".repeat(21)}`, 413, "option allows"],
    ["Content-Encoding: gzip\r\nContent-Length: 2\r\n\r\nab", 400, "[^.]"],
  ])("tells the caller why it cannot take %j", async (rest, status, why) => {
    const { begin, log } = await start();
    const text = await (await begin(HEAD + rest)).heard;
    expect(text).toMatch(
      new RegExp(`^HTTP/1.1 ${status} [^]*text/plain[^]*${why}, so it answered`),
    );
    expect(log.items).toHaveLength(1);
  });

  test("learns the secrets of a call that it cannot take", async () => {
    const { send, secrets } = await start();
    await send(`${HEAD}X-Api-Key: k3pt-qu1et\r\nContent-Length: 9\r\n\r\n`);
    expect(secrets.hide("it is k3pt-qu1et")).toBe("it is ***");
  });

  test("learns the secrets of its own answer", async () => {
    const { begin, secrets } = await start({ json: { token: "k3pt-qu1et" } });
    await (
      await begin(`${HEAD}\r\n`)
    ).heard;
    expect(secrets.hide("it is k3pt-qu1et")).toBe("it is ***");
  });

  test("takes a call with large headers and no body, and then closes the connection", async () => {
    const { begin, log, onNoted } = await start();
    const { heard } = await begin(`${HEAD}X-A: ${"a".repeat(20_000)}\r\n\r\n`);
    expect(await heard).toMatch(/^HTTP\/1.1 200 [^]*Connection: close/);
    expect(log.items[0].request).not.toHaveProperty("body");
    expect([onNoted.mock.calls.length, log.underWay.size]).toEqual([1, 0]);
  });

  test("notes nothing of a client that connects and resets", async () => {
    const { http, port, log } = await start();
    const socket = connect(port);
    await Promise.all([once(http, "connection"), once(socket, "connect")]);
    socket.resetAndDestroy();
    await once(http, "clientError");
    expect(log.items).toEqual([]);
  });

  test("has no fault if the client gives up on a late answer", async () => {
    const { http, begin, faults } = await start({ delayMs: 600_000 });
    (await begin(`${HEAD}\r\n`)).socket.resetAndDestroy();
    await once(http, "clientError");
    expect(faults()).toEqual([]);
  });

  test("cuts off a late answer when the test ends", async () => {
    const { begin, log, faults } = await start({ delayMs: 600_000 });
    const { heard } = await begin(`${HEAD}\r\n`);
    await log.finish(false);
    expect([await heard, faults()]).toEqual(["", []]);
  });

  test.each([
    [249, []],
    [
      250,
      [expect.stringContaining("its body had not come when the test ended, so it answered 408")],
    ],
  ])("whose call began %i ms before the test's end has the faults %j", async (ms, expected) => {
    const now = jest.spyOn(performance, "now").mockReturnValue(1000);
    const { begin, log, faults } = await start();
    const { socket, heard } = await begin(`${HEAD}Content-Length: 2\r\n\r\na`);
    now.mockReturnValue(1000 + ms);
    await log.finish(false);
    socket.write("b");
    expect((await heard).startsWith("HTTP/1.1 200")).toBe(expected.length === 0);
    expect(faults()).toEqual(expected);
  });

  test.each([
    ["GET /a?b=1 HTTP/1.1\r\n\r\n", /got GET \/a while no .* answered 501\. If a scenario caused/],
    [
      `${HEAD}Content-Length: 9\r\n\r\n`,
      /got POST \/hook while no .* answered 400: it broke off before its end\.$/,
    ],
  ])("between tests warns of %j, and keeps nothing", async (text, warning) => {
    const warn = jest.fn();
    const { send, log } = await start({}, new BetweenTests(around(), warn));
    await send(text);
    expect(warn.mock.calls).toEqual([["up", expect.stringMatching(warning)]]);
    expect(log.items).toEqual([]);
  });

  test("between tests throws its faults together, and once", () => {
    const log = new BetweenTests(around(), () => undefined);
    for (const fault of ["One.", "Two."]) log.noteFault(fault);
    expect(() => log.throwFaults()).toThrow("While no scenario or test was running:\nOne.\n\nTwo.");
    expect(() => log.throwFaults()).not.toThrow();
  });

  test("keeps each fault once, and at most 15", async () => {
    const { log, faults } = await start();
    const all = [..."abcdefghijklmnopq"];
    for (const fault of ["a", "b", ...all]) log.noteFault(fault);
    expect(faults()).toEqual(all.slice(0, 15));
  });

  test.each(["no stock", null])("answers 500 if its function throws %j", async (thrown) => {
    const { begin, log, faults } = await start();
    const { pattern } = configuredAnswer({ method: "POST", path: "/hook" });
    log.addAnswer("up", { pattern, reply: () => Promise.reject(thrown) });
    expect(await (await begin(`${HEAD}\r\n`)).heard).toMatch(/ 500 [^]*could not make its answer/);
    expect(faults()).toEqual([String(thrown)]);
  });

  test("lists a call that it has dropped", async () => {
    const { begin, log } = await start({ drop: true });
    expect(await (await begin(`${HEAD}\r\n`)).heard).toBe("ECONNRESET");
    expect(log.list()).toBe("Calls to the mocks:\n  up: POST /hook → dropped");
  });
});

describe("the mail server", () => {
  const { SmtpServer } = load("services/mail/smtp");
  const MESSAGE = ["HELO a", "MAIL FROM:<>", "RCPT TO:<ada@example.test>", "DATA", "Hello\r\n."];

  /** Sends each command after the reply to the one before, and gives the last reply. */
  async function talk(commands: string[], handlers: object = {}) {
    const server = new SmtpServer({ maxBytes: 20, begin: () => undefined, ...handlers });
    const socket = connect(await listen(net.createServer((each) => server.serve(each))));
    let [reply] = await once(socket, "data");
    for (const command of commands) {
      socket.write(`${command}\r\n`);
      [reply] = await once(socket, "data");
    }
    socket.destroy();
    return reply.trim();
  }

  test("greets as localhost", async () => expect(await talk([])).toMatch(/^220 localhost /));

  test("offers four ways to log in, and no TLS", async () => {
    const reply = await talk(["EHLO a"]);
    expect(reply).toContain("AUTH PLAIN LOGIN CRAM-MD5 XOAUTH2");
    expect(reply).not.toContain("STARTTLS");
  });

  const base64 = (text: string) => Buffer.from(text).toString("base64");

  test.each([
    [`AUTH PLAIN ${base64("\0ada\0hush")}`],
    [`AUTH XOAUTH2 ${base64("user=ada\x01auth=Bearer hush\x01\x01")}`],
  ])("passes on the secret of %s", async (command) => {
    const onPassword = jest.fn();
    expect(await talk(["EHLO a", command], { onPassword })).toMatch(/^235 /);
    expect(onPassword.mock.calls).toEqual([["hush"]]);
  });

  test("takes a login that nobody listens to", async () => {
    expect(await talk(["EHLO a", `AUTH PLAIN ${base64("\0ada\0hush")}`])).toMatch(/^235 /);
  });

  test.each(["", "shop@example.test"])("delivers a message from %j", async (from) => {
    const delivery = jest.fn();
    await talk(MESSAGE.with(1, `MAIL FROM:<${from}>`), { begin: () => delivery });
    const [[envelope, raw]] = delivery.mock.calls;
    expect([envelope, String(raw)]).toEqual([{ from, to: ["ada@example.test"] }, "Hello\r\n"]);
  });

  test("without a delivery, accepts a message of any size", async () => {
    expect(await talk(MESSAGE, { maxBytes: 0 })).toBe("250 OK: kept, and not delivered");
  });

  test("refuses a message that is too large with 552", async () => {
    expect(await talk(MESSAGE, { maxBytes: 1, begin: () => jest.fn() })).toMatch(
      /^552 the message has more than 1 byte/,
    );
  });

  test.each([
    ["starttls", "it asked for TLS"],
    ["NOSTARTTLS", "it was refused with 500: "],
    ["\x16", "it was refused with 500: "],
  ])("after %j, says: %s", async (command, why) => {
    const onRefusal = jest.fn();
    await talk(["HELO a", command], { onRefusal });
    expect(onRefusal.mock.calls).toEqual([[expect.stringContaining(why)]]);
  });

  test.each([
    [["HELO a"], false],
    [MESSAGE.slice(0, -1), false],
    [MESSAGE, true],
    [["HELO a", "WHAT"], true],
  ])("after %j expects no more: %s", async (commands, isThrough) => {
    const seen: boolean[] = [];
    await talk(commands, { onProgress: (_, through) => seen.push(through) });
    expect(seen).toEqual([...Array(seen.length - 1).fill(false), isThrough]);
  });

  test("hangs up on a TLS handshake", async () => {
    const server = new SmtpServer({ maxBytes: 0, begin: () => undefined });
    const socket = connect(await listen(net.createServer((each) => server.serve(each))));
    await once(socket, "data");
    socket.write("\x16\x03\x01");
    expect(await heardOn(socket)).toBe("");
  });
});

describe("a gateway", () => {
  async function gateway() {
    const stops: (() => unknown)[] = [];
    const folder = temporaryFolder();
    const run = {
      folder: { file: (id) => path.join(folder, id) },
      onStop: (stop) => stops.push(stop),
    };
    const onStray = (socket: net.Socket) => socket.end("stray");
    const address = await openGateway(run, { label: "It", id: "port", onStray });
    const ask = () => heardOn(connect(address.port).end("hello")).finally(stops[0]);
    return { address, ask, stop: stops[0] };
  }

  test.each([
    ["no worker", async () => undefined],
    ["a worker that has not written its port yet", async () => ""],
    ["a worker that is gone", async () => new URL(await closedAddress()).port],
  ])("with %s takes a connection itself", async (_, workersPort) => {
    const { address, ask } = await gateway();
    const port = await workersPort();
    if (port !== undefined) fs.writeFileSync(address.portFile, port);
    expect(await ask()).toBe("stray");
  });

  test("passes on a reply that comes after the caller has sent all", async () => {
    const { address, ask } = await gateway();
    const late = (socket: net.Socket) => socket.resume().on("end", () => socket.end("late"));
    const port = await listen(net.createServer({ allowHalfOpen: true }, late));
    fs.writeFileSync(address.portFile, String(port));
    expect(await ask()).toBe("late");
  });

  test("ends its connections when the run ends, also at the worker", async () => {
    const { address, stop } = await gateway();
    const worker = net.createServer();
    fs.writeFileSync(address.portFile, String(await listen(worker)));
    const heard = heardOn(connect(address.port));
    const [passedOn] = await once(worker, "connection");
    const closed = heardOn(passedOn);
    await stop();
    expect(await Promise.all([heard, closed])).toEqual(["", ""]);
  });
});

describe("a worker's port", () => {
  async function started() {
    const server = net.createServer();
    const portFile = path.join(temporaryFolder(), "port");
    const port = new WorkerPort(server, { port: 0, portFile });
    await port.start();
    return { server, port, portFile };
  }

  test("that has stopped is no longer named, and has no connection left", async () => {
    const { server, port, portFile } = await started();
    const heard = heardOn(connect(Number(fs.readFileSync(portFile, "utf8"))));
    port.arrived((await once(server, "connection"))[0]);
    await port.stop();
    expect([fs.existsSync(portFile), await heard]).toEqual([false, ""]);
  });

  test("that never started leaves the file of another", async () => {
    const { port, portFile } = await started();
    await new WorkerPort(net.createServer(), { port: 0, portFile }).stop();
    expect(fs.existsSync(portFile)).toBe(true);
    await port.stop();
  });

  test.each([
    [9999, true],
    [10_000, false],
  ])("waits half a second after more has come %i ms into a call: %s", async (ms, waits) => {
    const { server, port } = await started();
    const socket = new net.Socket();
    const now = jest.spyOn(performance, "now").mockReturnValue(0);
    fakeTimers();
    port.expect(socket);
    jest.advanceTimersByTime(499);
    now.mockReturnValue(ms);
    port.expect(socket);
    const stopping = port.stop();
    jest.advanceTimersByTime(499);
    await turn();
    expect(server.listening).toBe(waits);
    jest.advanceTimersByTime(1);
    await stopping;
  });
});

describe("a mailbox", () => {
  const { Mailbox } = load("services/mail/mailbox");
  const { startMail } = load("services/mail/start");

  /** A mailbox behind a real gateway. `send` holds a message back until `beforeData` is done. */
  async function opened() {
    const [stops, warnings] = [[], []];
    const folder = temporaryFolder();
    const [address] = await startMail(
      {},
      {
        apis: 1,
        folder: { file: (id: string) => path.join(folder, id) },
        onStop: (stop) => stops.push(stop),
        warn: (message) => warnings.push(message),
      },
    );
    const suite = {
      settings: { maxResponseBytes: 999 },
      secrets: new Secrets({ secrets: [], showSecrets: false }),
      services: {},
      warnOnce: (_, message) => warnings.push(message),
    };
    const mailbox = new Mailbox(address, false, suite);
    closers.push(() => mailbox.close().then(stops[0]));
    return { mailbox, warnings, ...suite, port: address.port };
  }

  const closers: (() => unknown)[] = [];
  afterEach(() => closers.pop()?.());

  async function send(port: number, text: string, beforeData = (): unknown => undefined) {
    const socket = connect(port);
    await once(socket, "data");
    for (const command of [
      "HELO a",
      "MAIL FROM:<>",
      "RCPT TO:<a@x.test>",
      "DATA",
      `${text}\r\n.`,
    ]) {
      if (command === "DATA") beforeData();
      socket.write(`${command}\r\n`);
      await once(socket, "data");
    }
    socket.destroy();
  }

  const STRAY = expect.stringContaining("sent an email while no scenario or test was running");

  test("has no email that began during the test before", async () => {
    const { mailbox, port, warnings } = await opened();
    await mailbox.start();
    mailbox.begin({});
    await send(port, "Subject: Hi", () => mailbox.begin({}));
    expect([mailbox.log.items, warnings]).toEqual([[], [STRAY]]);
  });

  test("that has an email knows that the API can reach it, and learns its secrets", async () => {
    const { mailbox, port, secrets } = await opened();
    await mailbox.start();
    mailbox.begin({});
    await send(port, "Subject: Hi\r\n\r\npassword=k3pt-qu1et");
    expect([mailbox.isReachable, secrets.hide("k3pt-qu1et")]).toEqual([true, "***"]);
  });

  test("that nobody has used adds nothing to a failure", async () => {
    const { mailbox } = await opened();
    await mailbox.start();
    expect(await mailbox.begin({}).end({})).toMatchObject({ failures: [], details: undefined });
  });
});
