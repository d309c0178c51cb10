// Whether the types compile is checked in ../slow/type-checks.test.ts.
import path from "node:path";
import { Project, project, ROOT, steps } from "../support/project";
import { BOX_SCHEMA, SCHEMA_FILES } from "../support/schema-files";
import { json, serve } from "../support/servers";

test("the example's generated types are current", async () => {
  const example = new Project(path.join(ROOT, "examples/users-api"));
  expect((await example.cli("types", "--out", "api-types.d.ts", "--check")).code).toBe(0);
});

test("response.as() checks the body against the named schema", async () => {
  const { baseUri } = await serve(({ url }, response) =>
    json(
      response,
      url === "/user" ? { name: "Ada", boss: null } : { label: "x", size: { width: "wide" } },
    ),
  );
  const checks = steps(`test("as", async () => {
    const [user, box] = [await createApi().get("/user"), await createApi().get("/box")];
    expect(user.as("User")).toStrictEqual({ name: "Ada", boss: null });
    expect(() => box.as("User")).toThrow(/name +missing/);
    expect(() => box.as("ShippingBox")).toThrow(/size.width +expected number, received "wide"/);
    expect(() => box.as("Usre")).toThrow('Did you mean "User"?');
  });`);
  const suite = project(
    { ...SCHEMA_FILES, "as.test.js": checks },
    { baseUri, openapi: "api.yaml" },
  );
  expect((await suite.cli("types", BOX_SCHEMA, "--out", "src/api.ts")).code).toBe(0);
  await suite.passes(1);
});

test("--check writes nothing, and fails while the file is missing or stale", async () => {
  const suite = project(SCHEMA_FILES, { openapi: "api.yaml" });
  const types = (...flags: string[]) =>
    suite.cli("types", BOX_SCHEMA, "--out", "src/api.ts", ...flags);
  expect((await types("--check")).code).toBe(1);
  expect(suite.has("src/api.ts")).toBe(false);

  await types();
  expect((await types("--check")).code).toBe(0);

  suite.write({ "schemas/parts/size.json": { type: "string" } });
  expect((await types("--check")).stderr).toContain("src/api.ts is stale");
});

test("a file of the user's is not overwritten", async () => {
  const suite = project({ ...SCHEMA_FILES, "mine.ts": "// mine" }, { openapi: "api.yaml" });
  expect((await suite.cli("types", "--out", "mine.ts")).code).toBe(2);
  expect(suite.read("mine.ts")).toBe("// mine");
});
