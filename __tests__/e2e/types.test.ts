import path from "node:path";
import { exec, project, ROOT, steps } from "../support/project";
import { json, serve } from "../support/servers";

const tsc = (folder: string, ...args: string[]) =>
  exec(process.execPath, [path.join(ROOT, "node_modules/typescript/bin/tsc"), ...args], folder);

test("the public types infer and refuse what they should", async () => {
  expect((await tsc(ROOT, "--project", "__tests__/types")).output).toBe("");
});

test("the example's generated types are current, and its steps and tests compile against them", async () => {
  const example = path.join(ROOT, "examples/users-api");
  expect(
    (
      await exec(
        process.execPath,
        [path.join(ROOT, "preset/cli.js"), "types", "--out", "api-types.d.ts", "--check"],
        example,
      )
    ).code,
  ).toBe(0);
  expect((await tsc(example, "--project", "tsconfig.tests.json")).output).toBe("");
});

test("generated types and response.as() agree with the schemas", async () => {
  const { baseUri } = await serve(({ url }, response) =>
    json(
      response,
      url === "/user" ? { name: "Ada", boss: null } : { label: "x", size: { width: "wide" } },
    ),
  );
  const openapi = `openapi: 3.0.3
paths: {}
components:
  schemas:
    User:
      type: object
      required: [name, boss, password]
      properties:
        name: { type: string, description: "Ends */ a comment" }
        password: { type: string, writeOnly: true }
        boss: { nullable: true, allOf: [{ $ref: "#/components/schemas/User" }] }
        role: { type: string, enum: [admin, guest], nullable: true }
    User.jsonld: { $ref: "#/components/schemas/User" }`;
  const usage = `import { createApi } from "behat-api-jest";
    export async function use() {
      const response = await createApi().get("/user");
      const name: string | undefined = response.as("User.jsonld").boss?.boss?.name;
      const role: "admin" | "guest" | null | undefined = response.as("User").role;
      const width: number = response.as("ShippingBox").size.width;
      // @ts-expect-error it may be null
      response.as("User").boss.name;
      // @ts-expect-error there is no such field
      response.as("User").nmae;
      // @ts-expect-error there is no such schema
      response.as("Usre");
      return [name, role, width];
    }`;
  const checks = steps(`test("as", async () => {
    const [user, box] = [await createApi().get("/user"), await createApi().get("/box")];
    expect(user.as("User")).toStrictEqual({ name: "Ada", boss: null });
    expect(() => box.as("User")).toThrow(/name +missing/);
    expect(() => box.as("ShippingBox")).toThrow(/size.width +expected number, received "wide"/);
    expect(() => box.as("Usre")).toThrow('Did you mean "User"?');
  });`);
  const box = { required: ["size"], properties: { size: { $ref: "parts/size.json" } } };
  const size = { type: "object", properties: { width: { type: "number", required: true } } };
  const files = {
    "api.yaml": openapi,
    "schemas/shipping-box.schema.json": box,
    "schemas/parts/size.json": size,
    "usage.ts": usage,
    "as.test.js": checks,
  };
  const suite = project(files, { baseUri, openapi: "api.yaml" });
  const types = (...flags: string[]) =>
    suite.cli("types", "schemas/shipping-box.schema.json", "--out", "src/api.ts", ...flags);

  expect([
    (await types("--check")).code,
    suite.has("src/api.ts"),
    (await types()).code,
    (await types("--check")).code,
  ]).toEqual([1, false, 0, 0]);
  expect(
    (await tsc(suite.root, "--noEmit", "--strict", "--module", "node20", "usage.ts", "src/api.ts"))
      .output,
  ).toBe("");
  await suite.passes(1);

  suite.write({ "schemas/parts/size.json": { type: "string" } });
  expect((await types("--check")).stderr).toContain("src/api.ts is stale");
  expect([(await suite.cli("types", "--out", "usage.ts")).code, suite.read("usage.ts")]).toEqual([
    2,
    usage,
  ]);
});

test("inheritance, a sibling's required, flaws and other files give types that compile", async () => {
  const openapi = `openapi: 3.1.0
paths:
  /a: { get: { responses: { 200: { content: { application/json: { schema: { $ref: "models.yaml#/invoice" } } } } } } }
components:
  schemas:
    Shape:
      oneOf: [{ $ref: "#/components/schemas/Ring" }, { $ref: "#/components/schemas/Box" }]
      discriminator: { propertyName: kind }
      required: [kind]
      properties: { kind: { type: string } }
    Ring: { allOf: [{ $ref: "#/components/schemas/Shape" }, { required: [size], properties: { size: { type: number } } }] }
    Box: { allOf: [{ $ref: "#/components/schemas/Shape" }, { properties: { holds: { $ref: "#/components/schemas/Shape" } } }] }
    Either: { oneOf: [{ type: string }, { $ref: "#/components/schemas/Or" }] }
    Or: { oneOf: [{ type: number }, { $ref: "#/components/schemas/Either" }] }
    Draft: { properties: { name: { type: string }, box: { $ref: "#/components/schemas/Box" }, pin: { type: string, writeOnly: true } } }
    Final: { allOf: [{ $ref: "#/components/schemas/Draft" }, { required: [name, box, pin] }] }
    Labels: { type: object, properties: { count: { type: number } }, additionalProperties: { type: string } }
    Flawed: { properties: { a: { $ref: "#/gone" }, b: { type: text } } }`;
  const usage = `import type { ApiSchemas as S } from "./api";
    declare const all: S;
    export const kinds: string[] = [all.Shape.kind, all.Ring.kind, all.Final.name, all.Final.box.kind];
    export const sizes: number[] = [all.Ring.size, all.invoice.total];
    export const either: string | number = all.Or;
    export const final: S["Final"] = { name: "", box: { kind: "Box" } };
    // @ts-expect-error it is optional here
    export const name: string = all.Draft.name;
    // @ts-expect-error not every shape has one
    export const size = all.Shape.size;`;
  const models = "invoice: { required: [total], properties: { total: { type: number } } }";
  const files = { "api.yaml": openapi, "models.yaml": models, "usage.ts": usage };
  const suite = project(files, { openapi: "api.yaml" });
  const { code, stderr } = await suite.cli("types", "--out", "api.ts");
  expect([code, stderr]).toEqual([0, expect.stringContaining("api.yaml has 2 flaws")]);
  const compiled = await tsc(suite.root, "--noEmit", "--strict", "--module", "node20", "usage.ts");
  expect(compiled.output).toBe("");
});
