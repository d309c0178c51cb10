import { Command, CommanderError } from "commander";
import { Failure } from "../errors/failure";
import { importEsModulesUnderPnp } from "../util/es-modules";
import { FINE, WRONG_USE, type ExitCode } from "./exit-codes";
import { warn } from "./print";

const { version } = require("../../package.json") as { version: string };

/** Each command's module loads only if it runs. */
const COMMANDS = {
  init: () => (require("./init") as typeof import("./init")).init,
  check: () => (require("./check") as typeof import("./check")).check,
  steps: () => (require("./steps") as typeof import("./steps")).steps,
  migrate: () => (require("./migrate/migrate") as typeof import("./migrate/migrate")).migrate,
  types: () => (require("./types") as typeof import("./types")).types,
  report: () => (require("./report") as typeof import("./report")).report,
};

function actionFor(name: keyof typeof COMMANDS): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    const run = COMMANDS[name]() as (...values: unknown[]) => Promise<ExitCode> | ExitCode;
    process.exitCode = await run(...args);
  };
}

function program(): Command {
  const root = new Command("behat-api-jest")
    .description(
      "Tools around the Jest preset. To run the tests, run jest.\nExit codes: 0 for fine, 1 for findings, 2 for wrong use.",
    )
    .version(version)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  const withConfig = (usage: string): Command =>
    root
      .command(usage)
      .option("-c, --config <file>", "the Jest config, if Jest would not find it by itself");

  root
    .command("init")
    .description(
      "write a config, a first feature, a step file and editor settings; overwrites nothing",
    )
    .action(actionFor("init"));
  withConfig("check [paths...]")
    .description(
      "list syntax errors, undefined and ambiguous steps, and unfilled stubs; sends nothing",
    )
    .option("--json", "print only JSON")
    .action(actionFor("check"));
  withConfig("steps [words...]")
    .description("search the built-in sentences and your own")
    .action(actionFor("steps"));
  root
    .command("migrate [behat.yml]")
    .description(
      "write the Jest config for a Behat project, and stubs for its PHP steps and hooks; overwrites nothing",
    )
    .action(actionFor("migrate"));
  withConfig("types [schemas...]")
    .description('write TypeScript types for JSON Schema files and the "openapi" document')
    .requiredOption("--out <file>", "the file to write")
    .option("--check", "write nothing, and fail if the file is stale")
    .action(actionFor("types"));
  withConfig("report <files...>")
    .description(
      'merge the messages of several runs into one report; by default into the "reports" option\'s HTML, JUnit and coverage files',
    )
    .option("--html <file>", "the page to write")
    .option("--junit <file>", "the JUnit XML to write")
    .option("--messages <file>", "the merged messages to write")
    .option(
      "--coverage <file>",
      "the coverage page to write, or its data if the name ends in .json",
    )
    .action(actionFor("report"));
  return root;
}

export async function main(argv: string[]): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", () => undefined);
  await importEsModulesUnderPnp();
  try {
    await program().parseAsync(argv);
  } catch (error) {
    if (error instanceof Failure) warn(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? FINE : WRONG_USE;
  }
  // A step file may have opened a connection or a timer as it loaded.
  process.stderr.write("", () => process.stdout.write("", () => process.exit()));
}
