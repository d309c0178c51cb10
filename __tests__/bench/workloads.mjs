// The same work, written for each tool: a GET, a POST with JSON, two status checks and a subset check.
// Each function returns the files of a project and the arguments for Node.

export const range = (length) => Array.from({ length }, (_, index) => index);
const JEST = "node_modules/jest/bin/jest.js";

export function spread(files, perFile, name, wrap, scenario) {
  return Object.fromEntries(
    range(files).map((file) => [
      name(file),
      wrap(
        range(perFile)
          .map((index) => scenario(file * perFile + index))
          .join("\n"),
      ),
    ]),
  );
}

export const features = (files, perFile) =>
  spread(
    files,
    perFile,
    (file) => `features/${file}.feature`,
    (body) => `Feature: Items\n${body}`,
    (id) => `
  Scenario: item ${id}
    When I request "items/${id}"
    Then the response code is 200
    When I request "items" using HTTP POST with JSON body:
      """
      {"name": "new ${id}"}
      """
    Then the response code is 201
    And the response body contains JSON:
      """
      {"name": "new ${id}", "owner": {"active": true}}
      """`,
  );

export function jestProject(config, files, workers) {
  return {
    files: { ...files, "jest.config.json": JSON.stringify(config) },
    args: [JEST, "--no-watchman", `--maxWorkers=${workers}`],
  };
}

export function withPreset(behatApi, files, workers = 1) {
  return jestProject(
    { preset: "behat-api-jest", testEnvironmentOptions: { behatApi } },
    files,
    workers,
  );
}

export function ours(baseUri, { files = 50, perFile = 20, workers = 1, ...options } = {}) {
  const behatApi = { baseUri, parallel: workers > 1, ...options };
  return withPreset(behatApi, features(files, perFile), workers);
}

/** Each scenario gets one more step, which the project defines in TypeScript. */
function withOwnStep({ files, args }, stepFile) {
  const extended = Object.entries(files).map(([name, text]) => [
    name,
    text.replace(/Scenario: item (\d+)/g, "$&\n    Given there are $1 items"),
  ]);
  return { files: { ...Object.fromEntries(extended), "features/steps/items.ts": stepFile }, args };
}

export function oursWithTypeScript(baseUri, isolate, size = {}) {
  const stepFile = `import { Given } from "behat-api-jest";
    Given("there are {int} items", ({ variables }, count: number) => { variables.set("count", count); });`;
  return withOwnStep(ours(baseUri, { isolate, ...size }), stepFile);
}

export function cucumberWithTypeScript(baseUri) {
  const { files, args } = cucumber(baseUri);
  const stepFile = `import { Given } from "@cucumber/cucumber";
    Given("there are {int} items", function (count: number) { this.count = count; });`;
  const loading = ["--require-module", "tsx/cjs", "--require", "features/**/*.{js,ts}"];
  return withOwnStep({ files, args: [...args, ...loading] }, stepFile);
}

export function emptyTests({ files = 50, perFile = 20 } = {}) {
  return jestProject(
    {},
    spread(
      files,
      perFile,
      (file) => `${file}.test.js`,
      String,
      (id) => `test("item ${id}", () => {});`,
    ),
    1,
  );
}

const client = (baseUri) =>
  `axios.create({ baseURL: "${baseUri}/", proxy: false, maxRedirects: 0, validateStatus: null })`;

export function handWritten(baseUri) {
  const tests = spread(
    50,
    20,
    (file) => `${file}.test.ts`,
    (body) => `import axios from "axios";\nconst api = ${client(baseUri)};\n${body}`,
    (id) => `
    test("item ${id}", async () => {
      expect((await api.get("items/${id}")).status).toBe(200);
      const created = await api.post("items", { name: "new ${id}" });
      expect(created.status).toBe(201);
      expect(created.data).toMatchObject({ name: "new ${id}", owner: { active: true } });
    });`,
  );
  const tsconfig = JSON.stringify({
    compilerOptions: { isolatedModules: true, target: "es2023", module: "node20" },
  });
  return jestProject({ preset: "ts-jest" }, { ...tests, "tsconfig.json": tsconfig }, 1);
}

export function cucumber(baseUri, parallel = 0) {
  const steps = `
    const { When, Then } = require("@cucumber/cucumber");
    const assert = require("node:assert");
    const axios = require("axios");
    const api = ${client(baseUri)};
    const contains = (actual, expected) => Object.entries(expected).every(([key, value]) => typeof value === "object" ? contains(actual[key], value) : actual[key] === value);
    When("I request {string}", async function (url) { this.response = await api.get(url); });
    When("I request {string} using HTTP POST with JSON body:", async function (url, body) { this.response = await api.post(url, JSON.parse(body)); });
    Then("the response code is {int}", function (code) { assert.equal(this.response.status, code); });
    Then("the response body contains JSON:", function (body) { assert.ok(contains(this.response.data, JSON.parse(body))); });`;
  const args = [
    "node_modules/@cucumber/cucumber/bin/cucumber.js",
    "--format",
    "summary",
    "--parallel",
    String(parallel),
  ];
  return { files: { ...features(50, 20), "features/steps.js": steps }, args };
}

export function newman(baseUri) {
  const testing = (code) => [
    { listen: "test", script: { exec: [`pm.test("checks", () => { ${code} });`] } },
  ];
  const item = range(1000).flatMap((id) => [
    {
      name: `get ${id}`,
      request: `${baseUri}/items/${id}`,
      event: testing("pm.response.to.have.status(200);"),
    },
    {
      name: `post ${id}`,
      request: {
        method: "POST",
        url: `${baseUri}/items`,
        header: [{ key: "Content-Type", value: "application/json" }],
        body: { mode: "raw", raw: `{"name": "new ${id}"}` },
      },
      event: testing(
        `pm.response.to.have.status(201); pm.expect(pm.response.json()).to.nested.include({ name: "new ${id}", "owner.active": true });`,
      ),
    },
  ]);
  const collection = {
    info: {
      name: "Items",
      schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json",
    },
    item,
  };
  return {
    files: { "items.json": JSON.stringify(collection) },
    args: ["node_modules/newman/bin/newman.js", "run", "items.json", "--silent"],
  };
}

/** One large list, which `looks` steps look at, and in which one item in a hundred is searched for. */
export function largeResponse(baseUri, items, looks) {
  const wanted = range(items / 100).map((index) => ({
    name: `item ${items - 1 - index * 100}`,
    owner: { active: true },
  }));
  const steps = range(looks).map(
    (index) => `Then the JSON node "[${index}].id" should be equal to ${index}`,
  );
  const contains = `And the response body contains JSON:\n"""\n${JSON.stringify(wanted)}\n"""`;
  return withPreset(
    { baseUri },
    {
      "a.feature": [
        "Feature: F",
        "Scenario: S",
        `When I request "list/${items}"`,
        ...steps,
        contains,
      ].join("\n"),
    },
  );
}

/** One scenario under a YAML document of that many operations, whose schemas all refer to one another. */
export function underContract(baseUri, operations) {
  const content = (name) =>
    `\n          description: It.\n          content:\n            application/json:\n              schema:\n                $ref: "#/components/schemas/${name}"`;
  const path = (name, method, status, schema) =>
    `  ${name}:\n    ${method}:\n      responses:\n        "${status}":${content(schema)}`;
  const schema = (id) =>
    `    S${id}:\n      type: object\n      required: [id, name]\n      properties:\n        id:\n          type: integer\n        name:\n          type: string\n` +
    `        next:\n          $ref: "#/components/schemas/S${(id + 1) % operations}"`;
  const paths = [
    path("/items/{id}", "get", 200, "S0"),
    path("/items", "post", 201, "S1"),
    ...range(operations - 2).map((id) => path(`/other${id}/{id}`, "get", 200, `S${id}`)),
  ];
  const document = [
    "openapi: 3.0.3",
    "paths:",
    ...paths,
    "components:",
    "  schemas:",
    ...range(operations).map(schema),
  ].join("\n");
  return withPreset({ baseUri, openapi: "api.yaml" }, { ...features(1, 1), "api.yaml": document });
}

export function check(baseUri) {
  const step =
    'import { Given } from "behat-api-jest";\nGiven("there are {int} items", (_, count: number) => count);';
  return {
    files: { ...ours(baseUri).files, "features/steps/items.ts": step },
    args: ["node_modules/behat-api-jest/preset/cli.js", "check"],
  };
}
