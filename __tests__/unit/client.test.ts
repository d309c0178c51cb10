import fs from "node:fs";
import http from "node:http";
import net from "node:net";
import os from "node:os";
import zlib from "node:zlib";
import { createApi } from "behat-api-jest";
import { echo, json, listen, serve } from "../support/servers";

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
