import type { IncomingMessage } from "node:http";
import net from "node:net";
import { WebSocketServer, type WebSocket } from "ws";
import { until } from "../support/project";
import { doc, feature, project, run } from "../support/run";
import { json, serve } from "../support/servers";

const open = (url: string) => `When I open the WebSocket "${url}"`;
const say = (text: string) => `When I send the message:${doc(text)}`;
const hears = (text: string) => `Then the socket should send a message containing "${text}"`;
const hearsJson = (text: string) => `Then the socket should send a message with JSON:${doc(text)}`;
const closes = (code: number) => `Then the socket should close with the code ${code}`;

const BEHAVIOURS: Record<string, (socket: WebSocket) => unknown> = {
  "/binary": (socket) => [socket.send(Buffer.from([255, 0])), socket.send(Buffer.from('{"n":1}'))],
  "/secret": (socket) => [socket.send('{"token":"hush-hush"}'), socket.send("echo hush-hush")],
  "/leak": (socket) => socket.send('{"user":{"salt":"hush-salt"}}'),
  "/socket.io": (socket) => socket.send('42["user",{"salt":"hush-salt"}]'),
  "/huge": (socket) => socket.send("x".repeat(2001)),
  "/flood": (socket) => Array.from({ length: 2001 }, () => socket.send("")),
  "/garbled": (socket) => socket.send(Buffer.from([255]), { binary: false }),
  "/cut": (socket) => socket.terminate(),
  "/bare": (socket) => socket.close(),
};

/** Behaves by its path, and says each message back with the type of its frame. */
async function chatServer() {
  const http = await serve(({ url }, response) =>
    json(response, {}, 200, url === "/cookie" ? { "Set-Cookie": "sid=1" } : {}),
  );
  const handshakes: IncomingMessage[] = [];
  const closeCodes: number[] = [];
  const sockets = new WebSocketServer({ noServer: true });
  http.server.on("upgrade", (request, raw, head) => {
    handshakes.push(request);
    const respond = (lines: string, body = "") =>
      raw.end(`HTTP/1.1 ${lines}\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
    if (request.url === "/locked") return respond("403 Forbidden", '{"why":"banned"}');
    if (request.url === "/members" && !request.headers.authorization)
      return respond("401 Unauthorized");
    if (request.url === "/moved") return respond("307 Temporary Redirect\r\nLocation: /chat");
    if (request.url === "/mute") return undefined;
    if (request.url === "/fake")
      return respond("101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade");
    sockets.handleUpgrade(request, raw, head, (socket) => {
      socket.on("message", (bytes, isBinary) =>
        socket.send(`${isBinary ? "bytes" : "text"}:${bytes}`),
      );
      socket.on("close", (code) => closeCodes.push(code));
      BEHAVIOURS[request.url!]?.(socket);
    });
  });
  return { ...http, handshakes, closeCodes };
}

/** Runs one scenario against a new server. */
async function play(steps: string, options: object = {}, extras = {}) {
  const server = await chatServer();
  const source = feature({ it: steps.replace("HOST", new URL(server.baseUri).host) });
  const result = await run(source, { baseUri: server.baseUri, ...options }, extras);
  return { ...server, ...result, failure: () => result.message("it") };
}

describe("the handshake", () => {
  test("has the scenario's headers, cookies and hooks, and the URL as it was written", async () => {
    const { handshakes } = await play(
      `Given I am using the bearer token "made-up"\nWhen I request "/cookie"\n${open("/chat?name='a'")}`,
      { cookies: true },
      { steps: 'BeforeRequest(({ request }) => request.setHeader("X-Hook", "1"));' },
    );
    expect(handshakes).toMatchObject([
      {
        url: "/chat?name='a'",
        headers: { authorization: "Bearer made-up", cookie: "sid=1", "x-hook": "1" },
      },
    ]);
  });

  test("offers no extension that the scenario has not asked for", async () => {
    const { handshakes } = await play(open("/chat"));
    expect(handshakes[0].headers).not.toHaveProperty("sec-websocket-extensions");
  });

  test.each([
    ["a ws: URL", `${open("ws://HOST/chat")}\nThen the response code is 101`],
    ["a redirect", `Given I follow redirects\n${open("/moved")}\n${say("a")}${hears("a")}`],
    [
      "a subprotocol",
      `Given the "Sec-WebSocket-Protocol" request header is "v2, v1"\n${open("/chat")}
       Then the "Sec-WebSocket-Protocol" response header is "v2"`,
    ],
    [
      "a refusal with a body",
      `${open("/locked")}\nThen the JSON node "why" should be equal to "banned"`,
    ],
  ])("works with %s", async (_name, steps) => {
    expect((await play(steps, { dialect: "strict" })).passed).toEqual(["it"]);
  });

  test("can be repeated without credentials, to check that it is refused", async () => {
    const check = (url: string) =>
      play(`Given I am using the bearer token "made-up"\n${open(url)}
        Then the same request should be refused without authentication`);
    expect((await check("/members")).passed).toEqual(["it"]);
    expect((await check("/chat")).failure()).toContain("but it got 101");
  });

  test("goes through a tunnel of the proxy", async () => {
    const proxy = await serve();
    const tunnels: string[] = [];
    proxy.server.on("connect", ({ url }, socket) => {
      tunnels.push(url);
      const target = net.connect(Number(url.split(":")[1]), "127.0.0.1");
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      socket.pipe(target.on("error", () => socket.destroy())).pipe(socket);
    });
    const result = await play(`${open("/chat")}\n${say("a")}${hears("a")}`, {
      proxy: proxy.baseUri,
    });
    expect(result.passed).toEqual(["it"]);
    expect(tunnels).toEqual([new URL(result.baseUri).host]);
  });

  test("is held to the OpenAPI document only where that describes it", async () => {
    const { baseUri } = await chatServer();
    const paths = { "/documented": { get: { responses: { 401: { description: "" } } } } };
    const source = feature({ unknown: open("/chat"), documented: open("/documented") });
    const files = { "a.feature": source, "api.json": { openapi: "3.1.0", paths } };
    const result = await run(files, { baseUri, openapi: "api.json" });
    expect(result.passed).toEqual(["unknown"]);
    expect(result.message("documented")).toContain("101 is not documented");
  });
});

test("a message is sent as a text frame, with its templates rendered", async () => {
  const steps = `${open("/chat")}\n${say('{"to": "{{ name }}"}')}Then the socket should send a message containing 'text:{"to": "é"}'`;
  expect((await play(steps, { variables: { name: "é" } })).passed).toEqual(["it"]);
});

test("JSON in a binary frame is read", async () => {
  expect((await play(`${open("/binary")}\n${hearsJson('{"n": 1}')}`)).passed).toEqual(["it"]);
});

test("each socket is closed normally when its scenario ends", async () => {
  const { closeCodes } = await play(`${open("/chat")}\n${open("/chat")}`);
  await until(() => closeCodes.length === 2);
  expect(closeCodes).toEqual([1000, 1000]);
});

const SHORT = { timeout: 300 };
const LIMITED = { maxResponseBytes: 2000 };
const SALT = { forbiddenKeys: ["salt"] };
const soon = (step: string) => step.replace("Then", "Then within 0.05 seconds,");

test.each([
  ["no socket", hears("a"), {}, /No WebSocket is open. Put this before it/],
  ["an unchecked refusal", open("/locked"), {}, /did not open: the handshake got 403 Forbidden/],
  ["no response", open("/mute"), SHORT, /timed out: after 300 ms no response had come/],
  ["a wrong handshake", open("/fake"), {}, /handshake is not valid.*Sec-WebSocket-Accept/],
  [
    "a prepared body",
    `Given the request body is:${doc("a")}${open("/chat")}`,
    { dialect: "strict" },
    /handshake has no body/,
  ],
  [
    "a check of the body",
    `${open("/chat")}\nThen the response should not contain "x"`,
    {},
    /opened a WebSocket, and has no body/,
  ],
  ["silence", `${open("/chat")}\n${soon(hears("a"))}`, {}, /but none came\.\n\nNo message came/],
  ["no close", `${open("/chat")}\n${soon(closes(1000))}`, {}, /1000, but it did not close\./],
  [
    "our own close",
    `Given afterwards the socket should close with the code 1000\n${open("/chat")}`,
    {},
    /1000, but it was closed\./,
  ],
  ["a cut", `${open("/cut")}\n${closes(1000)}`, {}, /without a close frame \(code 1006\)/],
  ["a close without a code", `${open("/bare")}\n${closes(1000)}`, {}, /with the code 1005\./],
  ["invalid text", `${open("/garbled")}\n${hears("a")}`, {}, /broke off.*invalid UTF-8/],
  [
    "other JSON",
    `${open("/binary")}\n${hears("n")}\n${say('{"n":2}')}${hears("2")}\n${soon(hearsJson("{}"))}`,
    {},
    /These came:\n {2}\(2 bytes of binary data\) {2}\(an earlier step went past it\)/,
  ],
  ["a large message", `${open("/huge")}\n${hears("x")}`, LIMITED, /it sent more than 2 kB/],
  ["a flood", `${open("/flood")}\n${hears("x")}`, LIMITED, /more than 2 kB[^]*\(empty\)/],
  ["a forbidden key", `${open("/leak")}\n${hears("user")}`, SALT, /not to expose salt.*user\.salt/],
  ["a forbidden key that no step waits for", open("/leak"), SALT, /not to expose salt/],
  ["a forbidden key in a Socket.IO packet", open("/socket.io"), SALT, /forbids salt/],
  [
    "a forbidden key under within",
    `${open("/leak")}\nThen within 20 seconds, the socket should close with the code 1000`,
    SALT,
    /^Error: Expected the socket's message not to expose salt/,
  ],
  ["an unread rest", open("/huge"), { ...SALT, ...LIMITED }, /cannot be checked. The socket was/],
])("%s fails, and the message says why", async (_name, steps, options, message) => {
  const { failure, output } = await play(steps, options);
  expect(failure()).toMatch(message);
  expect(output).not.toContain("hush");
});

describe("the report", () => {
  let report: string;
  beforeAll(async () => {
    const { baseUri } = await chatServer();
    const source = feature({ it: `${open("/secret")}\n${hears("echo")}\n${say("hi {{ a }}")}` });
    const suite = project(
      { "a.feature": source },
      { baseUri, variables: { a: 1 }, reports: { messages: "r.ndjson" } },
    );
    await suite.jest();
    report = suite.read("r.ndjson");
  });

  test("has the messages that came", () =>
    expect(report).toMatch(/WebSocket GET \/secret \(\d messages\)/));
  test("has the message that was sent", () => expect(report).toContain('"body":"hi 1"'));
  test("hides a secret that came in a message", () => expect(report).not.toContain("hush"));
});

test("a Fastify app with @fastify/websocket is served in process", async () => {
  const app = `module.exports = async () => {
    const app = require("fastify")();
    await app.register(require("@fastify/websocket"));
    const preValidation = async (request, reply) => request.headers.authorization ? undefined : reply.code(401).send({ why: "who" });
    return app.get("/chat", { websocket: true, preValidation }, (socket) =>
      socket.on("message", (bytes) => String(bytes) === "bye" ? socket.close(4001) : socket.send(bytes)));
  };`;
  const source = feature({
    talks: `Given I am using the bearer token "made-up"\n${open("/chat")}\n${say('{"n": 1}')}${hearsJson('{"n": 1}')}${say("bye")}${closes(4001)}`,
    refused: `${open("/chat")}\nThen the response code is 401\nAnd the JSON node "why" should be equal to "who"`,
  });
  const result = await run({ "a.feature": source, "app.js": app }, { app: "app.js" });
  expect(result.passed).toEqual(["talks", "refused"]);
});
