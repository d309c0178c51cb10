import {
  answering,
  asJson,
  findingsOf,
  INTEGER,
  list,
  NULL,
  object,
  problems,
  ref,
  STRING,
  withOperation,
} from "./support";

const discriminator = { propertyName: "kind" };
const schemas = {
  Secret: { ...STRING, writeOnly: true },
  Base: object({ id: { ...INTEGER, readOnly: true }, pin: ref("Secret"), name: STRING }),
  NeedsPin: { required: ["pin", "name"] },
  Dated: object({ at: { ...STRING, format: "date-time" }, pin: ref("Secret") }),
  A: object({ kind: STRING, a: INTEGER }),
  B: object({ kind: STRING, b: INTEGER }),
  Tagged: object({ kind: { const: "t" }, t: INTEGER }),
  Pet: object({ kind: STRING }, ["kind"], { discriminator }),
  Fish: { allOf: [ref("Pet"), object({ fins: INTEGER, pin: ref("Secret") })] },
  Shark: { allOf: [ref("Fish"), object({ teeth: INTEGER })] },
  Bird: { allOf: [ref("Pet"), object({ wings: INTEGER })] },
  Shape: { oneOf: [ref("Ring"), ref("Box")], discriminator, properties: { kind: STRING } },
  Ring: { allOf: [ref("Shape"), object({ size: INTEGER }, ["size"])] },
  Box: { allOf: [ref("Shape"), object({ side: INTEGER })] },
  Loop: ref("Loop"),
};
const documentFor = (schema: object, openapi = "3.1.0") =>
  answering(asJson(schema), { openapi, components: { schemas } });
const inResponse = (schema: object, body: unknown, openapi?: string) =>
  problems(documentFor(schema, openapi), { body });

const either = { oneOf: [ref("A"), ref("B")], discriminator };
const mapped = {
  ...either,
  discriminator: { ...discriminator, mapping: { a: "A", b: ref("B").$ref, gone: "#/no" } },
};

describe.each(["3.0.3", "3.1.0"])("in OpenAPI %s", (version) => {
  test.each<[object, unknown, string]>([
    [either, { kind: "A", a: 1, b: "x" }, ""],
    [either, { kind: "A", a: "x" }, 'a: expected integer, received "x"'],
    [either, { kind: "C" }, 'kind: expected one of "A", "B", received "C"'],
    [either, { a: 1 }, "kind: missing (has: a)"],
    [
      { anyOf: either.oneOf, discriminator },
      { kind: "B", b: "x" },
      'b: expected integer, received "x"',
    ],
    [mapped, { kind: "a", a: 1 }, ""],
    [mapped, { kind: "b", b: "x" }, 'b: expected integer, received "x"'],
    [
      { oneOf: [ref("A"), ref("Tagged")], discriminator },
      { kind: "t", t: "x" },
      't: expected integer, received "x"',
    ],
    [{ oneOf: [ref("A"), NULL], discriminator }, "null", ""],
    [
      { ...either, discriminator: { ...discriminator, defaultMapping: "B" } },
      { b: "x" },
      'b: expected integer, received "x"',
    ],
    [ref("Pet"), { kind: "Pet" }, ""],
    [ref("Pet"), { kind: "Shark", teeth: "x" }, 'teeth: expected integer, received "x"'],
    [
      ref("Pet"),
      { kind: "Cow" },
      'kind: expected one of "Pet", "Fish", "Shark", "Bird", received "Cow"',
    ],
    [ref("Fish"), { kind: "Shark", teeth: "x" }, 'teeth: expected integer, received "x"'],
    [ref("Fish"), { kind: "Bird" }, 'kind: expected one of "Fish", "Shark", received "Bird"'],
    [{ oneOf: [ref("Pet"), ref("Fish"), ref("Bird")] }, { kind: "Fish", fins: 2 }, ""],
    [list(ref("Shape")), [{ kind: "Ring", size: 1 }, { kind: "Box" }], ""],
    [list(ref("Shape")), [{ kind: "Box" }, { kind: "Ring" }], "[1].size: missing (has: kind)"],
    [ref("Ring"), { kind: "Ring", size: 1 }, ""],
    [ref("Ring"), { kind: "Box", size: 1 }, 'kind: expected "Ring", received "Box"'],
  ])("the discriminator of %j judges %j", (schema, body, expected) => {
    expect(inResponse(schema, body, version)).toBe(expected);
  });

  test.each<[object, unknown, string]>([
    [ref("Base"), { pin: "x" }, "pin"],
    [ref("Base"), { pin: 1234 }, "pin"],
    [object({ pin: { allOf: [ref("Secret")] } }), { pin: "x" }, "pin"],
    [object({ pin: { anyOf: [ref("Secret"), NULL] } }), { pin: "x" }, "pin"],
    [object({ pin: { oneOf: [INTEGER, ref("Secret")] } }), { pin: "x" }, "pin"],
    [object({ pin: { ...ref("A"), writeOnly: true } }), { pin: {} }, "pin"],
    [object({ pins: list(ref("Secret")) }), { pins: ["x"] }, "pins[0]"],
    [{ additionalProperties: ref("Secret") }, { any: "x" }, "any"],
    [{ anyOf: [ref("Base"), ref("A")] }, { pin: "x" }, "pin"],
    [ref("Pet"), { kind: "Shark", pin: "x" }, "pin"],
  ])("writeOnly is found in %j", (schema, body, path) => {
    expect(inResponse(schema, body, version)).toBe(
      `${path}: is writeOnly, so no response may hold it`,
    );
  });

  test.each<[object, unknown]>([
    [{ allOf: [ref("Base"), { required: ["pin", "name"] }] }, { name: "a" }],
    [{ allOf: [ref("NeedsPin"), { allOf: [ref("Base")] }] }, { name: "a" }],
    [{ allOf: [ref("Base")], required: ["pin"] }, {}],
    [object({ pin: { anyOf: [ref("Secret"), NULL] } }, ["pin"]), {}],
    [object({ pin: { anyOf: [ref("Secret"), NULL] } }), { pin: null }],
    [{ allOf: [ref("Base")], not: { required: ["pin"] } }, {}],
  ])("%j allows the response %j", (schema, body) => {
    expect(inResponse(schema, body, version)).toBe("");
  });
});

test("only the flagged properties of the same object are lifted", () => {
  expect(inResponse({ allOf: [ref("Base"), ref("NeedsPin")] }, {})).toMatch(
    /^name: missing[^\n]*$/,
  );
  expect(
    inResponse({ allOf: [ref("Base"), object({ kid: ref("NeedsPin") })] }, { kid: { name: "a" } }),
  ).toMatch(/^kid.pin: missing/);
});

test("a request need not have what is readOnly, and must have what is writeOnly", () => {
  const content = asJson({ allOf: [ref("Base"), { required: ["id", "pin"] }] });
  const document = withOperation({ requestBody: { content } }, { components: { schemas } });
  expect(problems(document, { request: "POST /x", sent: { pin: "x" } })).toBe("");
  expect(problems(document, { request: "POST /x", sent: { id: 1 } })).toMatch(
    /^request body.pin: missing/,
  );
});

test("a wrong format is a kind of its own, and hides no leak", () => {
  const kinds = (body: object) =>
    findingsOf(documentFor({ anyOf: [ref("Dated"), NULL] }), { body }).map(
      (each) => each.kinds?.join() ?? each.path,
    );
  expect(new Set(kinds({ at: "today" }))).toEqual(new Set(["format"]));
  expect(kinds({ at: "today", pin: "x" })).toContain("pin");
  expect(kinds({ at: 1 })).not.toContain("format");
});

test("nullable counts in 3.0 alone", () => {
  const schema = { ...STRING, nullable: true };
  expect([inResponse(schema, "null", "3.0.3"), inResponse(schema, "null")]).toEqual([
    "",
    ": expected string, received null",
  ]);
});

test("Swagger 2 names the discriminator's property alone", () => {
  const Pet = { discriminator: "kind" };
  const definitions = {
    Pet,
    Fish: { allOf: [{ $ref: "#/definitions/Pet" }, { required: ["fins"] }] },
  };
  const document = withOperation(
    { responses: { 200: { schema: { $ref: "#/definitions/Pet" } } } },
    { swagger: "2.0", openapi: undefined, definitions },
  );
  expect(problems(document, { body: { kind: "Fish" } })).toBe("fins: missing (has: kind)");
});

test.each<[object, unknown, unknown, RegExp]>([
  [
    object({ a: ref("Gone") }),
    {},
    { a: 1 },
    /has a flaw[^]*properties\/a: the \$ref .* points to nothing/,
  ],
  [object({ a: { not: { type: "text" } } }), {}, { a: 1 }, /"text" is not a type/],
  [object({ a: ref("Loop") }), {}, { a: 1 }, /leads back to itself/],
  [mapped, { kind: "a" }, { kind: "gone" }, /mapping\/gone: the \$ref "#\/no" points to nothing/],
])("the flaw in %j spares %j and fails %j", (schema, spared, failed, message) => {
  expect(inResponse(schema, spared)).toBe("");
  expect(() => inResponse(schema, failed)).toThrow(message);
});

test("a reference may stand for all the properties", () => {
  const schema = { properties: { $ref: "#/components/schemas/A/properties" } };
  expect(inResponse(schema, { a: "x" })).toBe('a: expected integer, received "x"');
});
