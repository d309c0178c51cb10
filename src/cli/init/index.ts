// The `init` command: a config that fits the project, and a first feature.
import { indent } from "../../text/words";
import { configNameIn, configSource } from "../config-file";
import { FINE, type ExitCode } from "../exit-codes";
import { createFile, textIfThere } from "../files";
import { addScriptFor } from "../npm-script";
import { print } from "../print";
import { harmToBuild } from "../production-build";
import { apiSetupFor } from "./api";
import { serviceSetupFor } from "./services";
import { adviceOnJest, readStack, type Stack } from "./stack";

const FEATURES_ONLY = `
  // The project's other tests keep their own config.
  testMatch: ["**/*.feature"],`;

const configCode = (isSide: boolean, options: string[]): string => `{
  preset: "behat-api-jest",${isSide ? FEATURES_ONLY : ""}
  testEnvironmentOptions: {
    behatApi: {
      dialect: "strict",
      isolate: false,
${indent(options.join("\n"), "      ")}
    },
  },
}`;

const featureText = (checks: string[]): string => `Feature: The API is up

  Scenario: The root answers
    When I send a GET request to "/"
    Then ${[...checks, "the response came within 5 seconds"].join("\n    And ")}
`;

const STEP_FILE = "features/steps/first";

function stepsText(file: string, { isEsModule }: Stack): string {
  const load = (name: string, from: string): string =>
    isEsModule || file.endsWith(".ts")
      ? `import { ${name} } from "${from}";`
      : `const { ${name} } = require("${from}");`;
  return `${load("expect", "@jest/globals")}
${load("Then", "behat-api-jest")}

// "npx behat-api-jest steps" lists the steps that are built in.
Then("the response came within {int} second(s)", ({ response }, seconds) => {
  expect(response.durationMs).toBeLessThan(seconds * 1000);
});
`;
}

const EDITOR_FILE = ".vscode/settings.json";
const EDITOR_SETTINGS = {
  "cucumber.features": ["features/**/*.feature"],
  "cucumber.glue": [
    "features/steps/**/*.ts",
    "features/steps/**/*.js",
    "node_modules/behat-api-jest/dist/editor-steps.js",
  ],
};

/** The one that exists. Or else TypeScript, if the project has it and its build is not harmed. */
function codeFile(name: string, { usesTypeScript }: Stack): string {
  const [ts, js] = [`${name}.ts`, `${name}.js`];
  const existing = [js, ts].find((file) => textIfThere(file) !== undefined);
  return existing ?? (usesTypeScript && !harmToBuild(".", [ts]) ? ts : js);
}

/** Gives a line for each file, and advice on one that was kept. */
function createFiles(files: Record<string, string>): { lines: string[]; advice?: string } {
  let advice: string | undefined;
  const lines = Object.entries(files).map(([file, content]) => {
    const outcome = createFile(file, content);
    if (file === EDITOR_FILE && outcome === "differs")
      advice = `For completion in the Cucumber extension, add these to ${file}:\n${indent(content.trim())}`;
    return outcome === "created" ? `Created ${file}` : `Kept    ${file}, which already exists`;
  });
  return { lines, advice };
}

function adviceOnBuild(files: string[]): string | undefined {
  const later = harmToBuild(".", [`${STEP_FILE}.ts`]);
  return harmToBuild(".", files) ?? (later && `Before you write steps in TypeScript: ${later}`);
}

export function init(): ExitCode {
  const stack = readStack();
  const config = configNameIn(".");
  const api = apiSetupFor(stack, (name) => codeFile(name, stack));
  const services = serviceSetupFor(stack);
  const stepFile = codeFile(STEP_FILE, stack);
  const options = [...api.options, ...services.options];
  const files = {
    [config.name]: configSource(".", configCode(config.isSide, options)),
    "features/first.feature": featureText(api.checks),
    [stepFile]: stepsText(stepFile, stack),
    ...api.files,
    [EDITOR_FILE]: `${JSON.stringify(EDITOR_SETTINGS, undefined, 2)}\n`,
  };
  const isNewConfig = textIfThere(config.name) === undefined;
  const { lines, advice: onEditor } = createFiles(files);
  const script = config.isSide ? addScriptFor(config.name, ".") : { command: "npx jest" };
  if (script.added) lines.push(script.added);
  const onConfig = isNewConfig ? [api.advice, services.advice] : [];
  const advice = [adviceOnJest(stack), adviceOnBuild(Object.keys(files)), ...onConfig, onEditor];
  print(
    lines.join("\n"),
    ...advice.flatMap((each) => each || []),
    `Run it with: ${script.command}`,
  );
  return FINE;
}
