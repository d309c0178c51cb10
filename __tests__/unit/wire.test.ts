import dns from "node:dns";
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import zlib from "node:zlib";
import { createApi } from "behat-api-jest";
import { zstdFrames } from "../../src/http/zstd";
import { engine } from "../support/engine";
import { json, listen, serve } from "../support/servers";

/** A server that answers each request with whatever bytes it likes. */
async function raw(answer: (socket: net.Socket, request: string) => unknown) {
  const server = net.createServer((socket) =>
    socket.on("data", (data) => answer(socket, data.toString())),
  );
  return createApi({ baseUri: `http://127.0.0.1:${await listen(server)}`, timeout: 10_000 });
}

const OK = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";

describe("what follows a complete response is ignored", () => {
  const CASES = [
    ["DELETE", 204, "", "null"],
    ["DELETE", 204, "Content-Length: 4\r\n", "null"],
    ["DELETE", 204, "Transfer-Encoding: chunked\r\n", "4\r\nnull\r\n0\r\n\r\n"],
    ["GET", 304, "Content-Length: 4\r\n", "null"],
    ["HEAD", 200, "Content-Length: 4\r\n", "null"],
    ["HEAD", 200, "", OK],
  ] as const;

  test.each([...CASES, ["GET", 200, "Content-Length: 0\r\n", "null"] as const])(
    "%s, %i, %j, at once",
    async (method, status, header, rest) => {
      const api = await raw((socket, request) =>
        socket.write(
          request.startsWith("POST") ? OK : `HTTP/1.1 ${status} So\r\n${header}\r\n${rest}`,
        ),
      );
      expect(await api.request(method, "/")).toMatchObject({ status, text: "" });
      expect(await api.post("/")).toMatchObject({ status: 200, text: "ok" });
    },
  );

  test.each(CASES)("%s, %i, %j, late", async (method, status, header, rest) => {
    let first: net.Socket;
    const api = await raw((socket, request) => {
      first ??= socket;
      if (!request.startsWith("POST"))
        return socket.write(`HTTP/1.1 ${status} So\r\n${header}\r\n`);
      socket.write(socket === first ? rest.replace("200", "500") + OK : OK);
    });
    expect(await api.request(method, "/")).toMatchObject({ status, text: "" });
    expect(await api.post("/")).toMatchObject({ status: 200, text: "ok" });
  });
});

describe("headers", () => {
  const answering = (headers: string) =>
    raw((socket) => socket.write(`HTTP/1.1 200 OK\r\n${headers}Content-Length: 0\r\n\r\n`));

  test("1 MB of them is read, and more names the limit", async () => {
    const api = await answering(`A: ${"a".repeat(1_000_000)}\r\n`);
    expect((await api.get("/")).headers.a).toHaveLength(1_000_000);
    await expect((await answering(`A: ${"a".repeat(1_100_000)}\r\n`)).get("/")).rejects.toThrow(
      "the response headers are larger than the limit of 1 MB",
    );
  });

  test("none is dropped for their number", async () => {
    const api = await answering(`${"A: 1\r\n".repeat(3000)}Last: yes\r\n`);
    expect(await api.get("/")).toHaveHeader("Last", "yes");
  });

  test.each([
    ["POST", { body: "x" }],
    ["POST", { body: "x", headers: { "Content-Length": "1" } }],
    ["POST", { body: "x", headers: { Expect: "100-continue" } }],
    ["POST", { body: "x", headers: { "Transfer-Encoding": "chunked" } }],
    ["POST", {}],
    ["GET", {}],
  ])(
    "values that are not ASCII go out intact with %s %j",
    async (method, options: { headers?: object; body?: string }) => {
      const { baseUri, requests } = await serve();
      const value = "inline; filename=é日";
      const headers = { ...options.headers, "Content-Disposition": value, "X-A": value };
      await createApi({ baseUri }).request(method, "/", { ...options, headers });
      const arrived = ["content-disposition", "x-a"].map((name) =>
        Buffer.from(String(requests[0].headers[name]), "latin1").toString(),
      );
      expect([...arrived, String(requests[0].body)]).toEqual([value, value, options.body ?? ""]);
    },
  );
});

test.each(["Upgrade: websocket\r\nConnection: Upgrade\r\n", ""])(
  "a 101 with %j is a response",
  async (headers) => {
    const closings: Promise<unknown>[] = [];
    const api = await raw((socket) => {
      closings.push(once(socket, "close"));
      socket.write(`HTTP/1.1 101 Switching Protocols\r\n${headers}A: b\r\n\r\n\x81\x02hi`);
    });
    const response = await api.get("/", {
      headers: { Connection: "Upgrade", Upgrade: "websocket" },
    });
    expect(response).toMatchObject({ status: 101, headers: { a: "b" }, text: "" });
    await closings[0];
  },
);

describe("an answer during an upload is the response", () => {
  const body = Buffer.alloc(8_000_000);

  test("when the server closes", async () => {
    const server = http.createServer((_request, response) =>
      json(response, {}, 413, { Connection: "close" }),
    );
    const api = createApi({ baseUri: `http://127.0.0.1:${await listen(server)}` });
    for (let round = 0; round < 10; round++)
      expect(await api.post("/", { body })).toMatchObject({ status: 413, text: "{}" });
  });

  test.each(["Content-Length: 2\r\n", ""])("when it resets, with %j", async (length) => {
    const api = await raw((socket) => {
      socket.write(`HTTP/1.1 413 Too Large\r\n${length}\r\n{}`);
      socket.resetAndDestroy();
    });
    expect(await api.post("/", { body })).toMatchObject({ status: 413, text: "{}" });
  });

  test("a reset without an answer is still a failure", async () => {
    const api = await raw((socket) => socket.resetAndDestroy());
    await expect(api.post("/", { body })).rejects.toThrow("reset before a response came");
  });
});

describe("encodings", () => {
  const encoded = async (encoding: string, body: Buffer) => {
    const { baseUri } = await serve((_seen, response) =>
      response.writeHead(201, { "Content-Encoding": encoding }).end(body),
    );
    return createApi({ baseUri, maxResponseBytes: 1000 }).get("/");
  };
  /** `{}` in one frame. */
  const frame = Buffer.from("28b52ffd20021100007b7d", "hex");
  const skippable = Buffer.from("502a4d180100000000", "hex");
  const hasZstd = "zstdDecompressSync" in zlib;

  test("an unknown one fails only what reads the body", async () => {
    const response = await encoded("gzip, lzma", frame);
    const message = 'The response body cannot be read: it has the Content-Encoding "lzma"';
    expect(response).toHaveStatus(201);
    expect(response).toHaveHeader("Content-Encoding", "gzip, lzma");
    expect(() => expect(response).toHaveStatus(200)).toThrow(/201 Created[^]*cannot be read/);
    for (const read of [() => response.text, () => response.bytes, () => response.json()])
      expect(read).toThrow(message);
    expect(() => expect(response).not.toContainJson({ a: 1 })).toThrow(message);
    expect(() => expect(response).not.toExposeKeys(["a"])).toThrow(message);
  });

  test("zstd is split into its frames, and a cut one is refused", () => {
    expect([...zstdFrames(Buffer.concat([frame, skippable, frame]))]).toEqual([frame, frame]);
    for (let length = 1; length < frame.length; length++)
      expect(() => [...zstdFrames(frame.subarray(0, length))]).toThrow();
  });

  test("zstd is decoded where Node can", async () => {
    const response = await encoded("zstd", Buffer.concat([frame, skippable, frame]));
    if (!hasZstd) return expect(() => response.text).toThrow("needs Node 22.15 or later");
    expect(response.text).toBe("{}{}");
    await expect(encoded("zstd", frame.subarray(0, -1))).rejects.toThrow("truncated or corrupt");
    const { zstdCompressSync } = zlib as never as { zstdCompressSync(text: string): Buffer };
    const large = zstdCompressSync("x".repeat(600));
    expect((await encoded("zstd", large)).text).toHaveLength(600);
    await expect(encoded("zstd", Buffer.concat([large, large]))).rejects.toThrow(
      "larger than 1 kB",
    );
  });
});

test("a response that never ends shows its status and what arrived, without secrets", async () => {
  const { baseUri } = await serve((_seen, response) =>
    response.write('data: {"token":"hush","n":1}\n\n'),
  );
  const message = await createApi({ baseUri, timeout: 1500 }).get("/").catch(String);
  expect(message).toMatch(
    /still arriving.*\nThe status was 200 OK, and 30 bytes had come: "data: .*n\\":1/,
  );
  expect(message).toContain("I open the event stream");
  expect(message).not.toContain("hush");
});

test("a connection that was idle while the process was blocked is not used again", async () => {
  const { baseUri, server } = await serve();
  let connections = 0;
  server.on("connection", () => connections++);
  const api = createApi({ baseUri });
  await api.get("/");
  await new Promise(setImmediate);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  await api.post("/");
  expect(connections).toBe(2);
});

test("names below .localhost are loopback, without asking DNS", async () => {
  const { baseUri, requests } = await serve();
  const host = `shop.Tenant.localhost:${new URL(baseUri).port}`;
  await createApi({ baseUri: `http://${host}` }).get("/");
  expect(requests[0].headers.host).toBe(host.toLowerCase());

  const { lookup } = engine<typeof import("../../src/http/connections")>("http/connections");
  const asked = jest.spyOn(dns, "lookup").mockImplementation(() => undefined);
  for (const name of ["a.localhost.", "notlocalhost", "localhost.test"])
    lookup(name, {}, () => undefined);
  expect(asked.mock.calls.map(([name]) => name)).toEqual(["notlocalhost", "localhost.test"]);
  asked.mockRestore();
});

describe("redirects, as the Fetch standard has them", () => {
  const BODY_HEADERS = {
    "content-type": "text/csv",
    "content-language": "nb",
    "content-location": "/a",
    "content-encoding": "identity",
  };
  const CASES = [300, 301, 302, 303, 304, 305, 307, 308].flatMap((status) =>
    ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"].map(
      (method) => [method, status] as const,
    ),
  );
  let server: Awaited<ReturnType<typeof serve>>;

  beforeAll(async () => {
    server = await serve(({ url }, response) =>
      response.writeHead(Number(url.slice(1)), url === "/200" ? {} : { Location: "/200" }).end(),
    );
  });

  test.each(CASES)("%s across a %i goes as with Node's fetch", async (method, status) => {
    const { baseUri, requests } = server;
    const seen = () =>
      requests
        .splice(0)
        .map(({ method, url, body, headers }) => [
          method,
          url,
          String(body),
          ...Object.keys(BODY_HEADERS).map((name) => headers[name]),
        ]);
    const options = {
      headers: BODY_HEADERS,
      body: ["GET", "HEAD"].includes(method) ? undefined : "a,b",
    };
    const theirs = await fetch(`${baseUri}/${status}`, { method, ...options });
    const expected = [theirs.status, seen()];
    const ours = await createApi({ baseUri }).request(method, `/${status}`, options);
    expect([ours.status, seen()]).toEqual(expected);
  });

  test("twenty are followed, and the next one fails", async () => {
    const { baseUri, requests } = await serve((_seen, response) =>
      json(response, {}, 302, { Location: "/" }),
    );
    await expect(createApi({ baseUri }).get("/")).rejects.toThrow("after 20 redirects");
    expect(requests).toHaveLength(21);
  });

  test("headers with a secret's name stay with their origin, also on the way back", async () => {
    const other = await serve((_seen, response) =>
      json(response, {}, 302, { Location: `${home.baseUri}/back` }),
    );
    const home = await serve(({ url }, response) =>
      json(response, {}, url === "/back" ? 200 : 302, {
        Location: url === "/a" ? "/b" : other.baseUri,
      }),
    );
    const headers = { "X-Api-Key": "k", "X-Auth-Token": "t", "X-Tenant": "n", "X-Kept": "yes" };
    await createApi({ baseUri: home.baseUri, headers, secrets: ["X-Tenant"] }).get("/a");
    const names = [...home.requests, ...other.requests].map(
      ({ headers }) => Object.keys(headers).filter((name) => name.startsWith("x-")).length,
    );
    expect(names).toEqual([4, 4, 1, 1]);
  });
});
