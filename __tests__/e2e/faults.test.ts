import net from "node:net";
import zlib from "node:zlib";
import { doc, feature, inSlowSuite, project } from "../support/run";
import { closedAddress, json, listen, serve } from "../support/servers";

const head = (...lines: string[]) =>
  `HTTP/1.1 200 OK\r\n${lines.map((line) => `${line}\r\n`).join("")}\r\n`;
const gzip = zlib.gzipSync("x".repeat(5000));
const compressed = (encoding: string, body: Buffer) => (socket: net.Socket) =>
  socket.end(
    Buffer.concat([
      Buffer.from(
        head(
          `Content-Encoding: ${encoding}`,
          `Content-Length: ${body.length}`,
          "Connection: close",
        ),
      ),
      body,
    ]),
  );

const FAULTS: Record<string, [answer: (socket: net.Socket) => unknown, cause: string]> = {
  "reset-before": [
    (socket) => socket.resetAndDestroy(),
    "the connection was reset before a response came",
  ],
  "reset-during": [
    (socket) =>
      socket.write(`${head("Content-Length: 99")}{`, () =>
        setTimeout(() => socket.resetAndDestroy(), 200),
      ),
    "in the middle of the body",
  ],
  "short-body": [
    (socket) => socket.end(`${head("Content-Length: 99")}{}`),
    "in the middle of the body",
  ],
  "truncated-gzip": [
    compressed("gzip", gzip.subarray(0, -4)),
    "the gzip body is truncated or corrupt",
  ],
  "corrupt-gzip": [
    compressed("gzip", Buffer.from("plain text")),
    "the gzip body is truncated or corrupt",
  ],
  "truncated-brotli": [
    compressed("br", zlib.brotliCompressSync("x".repeat(5000)).subarray(0, -2)),
    "the br body is truncated or corrupt",
  ],
  bomb: [
    compressed("gzip", zlib.gzipSync(Buffer.alloc(3_000_000))),
    'larger than 1 MB. Raise the "maxResponseBytes" option',
  ],
  large: [(socket) => socket.end(head() + "x".repeat(3_000_000)), "larger than 1 MB"],
  drip: [
    (socket) => {
      socket.write(head());
      const drops = setInterval(() => socket.write("."), 50);
      socket.on("close", () => clearInterval(drops));
    },
    "after 2000 ms the body was still arriving",
  ],
  silence: [() => undefined, 'after 2000 ms no response had come. The "timeout" option'],
  malformed: [(socket) => socket.end("SSH-2.0-banner\r\n"), "the answer is malformed HTTP"],
  "bad-chunk": [
    (socket) => socket.write(`${head("Transfer-Encoding: chunked")}zz\r\n`),
    "the answer is malformed HTTP",
  ],
};

const FLAGS = [[], ...inSlowSuite("--maxWorkers=2", "--detectOpenHandles").map((flag) => [flag])];

test.each(FLAGS.map((flags) => [flags]))(
  "each fault fails its own scenario and no other, with the flags %j",
  async (args) => {
    const misbehaving = net.createServer((socket) =>
      socket.once("data", (request) =>
        (
          FAULTS[/^GET \/(\S+)/.exec(String(request))![1]]?.[0] ??
          (() => socket.end(head("Connection: close")))
        )(socket),
      ),
    );
    const baseUri = `http://127.0.0.1:${await listen(misbehaving)}`;
    const refused = await closedAddress();
    const scenarios = Object.fromEntries(
      [...Object.keys(FAULTS), "fine"].map((name) => [name, `When I request "/${name}"`]),
    );
    const files = {
      "a.feature": feature(scenarios),
      "b.feature": feature({ refused: `When I request "${refused}/a"` }),
    };
    const run = await project(files, {
      baseUri,
      parallel: true,
      concurrency: 20,
      timeout: 2000,
      maxResponseBytes: 1_000_000,
    }).jest(args);

    expect(run.passed).toEqual(["fine"]);
    for (const [name, [, cause]] of Object.entries(FAULTS)) {
      expect(run.message(name).split("\n")[0]).toContain(`GET ${baseUri}/${name} failed: `);
      expect(run.message(name)).toContain(cause);
    }
    expect(run.message("refused")).toMatch(
      new RegExp(`GET ${refused}/a failed: the connection was refused.*\n.*"baseUri" option`),
    );
    // Not "force exited": Jest says that of any worker that a busy machine holds up for 500 ms.
    expect(run.stderr).not.toMatch(/open handle|did not exit|circular|node_modules/i);
  },
);

test("an encoding that cannot be read fails each step that reads the body, and no other", async () => {
  const { baseUri } = await serve((_seen, response) =>
    json(response, {}, 200, { "Content-Encoding": "lzma" }),
  );
  const readers = [
    `the response body is:${doc("{}")}`,
    'the response should not contain "x"',
    "the response should not be in JSON",
    "the response should not be in XML",
    "the response should be empty",
    'the JSON node "a" should not exist',
    'the response should not expose "a"',
  ];
  const scenarios = Object.fromEntries(
    readers.map((step, index) => [index, `When I request "/"\nThen ${step}`]),
  );
  const head = `When I request "/"
    Then the response code is 200
    And the "Content-Encoding" response header is "lzma"
    And print response`;
  const reports = { html: "r.html" };
  const run = await project(
    { "a.feature": feature({ ...scenarios, head }) },
    { baseUri, reports },
  ).jest();
  expect(run.passed).toEqual(["head"]);
  for (const title of Object.keys(scenarios))
    expect(run.message(title).split("\n")[0]).toContain('the Content-Encoding "lzma"');
});

test("XML loads no external entity or DTD, and no schema is fetched", async () => {
  const outside = await serve();
  const suite = project({ "private.txt": "private words", "private.xml": "private words" });
  const entity = (system: string) => `<!DOCTYPE a [<!ENTITY e SYSTEM "${system}">]><a>&e;</a>`;
  const bodies: Record<string, string> = {
    "/file": entity(`file://${suite.path("private.xml")}`),
    "/http": entity(`${outside.baseUri}/entity`),
    "/dtd": `<!DOCTYPE a SYSTEM "${outside.baseUri}/a.dtd"><a/>`,
    "/json": "{}",
  };
  const { baseUri } = await serve(({ url }, response) => response.end(bodies[url]));
  const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><include schemaLocation="${outside.baseUri}/a.xsd"/></schema>`;
  const source = feature({
    file: 'When I request "/file"\nThen the XML element "/a" should be equal to ""',
    http: 'When I request "/http"\nThen the XML element "/a" should be equal to ""',
    dtd: 'When I request "/dtd"\nThen the XML feed should be valid according to its DTD',
    xsd: `When I request "/dtd"\nThen the XML feed should be valid according to this XSD:${doc(xsd)}`,
    ref: `When I request "/json"\nThen the JSON should be invalid according to this schema:${doc(`{"properties": {"a": {"$ref": "${outside.baseUri}/a.json"}}}`)}`,
  });
  const run = await suite.configure({ baseUri }).write({ "a.feature": source }).jest();
  expect([run.passed, outside.requests]).toEqual([["file", "http"], []]);
  expect(run.message("dtd")).toContain("external DTD, which is never loaded");
  expect(run.message("xsd")).toContain("The XSD schema cannot be used");
  expect(run.message("ref")).toContain("no schema is fetched from the network");
});

test("XML is decoded by its charset, or else by its declaration", async () => {
  const { baseUri } = await serve(({ url }, response) => {
    const declaration = `<?xml version="1.0" encoding="${url === "/declared" ? "windows-1252" : "UTF-8"}"?>`;
    const type = url === "/declared" ? "text/xml" : "text/xml; charset=windows-1252";
    response
      .writeHead(200, { "Content-Type": type })
      .end(Buffer.from(`${declaration}<a>\x80</a>`, "latin1"));
  });
  const check = (url: string) =>
    `When I request "${url}"\nThen the XML element "/a" should be equal to "€"`;
  await project(
    { "a.feature": feature({ declared: check("/declared"), header: check("/header") }) },
    { baseUri },
  ).passes(2);
});
