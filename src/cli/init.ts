import { indent } from "../text/words";
import { configSource, existingConfig } from "./config-file";
import { FINE, type ExitCode } from "./exit-codes";
import { createFile } from "./files";
import { print } from "./print";

const CONFIG = `{
  preset: "behat-api-jest",
  testEnvironmentOptions: {
    behatApi: {
      // Put the command that starts your API here, or replace "server" with its address: baseUri:
      // "http://localhost:8080"
      server: { command: "node features/demo-api.cjs" },
    },
  },
}`;

const FEATURE = `Feature: The API is up

  Scenario: The root answers
    When I send a GET request to "/"
    Then the response code should be 200
    And the response came within 5 seconds
`;

const STEPS = `import { expect } from "@jest/globals";
import { Then } from "behat-api-jest";

// "npx behat-api-jest steps" lists the sentences that are built in.
Then("the response came within {int} second(s)", ({ response }, seconds) => {
  expect(response.durationMs).toBeLessThan(seconds * 1000);
});
`;

const DEMO_API = `// Something for the first feature to talk to. Delete it once the Jest config points at your own API.
require("node:http")
  .createServer((request, response) => response.writeHead(200, { "Content-Type": "application/json" }).end('{"status":"up"}'))
  .listen(process.env.PORT, "127.0.0.1");
`;

const EDITOR_FILE = ".vscode/settings.json";
const EDITOR_SETTINGS = {
  "cucumber.features": ["features/**/*.feature"],
  "cucumber.glue": [
    "features/steps/**/*.ts",
    "features/steps/**/*.js",
    "node_modules/behat-api-jest/dist/editor-steps.js",
  ],
};

export function init(): ExitCode {
  const config = existingConfig(".");
  const editorSettings = `${JSON.stringify(EDITOR_SETTINGS, undefined, 2)}\n`;
  const files = {
    [config ?? "jest.config.js"]: configSource(".", CONFIG),
    "features/first.feature": FEATURE,
    "features/steps/first.ts": STEPS,
    "features/demo-api.cjs": DEMO_API,
    [EDITOR_FILE]: editorSettings,
  };
  const outcomes = new Map(
    Object.entries(files).map(([file, content]) => [file, createFile(file, content)]),
  );
  const lines = Array.from(outcomes, ([file, outcome]) =>
    outcome === "created" ? `Created ${file}` : `Kept    ${file}, which already exists`,
  );
  const advice = [
    ...(config && outcomes.get(config) === "differs"
      ? [`Add these to the Jest config in ${config}, unless it has them:\n${indent(CONFIG)}`]
      : []),
    ...(outcomes.get(EDITOR_FILE) === "differs"
      ? [
          `For completion in the Cucumber extension, add these to ${EDITOR_FILE}:\n${indent(editorSettings.trim())}`,
        ]
      : []),
  ];
  print(lines.join("\n"), ...advice, "Run it with: npx jest");
  return FINE;
}
