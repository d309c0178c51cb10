import type http from "node:http";
import zlib from "node:zlib";
import { doc, feature, inSlowSuite, project, steps } from "../support/run";
import { json, serve } from "../support/servers";

const TYPE = { "Content-Type": "text/event-stream; charset=utf-8" };
const open = (url: string) => `When I open the event stream "${url}"`;
const sending = (text: string, path = "/stay") => open(`${path}?${encodeURIComponent(text)}`);
const SOLD = 'Then the stream should send the event "sold"';
const soldWith = (text: string) => `${SOLD} with JSON:${doc(text)}`;

const SCENARIOS = {
  "a later request": `${open("/stay")}\nThen the response code is 200\nWhen I request "/sell" using HTTP POST
    ${soldWith('{"id": "@variableType(integer)"}')}And the JSON node "sold" should be equal to "yes"`,
  "as any request": `Given the "X-Set" request header is "1"\nWhen I request "/cookie"\n${open("/moved")}\n${SOLD}`,
  compressed: `${open("/gzip")}\n${SOLD}`,
  "the latest stream": `${sending("event:old\ndata:\n\n")}\n${sending("event:sold\ndata:\n\n")}\n${SOLD}`,
  "an expected refusal": `${open("/refused")}\nThen the response code is 401\nAnd the JSON node "why" should exist`,
  "within, and longer than the timeout": `${open("/late")}\nThen within 20 seconds, the stream should send the event "sold"`,
  "prose that names a forbidden key": sending('data:write "salt": and then a value\n\n'),
  "broken, and not waited for": `${open("/stay")}\nWhen I request "/break"`,
  "a finished stream": `When I request "/end?${encodeURIComponent('data:{"a":1}\n\n')}"`,
  "within, and too late": `${open("/late")}\nThen within 0.1 seconds, the stream should send the event "sold"`,
  silent: `${open("/stay")}\n${SOLD}`,
  different: `${sending('event:sold\ndata:{"id":7,"token":"hush-hush"}\n\ndata:echo hush-hush\n\n'.replaceAll("hush", "HUSH"))}\n${soldWith('{"id": 8}')}`,
  "not JSON": `${sending("event:sold\ndata:7 books\n\n", "/end")}\n${soldWith("7")}`,
  ended: `${sending("data:a\n\n", "/end")}\nThen the stream should send the event "message"\n${SOLD}`,
  broken: `${open("/stay")}\nWhen I request "/break"\n${SOLD}`,
  flood: `${open("/flood")}\n${SOLD}`,
  refused: `${open("/refused")}\n${SOLD}`,
  "no stream": open("/plain"),
  "unknown encoding": `${open("/lzma")}\n${SOLD}`,
  "not opened": SOLD,
  "the body": `${open("/stay")}\nThen the response should not contain "x"`,
  forbidden: `${sending('event:sold\ndata:{"salt":"HUSH-salt"}\n\n')}\n${SOLD}`,
  "forbidden, and not waited for": `${open("/stay")}\nWhen I request "/leak"`,
  "forbidden, in malformed JSON": `${sending('data:{"salt":"HUSH-cut",\n\n')}\nThen the stream should send the event "message"`,
  "forbidden, in a finished stream": `When I request "/end?${encodeURIComponent('data:1\n\nevent:last\ndata:{"a":{"salt":\ndata:"HUSH-end"}}')}" using HTTP POST`,
  "unchecked, in an unknown encoding": open("/lzma"),
  "unchecked, in corrupt gzip": `${open("/corrupt")}\n${SOLD}`,
  "unchecked, past the limit": `${open("/flood")}\nThen the stream should send the event "message"`,
  "forbidden, and not read yet": `${open("/stay")}\nWhen it leaks while the process is busy`,
  "forbidden, and not unpacked yet": `${open("/zipped")}\nWhen it leaks while the process is busy`,
};

// The second step reads no socket, so the event is still in there when the scenario ends.
const STEPS = steps(`BeforeRequest(({ request }) => request.setHeader("X-Hook", "1"));
  When("it leaks while the process is busy", () => {
    if (globalThis.leak) return void leak();
    require("node:child_process").execFileSync(process.execPath, ["-e", "fetch(process.argv[1])", process.env.LEAK_URL]);
  });`);

const CONTENT = { "text/event-stream": { schema: { type: "object" } }, "*/*": {} };
const OPERATION = { responses: { default: { description: "", content: CONTENT } } };

let run: Awaited<ReturnType<ReturnType<typeof project>["jest"]>>;
let server: Awaited<ReturnType<typeof serve>>;
let stream: http.ServerResponse;
let encode: (text: string) => string | Buffer;
let report: string;
/** For each request for a stream, how many others were still open. */
const stillOpen: number[] = [];

beforeAll(async () => {
  const live = new Set<http.ServerResponse>();
  server = await serve(({ url }, response) => {
    const [path, query = ""] = url.split("?");
    const text = decodeURIComponent(query).replaceAll("HUSH", "hush");
    const start = (headers = {}) => {
      stillOpen.push(live.size);
      encode = path === "/zipped" ? zlib.gzipSync : String;
      live.add(response.on("close", () => live.delete(response)));
      (stream = response).writeHead(200, { ...TYPE, ...headers }).flushHeaders();
      return response;
    };
    const routes: Record<string, () => unknown> = {
      "/stay": () => start().write(text),
      "/late": () => setTimeout((late) => late.write("event: sold\ndata:\n\n"), 2000, start()),
      "/end": () => start().end(text),
      "/flood": () => start().write("data: again\n\n".repeat(2000)),
      "/plain": () => start({ "Content-Type": "text/plain" }),
      "/lzma": () => start({ "Content-Encoding": "lzma" }),
      "/gzip": () =>
        start({ "Content-Encoding": "gzip" }).write(
          zlib.gzipSync("event: sold\ndata:\n\n", { finishFlush: zlib.constants.Z_SYNC_FLUSH }),
        ),
      "/corrupt": () => start({ "Content-Encoding": "gzip" }).write("data: plain\n\n"),
      "/zipped": () => start({ "Content-Encoding": "gzip" }),
      "/sell": () => [
        stream.write('event: sold\ndata: {"id": 7}\n\n'),
        json(response, { sold: "yes" }),
      ],
      "/leak": () =>
        stream.write(encode('data: {"salt": "hush-late"}\n\n'), () => json(response, {})),
      "/break": () => [stream.destroy(), json(response, {})],
      "/cookie": () => json(response, {}, 200, { "Set-Cookie": "sid=1" }),
      "/moved": () => json(response, {}, 307, { Location: "/stay?event:sold%0Adata:%0A%0A" }),
      "/refused": () => json(response, { why: "who are you" }, 401),
    };
    routes[path]();
  });
  const suite = project(
    {
      "a.feature": feature(SCENARIOS),
      "api.json": { openapi: "3.1.0", paths: { "/{any}": { get: OPERATION, post: OPERATION } } },
      "features/steps/a.js": STEPS,
    },
    {
      baseUri: server.baseUri,
      timeout: 1500,
      cookies: true,
      followRedirects: true,
      maxResponseBytes: 10_000,
      forbiddenKeys: ["salt"],
      openapi: "api.json",
      reports: { messages: "r.ndjson" },
    },
  );
  suite.globals.leak = () => stream.write(encode('data: {"salt": "hush-late"}\n\n'));
  run = await suite.jest(inSlowSuite("--detectOpenHandles"), {
    LEAK_URL: `${server.baseUri}/leak`,
  });
  report = suite.read("r.ndjson");
});

test("the right scenarios pass", () => {
  expect(run.passed).toEqual(Object.keys(SCENARIOS).slice(0, 9));
});

test("a stream is opened with the headers, cookies, hooks and redirects of any request", () => {
  const moved = server.urls().indexOf("/moved");
  expect(server.requests[moved + 1]).toMatchObject({
    method: "GET",
    headers: { accept: "text/event-stream", "x-set": "1", "x-hook": "1", cookie: "sid=1" },
  });
});

test("a stream is closed when its scenario ends", () => {
  expect(Math.max(...stillOpen)).toBeLessThanOrEqual(2);
  expect(run.stderr).not.toMatch(/open handle|did not exit/i);
});

test.each([
  ["silent", /send the event "sold", but none came within 1500 ms[^]*No event came/],
  [
    "different",
    /These came:\n {2}sold {2}\{"id":7,"token":"\*\*\*"\}\n {2}message {2}echo \*\*\*[^]*differs:\n {2}id .*8.*7/,
  ],
  ["within, and too late", /in 0.1 seconds[^]*but none came\./],
  ["not JSON", /differs:\n.*it is not JSON/],
  ["ended", /but the server ended it[^]*message {2}a {2}\(an earlier step went past it\)/],
  ["broken", /but it broke off/],
  [
    "flood",
    /more than 10 kB, which the "maxResponseBytes" option allows[^]*… \d+ events before these/,
  ],
  ["refused", /the request for it got 401 Unauthorized[^]*who are you/],
  ["no stream", /is no event stream: its Content-Type is text\/plain/],
  ["unknown encoding", /Content-Encoding "lzma"/],
  ["not opened", /No event stream is open. Put this before it/],
  ["the body", /is an open stream, and has no body to read/],
  ["forbidden", /Expected the event "sold" not to expose salt/],
  ["forbidden, and not waited for", /^Error: Expected the event "message" not to expose salt/],
  ["forbidden, in malformed JSON", /forbids salt, .* malformed JSON of the event "message"/],
  ["forbidden, in a finished stream", /Expected the event "last" not to expose salt.* a\.salt/],
  ["unchecked, in an unknown encoding", /"forbiddenKeys" option cannot be checked.*"lzma"/],
  ["unchecked, in corrupt gzip", /"forbiddenKeys" option cannot be checked.*header check/],
  ["unchecked, past the limit", /"forbiddenKeys" option cannot be checked.*more than 10 kB/],
  ["forbidden, and not read yet", /Expected the event "message" not to expose salt/],
  ["forbidden, and not unpacked yet", /Expected the event "message" not to expose salt/],
])("the failure of %s says why", (title, pattern) => expect(run.message(title)).toMatch(pattern));

test("no output holds a secret that came in an event", () => {
  expect(run.output + report).not.toContain("hush");
});
