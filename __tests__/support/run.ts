// Runs feature files in this process, through the preset's own runner, jest-circus and real HTTP.
// A run costs some tens of milliseconds, where a child Jest costs a second or two.
//
// Step files, set-up files, apps and plain `*.test.js` files must be CommonJS. They can require any
// package of this repository. Use `project` of ./project for what needs all of Jest: workers,
// transforms, `jest.mock`, code coverage, reporters, signals, errors that outlive the run, and
// steps that block while they wait for a server of the test's.
import path from "node:path";
import type * as Dsl from "../../src";
import { loadOutside } from "../../dist/sandbox";
import { engine } from "./engine";
import { Project, steps as stepFile, temporaryFolder } from "./project";

export { doc, feature, steps } from "./project";

const { runJest, takesFlags } = loadOutside<typeof import("./in-process/jest.cjs")>(
  path.join(__dirname, "in-process/jest.cjs"),
);
const { useRealm } = engine<typeof import("../../src/util/realm")>("util/realm");

type Files = Parameters<Project["write"]>[0];
/** `expect` is the one of the run, whose matchers know its options and its snapshots. */
type DefineSteps = (dsl: typeof Dsl & { expect: jest.Expect }) => void;

let wantsChildJest = false;

/** For slow/child-jest.test.ts, which runs some of these tests again. */
export const useChildJest = () => void (wantsChildJest = true);

/** Flags that need a child Jest, such as `-w`. `npm test` runs without them, and test:slow with. */
export const inSlowSuite = (...flags: string[]) => (wantsChildJest ? flags : []);

/**
 * A `Project` whose `jest()` and `passes()` start no process, as long as they get only paths, `-t`,
 * `-u`, `--ci`, `--passWithNoTests` and `--testLocationInResults`. On another version of Jest, in
 * the matrix, they do start one, unless the steps are a function.
 */
export class InProcess extends Project {
  /** Functions of the test's that the project's code sees as globals, but not in a child Jest. */
  readonly globals: { defineSteps?: DefineSteps; [name: string]: unknown } = {};

  /** Adds a step file: either its code, or a function, which can share variables with the test. */
  withSteps(steps: string | DefineSteps) {
    if (typeof steps === "string") return this.write({ "features/steps/own.js": stepFile(steps) });
    this.globals.defineSteps = steps;
    return this.write({
      "features/steps/inline.js": `defineSteps({ ...require("behat-api-jest"), expect });`,
    });
  }

  protected override runJest(args: string[] = [], env: object = {}) {
    const needsChild =
      !takesFlags(args) || (process.env.TEST_JEST_HOME && !this.globals.defineSteps);
    if (needsChild) return super.runJest(args, env);
    const running = runJest(this.root, args, { env, globals: this.globals });
    return running.finally(() => useRealm(globalThis));
  }
}

/** Like `project` of ./project, for tests that run it more than once or read its files. */
export function project(files: Files, options: object = {}, config: object = {}) {
  const empty = new InProcess(temporaryFolder()).write({ "package.json": {} });
  return empty.link("behat-api-jest").configure(options, config).write(files);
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
