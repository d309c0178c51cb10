import path from "node:path";
import { loadDocument } from "../../../src/contracts/place";
import { satisfiesSchema, swaggerDefinition } from "../../../src/contracts/schema/check";
import { BEHATCH_DRAFT, EVERY_DRAFT } from "../../../src/contracts/schema/drafts";
import { findViolations } from "../../../src/contracts/schema/validate";
import { folderWith, INTEGER, place, STRING } from "./support";

const holds = (schema: unknown, value: unknown, draft = EVERY_DRAFT) =>
  satisfiesSchema(place(value).value, "it", place(schema), draft).holds;

const DRAFT_2019 = { $schema: "https://json-schema.org/draft/2019-09/schema" };

test.each<[unknown, string, string]>([
  [{ format: "int64" }, "9223372036854775807", "9223372036854775808"],
  [{ format: "int64" }, "-9223372036854775808", "-9223372036854775809"],
  [{ format: "int32" }, "2147483647", "2147483648"],
  [{ format: "int32" }, "2.0", "2.5"],
  [INTEGER, "9007199254740993.0", "9007199254740993.5"],
  [INTEGER, "1e2", "1.00000000000000000001"],
  [{ maximum: 0.1 }, "0.10", "0.10000000000000000001"],
  [{ exclusiveMinimum: -1 }, "-0.99999999999999999999", "-1.0"],
  [{ minimum: 1, exclusiveMinimum: true }, "1.00000000000000000001", "1"],
  ['{"const": 0.30000000000000000001}', "3.0000000000000000001e-1", "0.3"],
  [{ multipleOf: 0.01 }, "1e999999999", "12345678901234567890.001"],
  [{ multipleOf: 8 }, "1e3", "1e2"],
  [{ multipleOf: 100 }, "0", "10"],
  [{ uniqueItems: true }, "[0.1, 0.10000000000000000001]", '[{"a": 1}, {"a": 1.0}]'],
  [{ format: "url" }, '"http://localhost:3000/a"', '"no url"'],
])("%j takes %s and not %s", (schema, valid, invalid) => {
  expect([holds(schema, valid), holds(schema, invalid)]).toEqual([true, false]);
});

const closed = { unevaluatedProperties: false };
const items = {
  $id: "list",
  items: { $dynamicRef: "#item" },
  $defs: { any: { $dynamicAnchor: "item" } },
};
const tree = { $id: "tree", $recursiveAnchor: true, properties: { kid: { $recursiveRef: "#" } } };

test.each<[string, object, unknown, unknown]>([
  [
    "a branch that fails evaluates nothing",
    { anyOf: [{ properties: { a: INTEGER } }, true], ...closed },
    { a: 1 },
    { a: "x" },
  ],
  ["a lone if evaluates", { if: { properties: { a: INTEGER } }, ...closed }, { a: 1 }, { a: "x" }],
  [
    "else evaluates only when it applies",
    {
      if: { required: ["a"], properties: { a: true } },
      else: { properties: { b: true } },
      ...closed,
    },
    { b: 1 },
    { a: 1, b: 1 },
  ],
  [
    "a dependency evaluates",
    {
      properties: { a: true },
      dependentSchemas: { a: { patternProperties: { "^b": true } } },
      ...closed,
    },
    { a: 1, b: 1 },
    { b: 1 },
  ],
  [
    "an inner rule takes the rest",
    { allOf: [{ unevaluatedProperties: INTEGER }], ...closed },
    { a: 1 },
    { a: "x" },
  ],
  [
    "contains evaluates",
    { prefixItems: [true], contains: STRING, unevaluatedItems: false },
    [1, "a"],
    [1, "a", 2],
  ],
  [
    "$dynamicRef",
    { $ref: "list", $defs: { items, own: { $dynamicAnchor: "item", ...STRING } } },
    ["a"],
    [1],
  ],
  [
    "$recursiveRef",
    { ...DRAFT_2019, $recursiveAnchor: true, $ref: "tree", required: ["id"], $defs: { tree } },
    { id: 1, kid: { id: 2 } },
    { id: 1, kid: {} },
  ],
  [
    "a key named __proto__",
    JSON.parse('{"properties": {"__proto__": {"type": "string"}}}'),
    '{"__proto__": "a"}',
    '{"__proto__": 1}',
  ],
  [
    "names against the schema itself",
    { propertyNames: { $ref: "#" }, maxLength: 1 },
    { a: 1 },
    { ab: 1 },
  ],
])("%s", (_name, schema, valid, invalid) => {
  expect([holds(schema, valid), holds(schema, invalid)]).toEqual([true, false]);
});

test.each([
  [true, false, false],
  ["true", false, false],
  [false, true, true],
  ["false", false, true],
])(
  "draft 3's required: %j lets the key be absent: %s for Behatch, %s otherwise",
  (required, ...verdicts) => {
    const schema = { properties: { a: { required } } };
    expect([holds(schema, {}, BEHATCH_DRAFT), holds(schema, {})]).toEqual(verdicts);
    expect(holds(schema, { a: 1 }, BEHATCH_DRAFT)).toBe(true);
  },
);

test("Behatch's steps read numbers as PHP does, and know no later keyword", () => {
  expect(holds(INTEGER, "2.0", BEHATCH_DRAFT)).toBe(false);
  expect(holds({ enum: [0.1] }, "0.10000000000000001", BEHATCH_DRAFT)).toBe(true);
  expect(holds({ const: 1, format: "uuid" }, '"x"', BEHATCH_DRAFT)).toBe(true);
  expect(() => holds({ type: "strng" }, "1", BEHATCH_DRAFT)).toThrow('"strng" is not a type');
});

test("a violation has its path, its words and its place", () => {
  const schema = place({
    items: { required: ["a/b"], properties: { n: { $ref: "#/$defs/n" } }, ...closed },
    $defs: { n: { maximum: 1 } },
  });
  expect(findViolations(schema, EVERY_DRAFT, place([{ n: 2, x: 1 }]).value)).toMatchObject([
    {
      path: "[0].x",
      message: expect.stringContaining(
        "allows no other keys\nsee doc#/items/unevaluatedProperties",
      ),
    },
    { path: "[0].a/b", message: "missing (has: n, x)\nsee doc#/items/required" },
    { path: "[0].n", message: "expected at most 1, received 2\nsee doc#/$defs/n/maximum" },
  ]);
});

describe("a reference to another file", () => {
  const site = "https://schemas.test/v1";
  const folder = folderWith({
    "n.json": STRING,
    "sub/n.json": INTEGER,
    "whole.schema.json": { $id: `${site}/number`, ...INTEGER },
    "broken.json": "{",
    "rebased.json": { properties: { a: { $id: "sub/", properties: { n: { $ref: "n.json" } } } } },
    "by-path.json": {
      $id: `${site}/by-path.json`,
      properties: { a: { properties: { n: { $ref: `${site}/sub/n.json` } } } },
    },
    "by-id.json": {
      $id: `${site}/by-id`,
      properties: { a: { properties: { n: { $ref: "number" } } } },
    },
    "remote.json": { $ref: "https://elsewhere.test/n.json" },
    "swagger.json": { definitions: { User: {} } },
  });
  const check = (file: string, n: unknown) =>
    satisfiesSchema(
      place({ a: { n } }).value,
      "it",
      loadDocument(path.join(folder, file)),
      EVERY_DRAFT,
    ).holds;

  test.each(["rebased.json", "by-path.json", "by-id.json"])("follows the ids of %s", (file) => {
    expect([check(file, 1), check(file, "x")]).toEqual([true, false]);
  });

  test("never leads to the network", () => {
    expect(() => check("remote.json", 1)).toThrow("no schema is fetched from the network");
  });

  test("a Swagger definition that is not there is named", () => {
    expect(() => swaggerDefinition(path.join(folder, "swagger.json"), "Usr")).toThrow(
      /Did you mean "User"\?$/,
    );
  });
});
