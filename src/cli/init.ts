import { indent } from "../text/words";
import { configNameIn, configSource } from "./config-file";
import { FINE, type ExitCode } from "./exit-codes";
import { createFile, textIfThere } from "./files";
import { addScriptFor } from "./npm-script";
import { print } from "./print";

const FEATURES_ONLY = `
  // The project's other tests keep their own config.
  testMatch: ["**/*.feature"],`;

const configCode = (isSide: boolean): string => `{
  preset: "behat-api-jest",${isSide ? FEATURES_ONLY : ""}
  testEnvironmentOptions: {
    behatApi: {
      dialect: "strict",
      isolate: false,
      // Put the command that starts your API here, or replace "server" with one of these:
      // app: "./src/app.ts", // a Node app, to run inside Jest
      // baseUri: "http://localhost:8080", // an API that is already running
      server: { command: "node features/demo-api.cjs" },
    },
  },
}`;

const FEATURE = `Feature: The API is up

  Scenario: The root answers
    When I send a GET request to "/"
    Then the response status code should be 200
    And the JSON node "status" should be equal to "up"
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

/** A tsconfig.json that names no files, as Nest's, would take a .ts file here into the build. */
function stepFileName(): string {
  const tsconfig = textIfThere("tsconfig.json");
  const buildsAll = tsconfig !== undefined && !/^[^/]*"(include|files)"\s*:/m.test(tsconfig);
  const hasTypeScript = textIfThere("features/steps/first.ts") !== undefined;
  const hasJavaScript = textIfThere("features/steps/first.js") !== undefined;
  return hasJavaScript || (buildsAll && !hasTypeScript) ? "first.js" : "first.ts";
}

export function init(): ExitCode {
  const config = configNameIn(".");
  const editorSettings = `${JSON.stringify(EDITOR_SETTINGS, undefined, 2)}\n`;
  const files = {
    [config.name]: configSource(".", configCode(config.isSide)),
    "features/first.feature": FEATURE,
    [`features/steps/${stepFileName()}`]: STEPS,
    "features/demo-api.cjs": DEMO_API,
    [EDITOR_FILE]: editorSettings,
  };
  const lines: string[] = [];
  const advice: string[] = [];
  for (const [file, content] of Object.entries(files)) {
    const outcome = createFile(file, content);
    lines.push(outcome === "created" ? `Created ${file}` : `Kept    ${file}, which already exists`);
    if (file === EDITOR_FILE && outcome === "differs") {
      advice.push(
        `For completion in the Cucumber extension, add these to ${file}:\n${indent(content.trim())}`,
      );
    }
  }
  const script = config.isSide ? addScriptFor(config.name, ".") : { command: "npx jest" };
  if (script.added) lines.push(script.added);
  print(lines.join("\n"), ...advice, `Run it with: ${script.command}`);
  return FINE;
}
