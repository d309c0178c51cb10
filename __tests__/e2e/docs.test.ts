import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { engine } from "../support/engine";
import { emptyProject, exec, ROOT } from "../support/project";
import { listen } from "../support/servers";

const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (file: string) => fs.readFileSync(path.join(ROOT, file), "utf8");

/** The page's examples, by the file name in their first line or in their fence. */
function filesOn(page: string): Record<string, string> {
  const blocks = read(page).matchAll(/^```(?:gherkin|ts|js|\w+ title="(.*)")\n([^]*?)^```/gm);
  return Object.fromEntries(
    Array.from(blocks, ([, title, text]) => [title ?? /^(?:#|\/\/) (\S+)\n/.exec(text)?.[1], text]),
  );
}

const EXAMPLE_PAGES = PAGES.filter((page) => Object.keys(filesOn(page)).length > 0);

const book = { content: { "application/json": { schema: { $ref: "#/components/schemas/Book" } } } };
const any = { responses: { "2XX": { content: { "application/json": {} } } } };
const OPENAPI = {
  openapi: "3.1.0",
  paths: {
    "/login": { post: any },
    "/events": { get: { responses: { 200: { content: { "text/event-stream": {} } } } } },
    "/books": { get: any, post: { responses: { 201: book } } },
    "/books/{id}": { get: { responses: { 200: book } }, delete: any },
  },
  components: {
    schemas: {
      Book: { type: "object", required: ["title"], properties: { title: { type: "string" } } },
    },
  },
};

test("the step reference is current", () => {
  expect(read("docs/steps.md")).toBe(
    engine<{ stepReference: string }>("../__tests__/support/step-reference.js").stepReference,
  );
});

test("each step's example is an example of that step", () => {
  const { builtInSteps } = engine<typeof import("../../src/services/steps")>("services/steps");
  const definitions = new (engine<typeof import("../../src/dsl/definitions")>(
    "dsl/definitions",
  ).Definitions)(() => builtInSteps);
  const matched = builtInSteps.map(
    ({ example }) => definitions.match(example!.split("\n")[0]).definition.pattern.source,
  );
  expect(matched).toEqual(builtInSteps.map(({ pattern }) => pattern.source));
});

test("every option is documented", () => {
  const names = Object.keys(
    engine<typeof import("../../src/services/options")>("services/options").RULES,
  );
  expect([
    names.length > 0,
    names.filter((name) => !read("docs/options.md").includes(`\`${name}\``)),
  ]).toEqual([true, []]);
});

test("every link leads somewhere", () => {
  const anchors = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return (
        !fs.existsSync(path.join(ROOT, target)) || (anchor && !anchors(target).includes(anchor))
      );
    }),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

const OTHER_FILES = {
  "openapi.yaml": OPENAPI,
  "server.js": read("__tests__/support/books-api.js"),
};

test("the TypeScript examples compile", async () => {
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
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const flags = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "node20",
    "--types",
    "jest,node",
  ];
  expect(
    (await exec(process.execPath, [tsc, ...flags, "api-types.d.ts", ...sources], suite.root))
      .output,
  ).toBe("");
});

test.each(EXAMPLE_PAGES)("the examples of %s pass under each of its configs", async (page) => {
  const own = filesOn(page);
  expect(Object.keys(own)).not.toContain("undefined");
  const { "jest.config.js": config, ...firstFeature } = filesOn("README.md");
  const testsIn = (files: object) =>
    Object.values(files)
      .join("\n")
      .match(/^test\(|(?<!@helper\n)^ +Scenario( Outline)?:/gm)?.length ?? 0;
  const isConfig = (name: string) => name.endsWith(".config.js");
  const files: Record<string, string> = {
    ...(Object.keys(own).some(isConfig) ? {} : { "jest.config.js": config }),
    ...(testsIn(own) > 0 ? {} : firstFeature),
    ...own,
  };
  const suite = emptyProject()
    .link("express")
    .write({ ...OTHER_FILES, ...files });
  const baseUri = `http://127.0.0.1:${await listen(http.createServer(require("../support/books-api")))}`;
  for (const name of Object.keys(files).filter(isConfig)) {
    const startsItsOwn = /\b(server|app):/.test(files[name]);
    const run = await suite.jest(
      ["--config", name],
      startsItsOwn ? {} : { BEHAT_API_BASE_URI: baseUri },
    );
    expect({ name, problem: run.code === 0 ? "" : run.stderr }).toEqual({ name, problem: "" });
    expect(run.passed.length).toBeGreaterThanOrEqual(testsIn(files));
  }
});
