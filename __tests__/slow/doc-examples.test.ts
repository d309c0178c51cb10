// Runs the code blocks of each page of the manual as a project of its own.
import http from "node:http";
import { EXAMPLE_PAGES, filesOn, OTHER_FILES } from "../support/doc-pages";
import { emptyProject } from "../support/project";
import { listen } from "../support/servers";

const PLAIN_CONFIG = {
  "jest.config.js":
    'module.exports = { preset: "behat-api-jest", testEnvironmentOptions: { behatApi: { dialect: "strict" } } };',
};
const PLAIN_FEATURE = {
  "features/plain.feature": `Feature: F
  Scenario: S
    When I send a GET request to "/books"
    Then the response status code should be 200`,
};

/** The README's example is about the API that the tutorial builds. */
function tutorialApi() {
  const files = Object.entries(filesOn("docs/getting-started.md"));
  return {
    ...Object.fromEntries(files.filter(([name]) => name.startsWith("library/"))),
    "src/app.js": 'module.exports = require("../library/app.mjs");',
    "library.db": "",
  };
}

test.each(EXAMPLE_PAGES)("the examples of %s pass under each of its configs", async (page) => {
  const own = filesOn(page);
  expect(Object.keys(own)).not.toContain("undefined");
  const testsIn = (files: object) =>
    Object.values(files)
      .join("\n")
      .match(/^test\(|(?<!@helper\n)^ +Scenario( Outline)?:/gm)?.length ?? 0;
  const isConfig = (name: string) => name.endsWith(".config.js");
  const files: Record<string, string> = {
    ...(Object.keys(own).some(isConfig) ? {} : PLAIN_CONFIG),
    ...(testsIn(own) > 0 ? {} : PLAIN_FEATURE),
    ...(page === "README.md" ? tutorialApi() : {}),
    ...own,
  };
  const suite = emptyProject()
    .link("express", "jsonwebtoken", "node-sqlite3-wasm", "stripe", "ws")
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
