import fs from "node:fs";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import zlib from "node:zlib";
import { createApi } from "behat-api-jest";
import { exec, feature, project, temporaryFolder } from "../support/project";
import { closedAddress, echo, json, listen, serve } from "../support/servers";

describe("what is sent", () => {
  test("JSON, forms, bytes, queries and headers arrive as given, below the base path", async () => {
    const { baseUri, requests } = await serve();
    const api = createApi({
      baseUri: `${baseUri}/v1`,
      headers: { "X-A": "default", "X-B": "default" },
    });
    await api.post("/json?a=1", {
      json: { id: 2n ** 64n, left: undefined },
      query: { b: ["x y", 2], c: undefined },
      headers: { "x-b": "é" },
    });
    await api.put("form", { form: { a: "b c", d: [1, true] } });
    await api.request("report", "/bytes", { body: Buffer.from([0, 255]) });
    await api.post("/empty");
    expect(
      requests.map(({ method, url, headers, body }) => [
        method,
        url,
        headers["content-type"],
        body.toString("latin1"),
      ]),
    ).toEqual([
      ["POST", "/v1/json?a=1&b=x%20y&b=2", "application/json", '{"id":18446744073709551616}'],
      ["PUT", "/v1/form", "application/x-www-form-urlencoded", "a=b+c&d=1&d=true"],
      ["REPORT", "/v1/bytes", undefined, "\0\xff"],
      ["POST", "/v1/empty", undefined, ""],
    ]);
    expect([
      requests[0].headers["x-a"],
      Buffer.from(String(requests[0].headers["x-b"]), "latin1").toString(),
    ]).toEqual(["default", "é"]);
    expect(Object.keys(requests[3].headers).sort()).toEqual([
      "connection",
      "content-length",
      "host",
      "user-agent",
      "x-a",
      "x-b",
    ]);
  });

  test("a multipart body can be read by another implementation", async () => {
    const { baseUri, requests } = await serve();
    const multipart = {
      'a"\r\nb': "text",
      file: { path: __filename },
      made: { content: "1,2", filename: "a.csv" },
      blob: new File(["x"], "b.png"),
    };
    await createApi({ baseUri }).post("/", { multipart });
    const form = await new Response(requests[0].body, {
      headers: { "content-type": requests[0].headers["content-type"]! },
    }).formData();
    const parts = [...form].map(([name, part]) =>
      typeof part === "string" ? [name, part] : [name, part.name, part.size],
    );
    expect(parts).toEqual([
      ['a"\r\nb', "text"],
      ["file", "client.test.ts", fs.statSync(__filename).size],
      ["made", "a.csv", 3],
      ["blob", "b.png", 1],
    ]);
  });

  test.each([
    [{ data: {} }, 'The request option "data" is unknown'],
    [{ json: {}, form: {} }, "was given json and form"],
    [{ query: { a: {} } }, 'The field "a" must be a string'],
    [{ headers: { A: "b\r\nC: d" } }, "holds a line break"],
  ])("%j is refused before anything is sent", async (options, message) => {
    const { baseUri, requests } = await serve();
    await expect(createApi({ baseUri }).post("/", options as object)).rejects.toThrow(message);
    expect(requests).toEqual([]);
  });
});

describe("what is received", () => {
  test.each([
    ["gzip", zlib.gzipSync],
    ["deflate", zlib.deflateSync],
    ["deflate", zlib.deflateRawSync],
    ["br", zlib.brotliCompressSync],
    ["deflate, gzip", (text: string) => zlib.gzipSync(zlib.deflateSync(text))],
  ])("%s is decoded", async (encoding, compress) => {
    const { baseUri } = await serve((_seen, response) =>
      response.writeHead(500, { "Content-Encoding": encoding }).end(compress("words")),
    );
    const { status, text, headers } = await createApi({ baseUri }).get("/");
    expect([status, text, headers["content-encoding"]]).toEqual([500, "words", encoding]);
  });

  test.each([
    ["GET", 204],
    ["GET", 304],
    ["HEAD", 200],
  ])("%s with a %i that claims gzip has an empty body", async (method, status) => {
    const { baseUri } = await serve((_seen, response) =>
      response.writeHead(status, { "Content-Encoding": "gzip" }).end(),
    );
    expect(await createApi({ baseUri }).request(method, "/")).toMatchObject({ status, text: "" });
  });

  test.each([
    ["windows-1252", Buffer.from([0x80, 0xe9]), "€é"],
    ['"UTF-16LE"', Buffer.from("€é", "utf16le"), "€é"],
    ["utf-8", Buffer.from("\uFEFFé"), "\uFEFFé"],
  ])("text in %s is decoded, and the bytes stay", async (charset, bytes, text) => {
    const { baseUri } = await serve((_seen, response) =>
      response.writeHead(200, { "Content-Type": `text/plain; charset=${charset}` }).end(bytes),
    );
    expect(await createApi({ baseUri }).get("/")).toMatchObject({ text, bytes });
  });
});

test("a redirect keeps its cookies, and drops Authorization and Cookie for another origin", async () => {
  const other = await serve();
  const { baseUri, requests } = await serve(({ url }, response) =>
    json(response, {}, 307, {
      Location: url === "/a" ? "/b" : other.baseUri,
      "Set-Cookie": "set=1",
    }),
  );
  const headers = { Authorization: "Bearer t", Cookie: "written=1", "X-Kept": "yes" };
  await createApi({ baseUri, headers }).post("/b", { body: "parcel" });
  await createApi({ baseUri, cookies: true }).get("/a");
  expect(other.requests[0]).toMatchObject({
    method: "POST",
    body: Buffer.from("parcel"),
    headers: { "x-kept": "yes" },
  });
  expect([
    other.requests[0].headers.authorization,
    other.requests[0].headers.cookie,
    requests[2].headers.cookie,
  ]).toEqual([undefined, undefined, "set=1"]);
  expect(other.requests[1].headers.cookie).toBeUndefined();
});

describe("connections", () => {
  const hasIpv6 = Object.values(os.networkInterfaces())
    .flat()
    .some((each) => each?.address === "::1");

  test.each(["127.0.0.1", ...(hasIpv6 ? ["::1"] : [])])(
    "localhost and the address itself reach a server on %s alone",
    async (host) => {
      const port = await listen(
        http.createServer((_request, response) => response.end()),
        host,
      );
      for (const name of ["localhost", net.isIPv6(host) ? `[${host}]` : host])
        expect(await createApi({ baseUri: `http://${name}:${port}` }).get("/")).toHaveStatus(200);
    },
  );

  test.each([
    ["GET", 3],
    ["HEAD", 3],
    ["POST", 2],
    ["DELETE", 2],
  ])("after a reset on a reused socket, %s makes %i requests in all", async (method, total) => {
    const { baseUri, requests } = await serve((seen, response) =>
      requests.length === 2 ? response.socket?.resetAndDestroy() : echo(seen, response),
    );
    const api = createApi({ baseUri });
    await api.get("/");
    const outcome = await api.request(method, "/").then(({ status }) => status, String);
    expect([requests.length, outcome]).toEqual([
      total,
      total === 3 ? 200 : expect.stringContaining("was reset"),
    ]);
  });

  test.each([
    ["timeout=60", 1],
    ["timeout=1", 2],
  ])(
    "with Keep-Alive: %s, two requests use %i connections, and an idle one is dropped",
    async (hint, connections) => {
      const { baseUri, server } = await serve((_seen, response) =>
        json(response, {}, 200, { Connection: "keep-alive", "Keep-Alive": hint }),
      );
      const closings: Promise<unknown>[] = [];
      Object.assign(server, { keepAliveTimeout: 0 }).on("connection", (socket) =>
        closings.push(new Promise((resolve) => socket.on("close", resolve))),
      );
      await createApi({ baseUri }).post("/");
      await createApi({ baseUri }).post("/");
      expect(await Promise.all(closings)).toHaveLength(connections);
    },
  );
});

describe("TLS and proxies", () => {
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
      await createApi({ baseUri, tls: { ca, cert: pem("client"), key: pem("client-key") } }).get(
        "/",
      ),
    ).toHaveStatus(200);
    await expect(createApi({ baseUri, tls: { ca } }).get("/")).rejects.toThrow(
      /"tls.cert"|was reset/,
    );
  });

  test("HTTP goes to the proxy in full, and HTTPS through a tunnel", async () => {
    const [proxy, plain, secure] = [
      await proxyServer(),
      await closedAddress(),
      await secureServer(),
    ];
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
    await expect(
      createApi({ baseUri: secure, tls, proxy: proxy.baseUri }).get("/"),
    ).rejects.toThrow("the proxy answered CONNECT with 407");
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
});
