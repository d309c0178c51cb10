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
const blocks = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^```(?:gherkin|ts|js)\n([^]*?)^```/gm)].map(([, text]) => text),
);
const files = Object.fromEntries(
  blocks.map((text) => [/^(?:#|\/\/) (\S+)\n/.exec(text)?.[1], text]),
);

const book = { content: { "application/json": { schema: { $ref: "#/components/schemas/Book" } } } };
const any = { responses: { "2XX": { content: { "application/json": {} } } } };
const OPENAPI = {
  openapi: "3.1.0",
  paths: {
    "/login": { post: any },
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
  const { builtInSteps } = engine<typeof import("../../src/steps")>("steps");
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
    engine<typeof import("../../src/options/validate")>("options/validate").RULES,
  );
  expect([
    names.length > 0,
    names.filter((name) => !read("docs/options.md").includes(`\`${name}\``)),
  ]).toEqual([true, []]);
});

test("every link leads somewhere", () => {
  const anchors = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title.toLowerCase().replaceAll(" ", "-"),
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

test("the examples compile, and pass under each of the configs", async () => {
  expect(Object.keys(files)).not.toContain("undefined");
  const suite = emptyProject()
    .link("express", "@types")
    .write({
      ...files,
      "openapi.yaml": OPENAPI,
      "server.js": read("__tests__/support/books-api.js"),
    });
  expect(
    (await suite.cli("types", "--config", "jest.contract.config.js", "--out", "api-types.d.ts"))
      .code,
  ).toBe(0);
  const typed = ["api-types.d.ts", ...Object.keys(files).filter((name) => name.endsWith(".ts"))];
  const tsc = [
    path.join(ROOT, "node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "node20",
    "--types",
    "jest",
  ];
  expect((await exec(process.execPath, [...tsc, ...typed], suite.root)).output).toBe("");

  const running = {
    BEHAT_API_BASE_URI: `http://127.0.0.1:${await listen(http.createServer(require("../support/books-api")))}`,
  };
  const tests = blocks.join("\n").match(/^(test\(| +Scenario:)/gm)!.length;
  for (const config of Object.keys(files).filter((name) => name.endsWith(".config.js"))) {
    await suite.passes(
      tests,
      ["--config", config],
      files[config].includes("server:") ? {} : running,
    );
  }
});
