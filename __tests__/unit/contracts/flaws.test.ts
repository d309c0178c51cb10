import path from "node:path";
import { parseFetched } from "../../../src/contracts/openapi/fetch";
import { findFlaws } from "../../../src/contracts/openapi/flaws";
import { checkAnswer, checkCall } from "../../../src/contracts/openapi/mock";
import { contractIn } from "../../../src/contracts/openapi/read";
import { asJson, contract, folderWith, problems, responseTo, withOperation } from "./support";

const read = (text: string) => contractIn(parseFetched(text, "doc"));

test.each([
  ["openapi: 3.0.0\npaths: [", /doc:\d+ is not valid YAML/],
  ["info: {}", /its version is missing/],
  ["openapi: 4.0.0", /its version is "4.0.0"/],
  ["openapi: 3.0.0", /"paths" is missing/],
])("%j is no document", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  [
    "paths: { /a: { gett: {} } }",
    /#\/paths\/~1a\/gett: "gett" is not a method. Did you mean "get"\?$/,
  ],
  ["paths: { a: {} }", /a path must start with \//],
  ["paths: { /a: { get: {} } }", /#\/paths\/~1a\/get: an operation needs "responses"/],
  ["paths: { /a: { get: { responses: { ok: {} } } } }", /responses\/ok: a status must be like/],
  [
    "paths: { /a: { get: { parameters: [{ name: a }], responses: { 200: {} } } } }",
    /a parameter needs a "name"/,
  ],
  [
    "paths: { /a: { get: { security: [{ a: [] }], responses: { 200: {} } } } }",
    /no security scheme of this name/,
  ],
  ["paths: {}\nservers: [{}]", /a server needs a url/],
  [
    "paths: {}\ncomponents: { schemas: { A: { type: text } } }",
    /#\/components\/schemas\/A\/type: "text" is not a type/,
  ],
  [
    `paths: { /a: { $ref: ${JSON.stringify(__filename)} } }`,
    /a fetched document may refer only to itself/,
  ],
])("the flaw in %j is found, with its place", (text, message) => {
  expect(findFlaws(read(`openapi: 3.0.0\n${text}`))).toEqual([expect.stringMatching(message)]);
});

test("a flaw fails only the responses that reach it", () => {
  const gone = { $ref: "#/gone" };
  const document = {
    paths: {
      "/x": { get: { responses: { 200: {}, 404: gone } }, put: gone },
      "/y": { get: { parameters: [gone], responses: { 200: {}, 400: {} } } },
      "/z": { $ref: "gone.yaml" },
    },
  };
  expect(findFlaws(contract(document))).toHaveLength(4);
  expect([problems(document), problems(document, { request: "GET /y", status: 400 })]).toEqual([
    "",
    "",
  ]);
  for (const exchange of [{ status: 404 }, { request: "PUT /x" }, { request: "GET /y" }])
    expect(() => problems(document, exchange)).toThrow(/has a flaw[^]*points to nothing/);
  expect(() => problems(document, { request: "POST /z" })).toThrow(
    /#\/paths\/~1z: its \$ref cannot be followed.*gone.yaml: there is no such file/,
  );
});

test("a mock's call is checked whatever its answer, with or without the base path", () => {
  const operation = {
    parameters: [{ name: "q", in: "query", required: true }],
    responses: { 400: { content: asJson({ required: ["why"] }) } },
  };
  const file = path.join(
    folderWith({
      "a.json": withOperation(operation, { openapi: "3.1.0", servers: [{ url: "/v1" }] }),
    }),
    "a.json",
  );
  const call = (request: string) => checkCall(file, responseTo({ request }).request);
  expect([call("GET /x?q=1").holds, call("GET /v1/x?q=1").holds]).toEqual([true, true]);
  expect(call("GET /x").explain()).toMatch(
    /^The call breaks the OpenAPI contract of GET \/x[^]*query q +missing/,
  );
  expect(call("GET /y").explain()).toContain("GET /y is not documented");
  expect(checkAnswer(file, responseTo({ status: 400, body: { why: 1 } })).holds).toBe(true);
  expect(checkAnswer(file, responseTo({ status: 400, body: {} })).explain()).toMatch(
    /^The answer breaks[^]*why +missing/,
  );
});
