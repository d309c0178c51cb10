import { emptyProject } from "../support/project";

const draft = (name: string) => ({ $schema: `https://json-schema.org/${name}/schema#` });
const tree = { type: "object", properties: { children: { type: "array", items: { $ref: "#" } } } };

test.each([
  ["recursion", tree, { children: [{ children: [] }] }, { children: [{ children: [1] }] }],
  [
    "draft 4 and later keywords together",
    { minimum: 1, exclusiveMinimum: true, not: { const: 3 } },
    2,
    3,
  ],
  ["decimal multiples", { multipleOf: 0.01 }, 0.07, 0.075],
  [
    "unique items, exactly",
    { uniqueItems: true },
    [2n ** 53n, 2n ** 53n + 1n],
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
  ],
  [
    "draft 3",
    { extends: { disallow: "string" }, divisibleBy: 2, type: ["string", { type: "integer" }] },
    4,
    "4",
  ],
  [
    "draft 7 conditions and tuples",
    {
      ...draft("draft-07"),
      if: { minItems: 1 },
      then: { items: [{ type: "string" }], additionalItems: false },
    },
    ["a"],
    ["a", "b"],
  ],
  [
    "draft 7 ignores what stands beside $ref",
    {
      ...draft("draft-07"),
      definitions: { a: { type: "string" } },
      items: { $ref: "#/definitions/a", maxLength: 1 },
    },
    ["long"],
    [1],
  ],
  [
    "anchors and ids",
    {
      ...draft("draft/2020-12"),
      $id: "https://a.test/s",
      $defs: { a: { $anchor: "x", type: "string" }, b: { $id: "b", type: "null" } },
      prefixItems: [{ $ref: "#x" }, { $ref: "b" }],
    },
    ["a", null],
    ["a", 1],
  ],
  [
    "unevaluated properties see through $ref",
    {
      ...draft("draft/2020-12"),
      $defs: { a: { properties: { a: true } } },
      $ref: "#/$defs/a",
      unevaluatedProperties: false,
    },
    { a: 1 },
    { a: 1, b: 1 },
  ],
  [
    "dependencies and names",
    { dependentRequired: { a: ["b"] }, propertyNames: { enum: ["a", "b"] } },
    { a: 1, b: 1 },
    { a: 1 },
  ],
  [
    "patterns with needless escapes",
    { patternProperties: { "^\\p{Lu}\\-$": true }, additionalProperties: false },
    { "É-": 1 },
    { "é-": 1 },
  ],
  ["what PHP writes", { properties: [], items: { pattern: "(?i)\\Aab\\z" } }, ["AB"], ["Aabz"]],
  ["formats", { format: "uuid" }, "123e4567-e89b-12d3-a456-426614174000", "123"],
])("%s", (_name, schema, valid, invalid) => {
  expect(valid).toMatchJsonSchema(schema);
  expect(invalid).not.toMatchJsonSchema(schema);
});

test.each([
  [
    { properties: { a: { type: "strng" } } },
    'schema#/properties/a/type: "strng" is not a type. Did you mean "string"?',
  ],
  [{ required: "id" }, "required must be a list of names"],
  [{ properties: { unused: { $ref: "#/nowhere" } } }, "points to nothing"],
  [{ pattern: "(" }, 'the pattern "(" is invalid'],
  [{ $ref: "#" }, "Does a $ref lead back to itself?"],
  [{ $dynamicRef: "#a" }, 'the $ref "#a" points to nothing'],
])("the broken schema %j fails even under .not", (schema, message) => {
  expect(() => expect({}).not.toMatchJsonSchema(schema)).toThrow(message);
});

test("a violation names its path and its place, across files", () => {
  const files = emptyProject().write({
    "a b/list.json": { items: { $ref: "../parts/my%20item.yaml#/Item" } },
    "parts/my item.yaml": "Item:\n  properties:\n    n: { maximum: 9007199254740992 }",
  });
  expect(() =>
    expect([{}, { n: 9007199254740993n }]).toMatchJsonSchema(files.path("a b/list.json")),
  ).toThrow(
    /\[1\].n +expected at most 9007199254740992, received 9007199254740993\n +see .*parts\/my item.yaml#\/Item\/properties\/n\/maximum/,
  );
});
