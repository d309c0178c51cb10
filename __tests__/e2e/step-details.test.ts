// What steps print, store and send, which a conformance case's verdict does not show.
import { hash } from "node:crypto";
import type { ServerResponse } from "node:http";
import { doc, feature, project, run } from "../support/run";
import { json, serve } from "../support/servers";

const GET = 'When I send a GET request to "/a"';

/** Runs one scenario, S, against an API that always gives this response. */
async function play(steps: string, body: string | Buffer, headers = {}, options = {}, env = {}) {
  const api = await serve((_, response) => response.writeHead(200, headers).end(body));
  const suite = project(
    { "a.feature": feature({ S: steps }) },
    { baseUri: api.baseUri, dialect: "strict", ...options },
  );
  return { ...api, suite, ...(await suite.jest([], env)) };
}

test.each([
  ["print response", '{"a":1}', /\/a → 200 OK.*\n *\{"a":1\}/],
  ["print last response", "words", /\/a → 200 OK.*\n *words/],
  ["print last response headers", "", /X-A: 1\n *X-B: 2/],
  ["print last JSON response", '{"a":1}', /\{\n +"a": 1\n *\}/],
  ["print last XML response", "<a><b>é</b></a>", /<a>\n +<b>é<\/b>\n *<\/a>/],
  ["print the corresponding curl command", "", /curl .*\/a'/],
])("%s prints that", async (step, body, output) => {
  const { passed, stderr } = await play(`${GET}\nThen ${step}`, body, { "X-A": 1, "X-B": 2 });
  expect(passed).toEqual(["S"]);
  expect(stderr).toMatch(output);
});

describe("a snapshot", () => {
  async function stored(body: string | Buffer, except?: string) {
    const step = `Then the response should match its snapshot${except ? ` except "${except}"` : ""}`;
    const { suite } = await play(`${GET}\n${step}`, body);
    const text = suite.read("__snapshots__/a.feature.snap");
    return /= `\s*"([^]*)"\s*`;/.exec(text)![1].replace(/\s+/g, " ");
  }
  const BYTES = Buffer.from([0xff, 0, 1]);

  test.each([
    ["", "200"],
    ["words", "200 words"],
    ['[{"b":1,"a":2}]', '200 [ { "a": 2, "b": 1 } ]'],
    [BYTES, `200 3 bytes with the SHA-256 ${hash("sha256", BYTES)}`],
  ])("of %j is %s", async (body, text) => expect(await stored(body)).toBe(text));

  test.each([
    ["[1, 2]", "$[1]", "[ 1, <number> ]"],
    ['{"a":{"b":1},"c":"x"}', "a, a.b, ,c", '{ "a": <object>, "c": <string> }'],
    ['{"a,b]":1,"c":2,"d":3}', "$['a,b]','c']", '{ "a,b]": <number>, "c": <number>, "d": 3 }'],
  ])("of %s except %s is %s", async (body, except, text) => {
    expect(await stored(body, except)).toBe(`200 ${text}`);
  });

  test("needs a node after except", async () => {
    const { message } = await play(
      `${GET}\nThen the response should match its snapshot except " , "`,
      "{}",
    );
    expect(message("S")).toContain("Name at least one JSON node after except.");
  });
});

describe("an event stream", () => {
  const OPEN = 'When I open the event stream "/a"';
  const AWAIT = 'Then the stream should send the event "token"';
  const STREAM = { "Content-Type": "text/event-stream" };

  test.each([
    [OPEN, "its Content-Type is missing, and not text/event-stream."],
    [`${GET}\n${AWAIT}`, "The latest response is none either: its Content-Type is missing."],
  ])("needs its Content-Type in: %s", async (steps, reason) => {
    expect((await play(steps, "data: 1\n\n")).message("S")).toContain(reason);
  });

  test.each([OPEN, GET])("hides a long token and no word after: %s", async (open) => {
    const texts = ["abcdefghijklmnop", "Nevertheless", "internationalisation is long"];
    const events = texts.map((text) => `event: token\ndata: ${text}\n\n`).join("");
    const steps = `${open}\nThen the stream should send the event "other"`;
    const message = (await play(steps, `${events}data: qrstuvwxyzabcdef\n\n`, STREAM)).message("S");
    expect(message).not.toContain(texts[0]);
    expect(message).toMatch(/Nevertheless[^]*internationalisation is long[^]*qrstuvwxyzabcdef/);
  });

  test.each([
    ["1", true],
    ["", false],
  ])("with BEHAT_API_DEBUG=%s prints each event: %s", async (BEHAT_API_DEBUG, prints) => {
    const events = "event: token\ndata: hello\n\n";
    const { stderr } = await play(`${OPEN}\n${AWAIT}`, events, STREAM, {}, { BEHAT_API_DEBUG });
    expect(/< event .*hello/.test(stderr)).toBe(prints);
  });
});

describe("a link to another origin", () => {
  const FOLLOW = 'And I follow the link in the JSON node "next"';

  async function follow(first: (other: string) => string) {
    const linking = (_: unknown, response: ServerResponse) =>
      json(response, { next: ` ${other.baseUri}/next ` });
    const [api, other] = [await serve(linking), await serve(linking)];
    const steps = `Given I am using the bearer token "kim"\nWhen I send a GET request to "${first(other.baseUri)}"\n${FOLLOW}\n${FOLLOW}`;
    await run(feature({ S: steps }), { baseUri: api.baseUri, dialect: "strict" });
    return other.requests.map(({ url, headers }) => `${url} ${headers.authorization}`);
  }

  test("gets no credentials, and nor do that origin's own links", async () => {
    expect(await follow(() => "/")).toEqual(["/next undefined", "/next undefined"]);
  });

  test("gets them if the scenario went there itself", async () => {
    expect(await follow((other) => `${other}/own`)).toEqual([
      "/own Bearer kim",
      "/next Bearer kim",
      "/next Bearer kim",
    ]);
  });
});

describe("WebApi's multipart form", () => {
  const SEND =
    'When I send a multipart "POST" request to "/a" with form data:\n| title | filePath |';

  test("sends filePath as the file uploadedFile", async () => {
    const { requests } = await play(`${SEND}\n| Dawn | package.json |`, "");
    const form = await new Response(requests[0].body, {
      headers: requests[0].headers as never,
    }).formData();
    expect(Object.fromEntries(form)).toMatchObject({
      title: "Dawn",
      uploadedFile: { name: "package.json" },
    });
  });

  test("needs a row of values", async () => {
    expect((await play(SEND, "")).message("S")).toContain(
      "needs a row of names and a row of values",
    );
  });
});

describe("a cookie's attribute", () => {
  const LINE = "sid=1; Path=/Shop; SameSite=Strict; SameSite = Lax; HttpOnly";
  const ATTRIBUTES = [
    "httponly",
    "SameSite",
    "samesite=LAX",
    "SameSite=Strict",
    "PATH=/Shop",
    "Path=/shop",
    "Secure",
  ];

  test("is compared as a browser reads it", async () => {
    const { baseUri } = await serve((_, response) =>
      json(response, {}, 200, { "Set-Cookie": LINE }),
    );
    const check = (attribute: string) => [
      attribute,
      `${GET}\nThen the cookie "sid" should have the attribute "${attribute}"`,
    ];
    const { failed } = await run(feature(Object.fromEntries(ATTRIBUTES.map(check))), { baseUri });
    expect(failed).toEqual(["SameSite=Strict", "Path=/shop", "Secure"]);
  });
});

describe("a helper", () => {
  const HELPERS = {
    "@helper Outer":
      'Given I run the scenario "{{ inner }}"\nAnd afterwards I run the scenario "Inner"',
    "@helper Inner": `Given the request body is:${doc("{{ colour }}")}When I send a POST request to "/a"`,
  };

  async function call(table: string) {
    const { baseUri } = await serve();
    const S = `Given I run the scenario "Outer":\n| inner | Inner |\n${table}`;
    return run(feature({ S, ...HELPERS }), { baseUri, dialect: "strict" });
  }

  test("can be named by a variable", async () => {
    expect((await call("| colour | red |")).passed).toEqual(["S"]);
  });

  test("knows the variables of the helpers that it runs", async () => {
    expect((await call("| color | red |")).message("S")).toContain('Did you mean "colour"?');
  });
});

test.each([
  ['I am authenticating as "ada" with password "hush-hush-1"'],
  ['I am using the bearer token "hush-hush-1"'],
  ['I am successfully logged in with username: "ada", and password: "hush-hush-1"'],
  [
    'I get an OAuth token using password grant from "/t" with "ada" and "hush-hush-1" in scope "a" using client ID "b"',
  ],
  [
    'I get an OAuth token using password grant from "/t" with "ada" and "hush-hush-1" in scope "a" using client ID "b" and client secret "hush-hush-2"',
  ],
])("a failure before this step hides its secrets: %s", async (step) => {
  const { message } = await play(
    `${GET}\nThen the response status code should be 500\nGiven ${step}`,
    "hush-hush-1",
  );
  expect(message("S")).not.toContain("hush");
});

describe("in one run,", () => {
  const POST_TO_MOCK = (body: string) =>
    `Given the "up" mock answers POST "/a" with 204\nWhen I send a POST request to "{{ mocks.up }}/a" with body:${doc(body)}`;
  const RECEIVED = 'Then the "up" mock should have received POST "/a"';
  const typed = (word: string, body: string, type: string) =>
    `Given the "up" mock answers GET "/a" with 200\n"""${word}\n${body}\n"""
    When I request "{{ mocks.up }}/a"\nThen the header "Content-Type" should be equal to "${type}"`;

  const PASSING = {
    "a mock's text is typed as text": typed("", "words", "text/plain; charset=utf-8"),
    "a mock's JSON is typed as JSON": typed("unknown", "{}", "application/json"),
    "a mock's body is typed by an extension": typed("csv", "1", "text/csv; charset=utf-8"),
    "a mock's type keeps its own charset": typed(
      "text/csv;charset=latin1",
      "1",
      "text/csv;charset=latin1",
    ),
    "a mock's bytes stay bytes": typed("application/octet-stream", "1", "application/octet-stream"),
    "one of a mock's calls is enough": `${POST_TO_MOCK("one")}${POST_TO_MOCK("two")}${RECEIVED} with a body containing "one"`,
    "a mock's last call is remembered whole": `${POST_TO_MOCK("one")}${POST_TO_MOCK('{"a":1}')}
      Given I remember the last call to the "up" mock as "c"
      When I send a GET request to "/{{ c.method }}/{{ c.json.a }}?p={{ c.path }}"
      Then the header "X-Url" should be equal to "/POST/1?p=%2Fa"`,
    "a count of emails may be a word": "Then no emails should have been sent",
    "the time of a within may be quoted": `${GET}\nThen within "0.5" seconds, the response code is 200
      And within '10.5' second, the response code is 200\nAnd within .25 seconds, the response code is 200`,
    "a HEAD may be repeated":
      'When I send a HEAD request to "/a"\nThen within 10 seconds, the response code is 200',
    "a HEAD has its parameters in the query": `When I send a HEAD request to "/a" with parameters:\n| key | value |\n| a | 1 |\nThen the header "X-Url" should be equal to "/a?a=1"`,
  };

  const FAILING: Record<string, [steps: string, message: string]> = {
    "a call that never came": [
      `${RECEIVED} with a body containing "a"`,
      'Expected the mock "up" to have received POST /a, but it has not.',
    ],
    "a call that came too seldom": [
      `${POST_TO_MOCK("a")}${RECEIVED} 2 times`,
      "to have received POST /a 2 times, but it has 1 time.",
    ],
    "calls with other bodies": [
      `${POST_TO_MOCK("one")}${POST_TO_MOCK("two")}${RECEIVED} with a body containing "x"`,
      'with a body containing "x", but no such call has it.\n  POST /a\n    Its body is "one".\n  POST /a\n    Its body is "two".',
    ],
    "a call without the header": [
      `${POST_TO_MOCK("a")}${RECEIVED} with the header "X-A" equal to "1"`,
      "with that X-A header, but no such call has it.\n  POST /a\n    The X-A header is missing.",
    ],
    "a call with other JSON": [
      `${POST_TO_MOCK("{}")}${RECEIVED} with JSON:${doc('{"a":1}')}`,
      "with that JSON, but no such call",
    ],
    "a call that is no form": [
      `${POST_TO_MOCK("a")}${RECEIVED} with form data:${doc("a=1")}`,
      "with that form data, but no such call",
    ],
    "a mock's origin in its path": [
      'Given the "up" mock drops GET "http://up.test/a"',
      "with no origin or fragment",
    ],
    "a header for no answer": [
      'Given that answer has the header "A" equal to "b"',
      "No mock has been given an answer yet.",
    ],
    "an email that never came": [
      'Then an email should have been sent to "a@x.test" with the subject "Hi"',
      'Expected an email to have been sent to "a@x.test" with the subject "Hi", but none was.',
    ],
    "too few emails": [
      "Then 2 emails should have been sent",
      "Expected 2 emails to have been sent, but none was.",
    ],
    "a count that only ends in no": ["Then piano emails should have been sent", '"piano"'],
    "a count that only starts with an": ["Then any emails should have been sent", '"any"'],
    "an unknown user": [
      'Given I am logged in as "ada"',
      'has no "ada". Add it, as in users: { ada:',
    ],
    "a time with a unit": ["Given I wait 1s seconds", '"1s" is not an amount of time'],
    "a time with a word before it": ["Given I wait ca1 seconds", '"ca1" is not an amount of time'],
    "a wait that no timer takes": [
      "Given I wait 2147484 seconds",
      "cannot wait more than 2147483 seconds",
    ],
    "a response that is too slow": [
      `${GET}\nThen the response time should be below 0 ms`,
      "Expected the response time to be below 0 ms, but it was ",
    ],
    "a cookie that was never set": [
      `${GET}\nThen the cookie "a" should exist`,
      'Expected the cookie "a" to exist, but no response has set a cookie that is still good.',
    ],
    "a client option that is no header": [
      'Given when consuming the endpoint I use the "my-headers/a" of "b"',
      "is not supported",
    ],
    "a link that is blank": [
      `${GET}\nAnd I follow the link in the JSON node "next"`,
      'to be a link, but it is " "',
    ],
    ...Object.fromEntries(
      ["999", "10000", "5000"].map((code) => [
        `the close code ${code}`,
        [
          `Then the socket should close with the code ${code}`,
          "A close code is a number from 1000 to 4999",
        ],
      ]),
    ),
  };

  let result: Awaited<ReturnType<typeof run>>;

  beforeAll(async () => {
    const failing = Object.entries(FAILING).map(([title, [steps]]) => [title, steps]);
    const files = {
      "app.js": `module.exports = ({ url }, response) => response.setHeader("X-Url", url).end('{"next":" "}');`,
      "a.feature": feature({ ...PASSING, ...Object.fromEntries(failing) }),
    };
    result = await run(files, { app: "app.js", dialect: "strict", mocks: { up: {} }, mail: {} });
  });

  test.each(Object.keys(PASSING))("%s", (title) => {
    expect(result.tests).toContainEqual(expect.objectContaining({ title, status: "passed" }));
  });

  test.each(Object.entries(FAILING))("%s is named", (title, [, message]) => {
    expect(result.message(title)).toContain(message);
  });
});
