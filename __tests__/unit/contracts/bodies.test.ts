import {
  answering,
  findingsOf,
  INTEGER,
  list,
  object,
  problems,
  STRING,
  withOperation,
} from "./support";

const ROW = object({ n: INTEGER }, ["n"]);
const NOT_INTEGER = 'expected integer, received "x"';
const judge = (range: string, schema: object, type: string, body: string) =>
  problems(answering({ [range]: { schema } }), { type, body });

test.each<[string, object, string, string, string]>([
  ["application/json", ROW, '{"n":1}', '{"n":"x"}', `n: ${NOT_INTEGER}`],
  ["text/plain", INTEGER, "12\n", "x", `: ${NOT_INTEGER}`],
  ["text/plain", { type: "boolean" }, "true", "", ': expected boolean, received ""'],
  ["text/plain", { allOf: [{ enum: ["up"] }] }, "up", "down", ': expected "up", received "down"'],
  ["text/plain", ROW, '{"n":1}', '{"n":"x"}', `n: ${NOT_INTEGER}`],
  ["text/csv", { ...STRING, pattern: "^n" }, "n\n1", "m", ': expected to match ^n, received "m"'],
  ["application/yaml", ROW, "n: 1", "n: x", `n: ${NOT_INTEGER}`],
  ["text/yaml", ROW, "n: 1", "", "body: is not YAML: it is empty"],
  ["application/x-www-form-urlencoded", ROW, "n=1", "n=x", `n: ${NOT_INTEGER}`],
  [
    "application/x-ndjson",
    ROW,
    '{"n":1}\r\n\n{"n":2}\n',
    '{"n":1}\n{"n":"x"}',
    `[1].n: ${NOT_INTEGER}`,
  ],
  ["application/jsonl", list(ROW), '{"n":1}\n', '{"n":"x"}\n', `[0].n: ${NOT_INTEGER}`],
  ["application/jsonl", list(INTEGER), "[1]\n[2]", '[1]\n["x"]', `[1][0]: ${NOT_INTEGER}`],
  ["application/json-seq", ROW, '\x1e{\n"n":1}\n', '\x1e{"n":"x"}\n', `[0].n: ${NOT_INTEGER}`],
])("%s for %j takes %j and not %j", (type, schema, valid, invalid, problem) => {
  expect([judge(type, schema, type, valid), judge(type, schema, type, invalid)]).toEqual([
    "",
    problem,
  ]);
});

test("a line that is not JSON is named", () => {
  expect(judge("application/x-ndjson", ROW, "application/x-ndjson", '{"n":1}\n{')).toMatch(
    /^\[1\]: is not JSON/,
  );
});

test.each([
  ["application/jsonl", ROW, '{"n":1}', '{"n":"x"}'],
  [
    "text/event-stream",
    object({ event: { const: "tick" } }),
    "event: tick\ndata: 1\n\n",
    "event: tock\ndata: 1\n\n",
  ],
])("itemSchema judges each item of %s", (type, itemSchema, valid, invalid) => {
  const document = answering({ [type]: { itemSchema } }, { openapi: "3.2.0" });
  expect(problems(document, { type, body: valid })).toBe("");
  expect(problems(document, { type, body: invalid })).toMatch(/^\[0\]\.\w+: expected/);
});

test.each([
  ["a byte-order mark", "\uFEFFevent: tock\ndata: 1\n\n"],
  ["bare carriage returns", "event: tock\rdata: 1\r\r"],
])("itemSchema judges an event with %s", (_name, body) => {
  const type = "text/event-stream";
  const itemSchema = object({ event: { const: "tick" } });
  const document = answering({ [type]: { itemSchema } }, { openapi: "3.2.0" });
  expect(problems(document, { type, body })).toMatch(/^\[0\]\.event: expected/);
});

describe.each([ROW, { allOf: [ROW] }, { oneOf: [ROW, list(ROW)] }, { required: ["n"] }])(
  "under */*, %j",
  (schema) => {
    test.each([
      ["text/html", "<h1>Login"],
      ["application/xhtml+xml", "<h1>Login</h1>"],
      ["", ""],
      ["application/xml", ""],
      ["application/json", ""],
    ])("refuses %j with %j", (type, body) => {
      expect(judge("*/*", schema, type, body)).toMatch(/^body: is not (JSON|XML)/);
    });

    test("takes JSON of any type", () => {
      expect(judge("*/*", schema, "text/plain", '{"n":1}')).toBe("");
    });
  },
);

test.each<[string, object, string, string]>([
  ["application/xml", ROW, "application/xml", "unchecked: application/xml is not read"],
  ["*/*", ROW, "application/atom+xml", "unchecked: application/atom+xml is not read"],
  ["text/xml", INTEGER, "text/xml", "unchecked: text/xml is not read"],
  ["text/csv", list(ROW), "text/csv", "unchecked: text/csv is not read"],
  ["*/*", { ...STRING, format: "binary" }, "application/json", ""],
  ["*/*", { ...STRING, format: "byte" }, "image/png", ""],
  ["image/*", {}, "image/png", ""],
  [
    "application/*+json",
    ROW,
    "application/json",
    'Content-Type: expected application/*+json, received "application/json"',
  ],
])("%s with %j says of a body of %s: %j", (range, schema, type, expected) => {
  expect(judge(range, schema, type, "<a/>")).toBe(expected);
});

describe("the entry for a Content-Type", () => {
  const ranges = [
    "*/*",
    "application/*",
    "application/*+json",
    "application/json; v=1",
    'application/json;V="2"',
    "application/hal+json; charset=UTF-8",
  ];
  const content = Object.fromEntries(
    ranges.map((range, index) => [range, { schema: { const: index } }]),
  );
  const fitting = (type: string) =>
    [...ranges.keys()].filter(
      (index) => !problems(answering(content), { type, body: String(index) }),
    );

  test.each([
    ["text/plain", [0]],
    ["application/json; v=3", [1]],
    ["application/problem+json", [2]],
    ["application/json; charset=utf-8; v=1", [3]],
    ["Application/JSON;v=2", [4]],
    ["application/json", [3, 4]],
    ["application/hal+json", [5]],
  ])("%s is %j", (type, expected) => {
    expect(fitting(type)).toEqual(expected);
  });
});

test("a body that is not documented fails a success, and is counted for an error", () => {
  const document = withOperation({ responses: { 200: {}, 204: {}, 404: {} } });
  expect(findingsOf(document, { body: {} })).toMatchObject([
    { path: "body", kinds: ["undocumented-body"] },
  ]);
  expect(problems(document, { status: 404, body: {} })).toBe("unchecked: no body is documented");
  expect([problems(document), problems(document, { status: 204, body: {} })]).toEqual(["", ""]);
});

test("the status is the exact code, then its class, then the default", () => {
  const needing = (name: string) => ({ headers: { [name]: { required: true } } });
  const document = withOperation({
    responses: { default: needing("c"), "2xx": needing("b"), 200: needing("a") },
  });
  expect([200, 201, 500].map((status) => problems(document, { status }))).toEqual([
    "header a: missing",
    "header b: missing",
    "header c: missing",
  ]);
  expect(findingsOf(withOperation({}), { status: 500 })).toMatchObject([
    { path: "status", kinds: ["undocumented-status"] },
  ]);
});

test("response headers fit their schemas, and Content-Type is not one of them", () => {
  const headers = {
    "Content-Type": { required: true },
    "X-N": { schema: list(INTEGER) },
    "Set-Cookie": { schema: { pattern: "HttpOnly" } },
  };
  const document = withOperation({ responses: { 200: { headers } } });
  expect(problems(document, { headers: { "x-n": ["1, 2", "3"] } })).toBe("");
  expect(problems(document, { headers: { "x-n": ["1", "x"] } })).toBe(
    `header X-N[1]: ${NOT_INTEGER}`,
  );
  expect(problems(document, { headers: { "set-cookie": ["a=1", "b=2; HttpOnly"] } })).toMatch(
    /received "a=1"/,
  );
});
