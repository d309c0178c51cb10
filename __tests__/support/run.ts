// Runs feature files in this process, through the preset's own runner, jest-circus and real HTTP.
// A run costs some tens of milliseconds, where a child Jest costs a second or two.
//
// Step files, set-up files, apps and plain `*.test.js` files must be CommonJS. They can require any
// package of this repository. Use `project` of ./project for what needs all of Jest: workers,
// transforms, `jest.mock`, code coverage, reporters, signals, and errors that outlive the run.
import path from "node:path";
import type * as Dsl from "../../src";
import { loadOutside } from "../../dist/sandbox";
import { engine } from "./engine";
import { Project, steps as stepFile, temporaryFolder } from "./project";

export { doc, feature, steps } from "./project";

const { runJest } = loadOutside<typeof import("./in-process/jest.cjs")>(
  path.join(__dirname, "in-process/jest.cjs"),
);
const { useRealm } = engine<typeof import("../../src/util/realm")>("util/realm");

type Files = Parameters<Project["write"]>[0];
/** `expect` is the one of the run, whose matchers know its options and its snapshots. */
type DefineSteps = (dsl: typeof Dsl & { expect: jest.Expect }) => void;

/**
 * A `Project` whose `jest()` and `passes()` start no process. They take paths, `-t`, `-u`, `--ci`,
 * `--passWithNoTests` and `--testLocationInResults`.
 */
export class InProcess extends Project {
  private defineSteps?: DefineSteps;

  /** Adds a step file: either its code, or a function, which can share variables with the test. */
  withSteps(steps: string | DefineSteps) {
    if (typeof steps === "string") return this.write({ "features/steps/own.js": stepFile(steps) });
    this.defineSteps = steps;
    return this.write({
      "features/steps/inline.js": `defineSteps({ ...require("behat-api-jest"), expect });`,
    });
  }

  override startJest(args: string[] = [], env: object = {}) {
    const running = runJest(this.root, args, { env, globals: { defineSteps: this.defineSteps } });
    const ended = running.finally(() => useRealm(globalThis));
    return { ended } as ReturnType<Project["startJest"]>;
  }
}

/** Like `project` of ./project, for tests that run it more than once or read its files. */
export function project(files: Files, options: object = {}, config: object = {}) {
  return new InProcess(temporaryFolder()).configure(options, config).write(files);
}

interface Extras {
  steps?: string | DefineSteps;
  args?: string[];
  env?: object;
}

/** Runs the text of one feature, as features/a.feature, or a folder of files. */
export function run(input: string | Files, options: object = {}, extras: Extras = {}) {
  const suite = project(
    typeof input === "string" ? { "features/a.feature": input } : input,
    options,
  );
  if (extras.steps) suite.withSteps(extras.steps);
  return suite.jest(extras.args, extras.env);
}
