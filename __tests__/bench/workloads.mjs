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

export function oursWithTypeScript(baseUri, isolate) {
  const stepFile = `import { Given } from "behat-api-jest";
    Given("there are {int} items", ({ variables }, count: number) => { variables.set("count", count); });`;
  return withOwnStep(ours(baseUri, { isolate }), stepFile);
}

export function cucumberWithTypeScript(baseUri) {
  const { files, args } = cucumber(baseUri);
  const stepFile = `import { Given } from "@cucumber/cucumber";
    Given("there are {int} items", function (count: number) { this.count = count; });`;
  const loading = ["--require-module", "tsx/cjs", "--require", "features/**/*.{js,ts}"];
  return withOwnStep({ files, args: [...args, ...loading] }, stepFile);
}

export const emptyTest = () => jestProject({}, { "a.test.js": 'test("a", () => {});' }, 1);

const client = (baseUri) =>
  `axios.create({ baseURL: "${baseUri}/", proxy: false, maxRedirects: 0, validateStatus: null })`;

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

/** One large list, in which one item in a hundred is searched for. */
export function largeResponse(baseUri, items) {
  const wanted = range(items / 100).map((index) => ({
    name: `item ${items - 1 - index * 100}`,
    owner: { active: true },
  }));
  const contains = `Then the response body contains JSON:\n"""\n${JSON.stringify(wanted)}\n"""`;
  return withPreset(
    { baseUri },
    {
      "a.feature": ["Feature: F", "Scenario: S", `When I request "list/${items}"`, contains].join(
        "\n",
      ),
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
