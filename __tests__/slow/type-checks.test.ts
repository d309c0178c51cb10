import path from "node:path";
import { EXAMPLE_PAGES, filesOn, OTHER_FILES } from "../support/doc-pages";
import { emptyProject, exec, project, ROOT } from "../support/project";
import { BOX_SCHEMA, SCHEMA_FILES } from "../support/schema-files";

const TSC = path.join(ROOT, "node_modules/typescript/bin/tsc");
const STRICT = ["--noEmit", "--strict", "--module", "node20"];

const tsc = (folder: string, ...args: string[]) =>
  exec(process.execPath, [TSC, "--skipDefaultLibCheck", ...args], folder);

test("the public types infer and refuse what they should", async () => {
  expect((await tsc(ROOT, "--project", "__tests__/types")).output).toBe("");
});

test("the example's steps and tests compile against its generated types", async () => {
  const example = path.join(ROOT, "examples/users-api");
  expect((await tsc(example, "--project", "tsconfig.tests.json")).output).toBe("");
});

test("generated types agree with the schemas", async () => {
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
  const suite = project({ ...SCHEMA_FILES, "usage.ts": usage }, { openapi: "api.yaml" });
  await suite.cli("types", BOX_SCHEMA, "--out", "src/api.ts");
  expect((await tsc(suite.root, ...STRICT, "usage.ts", "src/api.ts")).output).toBe("");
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
  const compiled = await tsc(suite.root, ...STRICT, "usage.ts");
  expect(compiled.output).toBe("");
});

test("the manual's TypeScript examples compile", async () => {
  const suite = emptyProject()
    .link("express", "@types", "@jest/globals", "jest-cucumber")
    .write({
      ...OTHER_FILES,
      "jest.config.json": {
        preset: "behat-api-jest",
        testEnvironmentOptions: { behatApi: { openapi: "openapi.yaml" } },
      },
    });
  const typed = EXAMPLE_PAGES.flatMap((page) =>
    Object.entries(filesOn(page)).map(([name, text]) => [`${page}/${name}`, text]),
  );
  suite.write(Object.fromEntries(typed));
  expect((await suite.cli("types", "--out", "api-types.d.ts")).code).toBe(0);
  const sources = typed.map(([name]) => name).filter((name) => name.endsWith(".ts"));
  const flags = [...STRICT, "--skipLibCheck", "--types", "jest,node"];
  expect((await tsc(suite.root, ...flags, "api-types.d.ts", ...sources)).output).toBe("");
});
