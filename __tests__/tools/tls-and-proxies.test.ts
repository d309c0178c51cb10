// Needs openssl, which makes the certificates.
import fs from "node:fs";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import websocket from "@fastify/websocket";
import { createApi } from "behat-api-jest";
import fastify from "fastify";
import { WebSocketServer } from "ws";
import { doc, exec, feature, project, temporaryFolder } from "../support/project";
import { run } from "../support/run";
import { closedAddress, json, listen, serve } from "../support/servers";

const folder = temporaryFolder();
const pem = (name: string) => path.join(folder, `${name}.pem`);

beforeAll(async () => {
  for (const name of ["server", "client"]) {
    const subject = [
      "-subj",
      `/CN=${name}`,
      "-addext",
      "subjectAltName=IP:127.0.0.1,DNS:api.localhost",
    ];
    await exec(
      "openssl",
      [
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-days",
        "1",
        ...subject,
        "-keyout",
        pem(`${name}-key`),
        "-out",
        pem(name),
      ],
      folder,
    );
  }
});

async function secureServer(requestCert = false) {
  const [key, cert, ca] = ["server-key", "server", "client"].map((name) =>
    fs.readFileSync(pem(name)),
  );
  return `https://127.0.0.1:${await listen(https.createServer({ key, cert, ca, requestCert }, (request, response) => response.end(request.url)))}`;
}

async function proxyServer() {
  const proxy = await serve();
  const tunnels: string[] = [];
  proxy.server.on("connect", ({ url, headers }, socket) => {
    if (!headers["proxy-authorization"]) return socket.end("HTTP/1.1 407 Who are you\r\n\r\n");
    tunnels.push(url);
    const target = net.connect(Number(url.split(":")[1]), "127.0.0.1", () =>
      socket.write("HTTP/1.1 200 OK\r\n\r\n"),
    );
    socket
      .pipe(target)
      .on("error", () => socket.destroy())
      .pipe(socket);
  });
  return { ...proxy, tunnels, withLogin: proxy.baseUri.replace("//", "//ada:p%40ss@") };
}

test("a private CA is trusted once it is named", async () => {
  const baseUri = await secureServer();
  expect(await createApi({ baseUri, tls: { ca: pem("server") } }).get("/")).toHaveStatus(200);
  expect(await createApi({ baseUri, tls: { insecure: true } }).get("/")).toHaveStatus(200);
  await expect(createApi({ baseUri }).get("/")).rejects.toThrow(
    /certificate is not trusted[^]*"tls.ca" option/,
  );
});

test("a client certificate is presented", async () => {
  const [baseUri, ca] = [await secureServer(true), pem("server")];
  expect(
    await createApi({ baseUri, tls: { ca, cert: pem("client"), key: pem("client-key") } }).get("/"),
  ).toHaveStatus(200);
  await expect(createApi({ baseUri, tls: { ca } }).get("/")).rejects.toThrow(
    /"tls.cert"|was reset/,
  );
});

test("HTTP goes to the proxy in full, and HTTPS through a tunnel", async () => {
  const [proxy, plain, secure] = [await proxyServer(), await closedAddress(), await secureServer()];
  const tls = { ca: pem("server") };
  await createApi({ baseUri: plain, proxy: proxy.withLogin }).get("/a?b='c'");
  expect(proxy.requests).toMatchObject([
    {
      url: `${plain}/a?b='c'`,
      headers: { host: new URL(plain).host, "proxy-authorization": `Basic ${btoa("ada:p@ss")}` },
    },
  ]);
  expect([
    (await createApi({ baseUri: secure, tls, proxy: proxy.withLogin }).get("/a")).text,
    proxy.tunnels,
  ]).toEqual(["/a", [new URL(secure).host]]);
  await expect(createApi({ baseUri: secure, proxy: proxy.withLogin }).get("/")).rejects.toThrow(
    "not trusted",
  );
  await expect(createApi({ baseUri: secure, tls, proxy: proxy.baseUri }).get("/")).rejects.toThrow(
    "the proxy answered CONNECT with 407",
  );
});

test("the certificate is checked against the URL, whatever the Host header says", async () => {
  const [byAddress, proxy] = [await secureServer(), await proxyServer()];
  const named = (name: string) => byAddress.replace("127.0.0.1", name);
  for (const route of [{}, { proxy: proxy.withLogin }]) {
    const get = (baseUri: string, Host: string) =>
      createApi({ baseUri, tls: { ca: pem("server") }, headers: { Host }, ...route }).get("/");
    expect(await get(byAddress, "shop.localhost")).toHaveStatus(200);
    expect(await get(named("api.localhost"), "shop.localhost")).toHaveStatus(200);
    await expect(get(named("shop.localhost"), "api.localhost")).rejects.toThrow("not trusted");
  }
});

test("no new tunnel is reset", async () => {
  const [baseUri, proxy] = [await secureServer(), await proxyServer()];
  const headers = { Connection: "close" };
  const api = createApi({ baseUri, tls: { ca: pem("server") }, proxy: proxy.withLogin, headers });
  for (let round = 0; round < 100; round++) await api.post("/");
  expect(proxy.tunnels).toHaveLength(100);
});

test("an answer during an upload is the response over TLS too", async () => {
  const [key, cert] = ["server-key", "server"].map((name) => fs.readFileSync(pem(name)));
  const server = https.createServer({ key, cert }, (_request, response) =>
    json(response, {}, 413, { Connection: "close" }),
  );
  const api = createApi({
    baseUri: `https://127.0.0.1:${await listen(server)}`,
    tls: { ca: pem("server") },
  });
  for (let round = 0; round < 10; round++)
    expect(await api.post("/", { body: Buffer.alloc(8_000_000) })).toHaveStatus(413);
});

test("proxy variables count only when asked for", async () => {
  const [proxy, api] = [await proxyServer(), await serve()];
  const suite = project({ "a.feature": feature({ S: 'When I request "/"' }) });
  const route = async (options: object, noProxy: string) => {
    await suite
      .configure({ baseUri: api.baseUri, ...options })
      .passes(1, [], { http_proxy: proxy.baseUri, no_proxy: noProxy, NO_PROXY: noProxy });
    return { proxied: proxy.requests.splice(0).length, direct: api.requests.splice(0).length };
  };
  expect([
    await route({}, ""),
    await route({ proxy: "env" }, ""),
    await route({ proxy: "env" }, "127.0.0.1"),
  ]).toEqual([
    { proxied: 0, direct: 1 },
    { proxied: 1, direct: 0 },
    { proxied: 0, direct: 1 },
  ]);
});

describe("a WebSocket over TLS", () => {
  const identity = () => {
    const [key, cert, ca] = ["server-key", "server", "client"].map((name) =>
      fs.readFileSync(pem(name)),
    );
    return { key, cert, ca, requestCert: true };
  };
  const echo = (socket) => socket.on("message", (bytes) => socket.send(`echo ${bytes}`));
  const SERVERS = {
    async ws() {
      const server = https.createServer(identity());
      new WebSocketServer({ server }).on("connection", echo);
      return listen(server);
    },
    async "@fastify/websocket"() {
      const app = fastify({ https: identity() });
      await app.register(websocket);
      await app.get("/chat", { websocket: true }, echo).ready();
      return listen(app.server);
    },
  };
  const tls = { ca: pem("server"), cert: pem("client"), key: pem("client-key") };
  const chat = (port: number, options: object) => {
    const steps = `When I open the WebSocket "wss://127.0.0.1:${port}/chat"
      And I send the message:${doc("hi")}Then the socket should send a message containing "echo hi"`;
    return run(feature({ S: steps }), options);
  };

  test.each(Object.entries(SERVERS))("talks to %s with both certificates", async (_name, start) =>
    expect((await chat(await start(), { tls })).passed).toEqual(["S"]),
  );

  test("goes through the proxy's tunnel", async () => {
    const [port, proxy] = [await SERVERS.ws(), await proxyServer()];
    expect((await chat(port, { tls, proxy: proxy.withLogin })).passed).toEqual(["S"]);
    expect(proxy.tunnels).toEqual([`127.0.0.1:${port}`]);
  });

  test("does not trust an unknown certificate", async () => {
    const result = await chat(await SERVERS.ws(), { tls: { ...tls, ca: undefined } });
    expect(result.message("S")).toContain("certificate is not trusted");
  });
});
