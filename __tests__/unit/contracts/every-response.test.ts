import { checkResponse } from "../../../src/client/response-checks";
import { RunFolder } from "../../../src/run/folder";
import {
  contractCoverage,
  coverageShortfall,
  mergeCoverage,
} from "../../../src/coverage/operations";
import { contractSummary } from "../../../src/contracts/openapi/run";
import { resolveSettings } from "../../../src/options/settings";
import { validateOptions } from "../../../src/services/options";
import { Secrets } from "../../../src/secrets/secrets";
import {
  asJson,
  BASE,
  folderWith,
  list,
  object,
  responseTo,
  withOperation,
  type Exchange,
} from "./support";

const content = {
  ...asJson(list(object({ at: { type: "string", format: "date" } }))),
  "application/xml": { schema: object({}) },
};
const DOCUMENT = withOperation(
  {
    parameters: [{ name: "n", in: "query", schema: { type: "integer" } }],
    responses: { 200: { content }, 202: {} },
  },
  { openapi: "3.1.0" },
);

function suiteWith(options: object) {
  const folder = folderWith({ "api.json": DOCUMENT });
  const settings = resolveSettings(validateOptions({ baseUri: BASE, ...options }), folder, {});
  const suite = {
    settings,
    folder: new RunFolder(folder),
    baseUri: () => BASE,
    secrets: new Secrets(settings),
  };
  const check = (exchange: Exchange, tags: string[] = []) =>
    checkResponse(responseTo(exchange), suite as never, tags);
  return { suite, check };
}

const KINDS: [string, Exchange][] = [
  ["undocumented-operation", { request: "GET /y" }],
  ["undocumented-status", { status: 500 }],
  ["undocumented-body", { status: 202, body: {} }],
  ["format", { body: [{ at: "today" }, { at: "now" }] }],
  ["request", { request: "GET /x?n=one", body: [] }],
];

test.each(KINDS)("warnOnly lets %s pass, and no other kind", (kind, exchange) => {
  const { suite, check } = suiteWith({ openapi: { path: "api.json", warnOnly: [kind] } });
  expect(contractSummary(suite)).toBeUndefined();
  check(exchange);
  check(exchange);
  expect(contractSummary(suite)).toMatch(
    new RegExp(`\n  ${kind}: 2\n    GET /\\w → \\d+.* \\(2 times\\)$`),
  );
  for (const [other, failing] of KINDS.filter(([name]) => name !== kind))
    expect(() => check(failing)).toThrow(`add "${other}" to the "openapi.warnOnly" option`);
  expect(() => check({ body: [{ at: 1 }] })).toThrow(/expected string, received 1\n.*type$/);
});

test("bodies that cannot be checked are counted", () => {
  const { suite, check } = suiteWith({ openapi: "api.json" });
  check({ type: "application/xml", body: "<a/>" });
  expect(contractSummary(suite)).toBe(
    "1 body was not checked against the contract:\n  GET /x → 200: application/xml is not read",
  );
});

test("a tag or another origin skips the contract, and another name for this machine does not", () => {
  const { check } = suiteWith({ openapi: "api.json" });
  check({ status: 500 }, ["@no-contract"]);
  check({ request: "GET http://localhost:9/x", status: 500 });
  expect(() => check({ request: "GET http://127.0.0.1:8080/x", status: 500 })).toThrow(
    "500 is not documented",
  );
});

test("coverage counts documented statuses, merges, and may fall short", () => {
  const [first, second] = [{ status: 202 }, { request: "POST /x", status: 202 }].map((exchange) => {
    const { suite, check } = suiteWith({ openapi: { path: "api.json", minCoverage: 51 } });
    check(exchange);
    check({ request: "HEAD /x" });
    return { ...contractCoverage(suite)!, document: "api.json" };
  });
  expect(first.operations.map(({ seen }) => seen)).toEqual([["202"], []]);
  expect(coverageShortfall(first)).toContain("1 of 2 operations (50%)");
  expect(mergeCoverage([first, second]).map(coverageShortfall)).toEqual([undefined]);
});

test.each([
  ['{"user": [{"salt": 1}]}', /user\[0\].salt/],
  ['\uFEFF{"salt": 1}', /forbiddenKeys/],
  ['{"salt": 1,}', /forbids salt, which stands in the malformed JSON/],
  ['Warning: x\n{"salt" : 1}', /malformed JSON/],
])("a forbidden key is found in %j", (body, message) => {
  const { check } = suiteWith({ forbiddenKeys: ["salt"] });
  expect(() => check({ body }, ["@no-contract"])).toThrow(message);
  check({ body: body.replace("salt", "basalt") });
});

test.each([
  [{}, '"openapi.path" or "openapi.url" must say where'],
  [{ path: "a", url: "/a" }, "cannot go with"],
  [
    { path: "a", warnOnly: ["status"] },
    '"openapi.warnOnly[0]" must be one of undocumented-operation,',
  ],
  [{ path: "a", basePath: "v1" }, 'a path such as "/v1"'],
])("the option %j is refused", (openapi, message) => {
  expect(() => validateOptions({ openapi })).toThrow(message);
});
