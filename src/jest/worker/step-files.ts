import { featureAt } from "../../context/features";
import { isDefined } from "../../dsl/is-defined";
import { explainLoadFailure } from "../../errors/load-failure";
import { runnerMissing } from "../../errors/runner-missing";
import { displayPath } from "../../files/paths";
import type { Feature } from "../../gherkin/feature";
import { refuseMistakes } from "../../gherkin/mistakes";
import { lazy } from "../../util/memoize";
import { HELPERS_ARE_TESTS, isHelper } from "../selection";
import { failureToRead } from "./explainer";
import { suiteOf, type JestSuite } from "./suites";

const gherkinSteps = lazy(
  () =>
    require("../../steps/flow/gherkin-steps") as typeof import("../../steps/flow/gherkin-steps"),
);

function stepFilesOf({ workerConfig }: JestSuite): string[] {
  if (!workerConfig) throw runnerMissing("Feature files need");
  return workerConfig.stepFiles;
}

const explain = (error: unknown, file: string): unknown =>
  explainLoadFailure(error, `The step file ${displayPath(file)}`);

/** A feature file that is broken fails every test file, as a step file in code does. */
function defineGherkinSteps(suite: JestSuite, files: string[]): void {
  const { definitions } = suite.registry;
  const forEachFeature = (work: (feature: Feature) => void): void => {
    for (const file of files) {
      try {
        work(featureAt(file, suite));
      } catch (error) {
        // In a Behat suite with a `@helper` tag of its own, these are ordinary test files.
        if (!suite.folder?.isClaimed(HELPERS_ARE_TESTS)) throw failureToRead(error, file, suite);
      }
    }
  };
  forEachFeature((feature) => {
    for (const scenario of feature.scenarios.filter(isHelper))
      definitions.add(gherkinSteps().gherkinStep({ feature, scenario }));
  });
  forEachFeature((feature) => refuseMistakes(feature, (text) => isDefined(definitions, text)));
}

function finishLoading(suite: JestSuite): void {
  suite.registry.verify();
  defineGherkinSteps(suite, suite.workerConfig?.stepFeatures ?? []);
}

/** `load` gives a module's exports. */
export function requireStepFiles(
  sandbox: typeof globalThis,
  load: (file: string) => unknown,
): void {
  const suite = suiteOf(sandbox);
  for (const file of stepFilesOf(suite)) {
    try {
      suite.registry.adopt(load(file));
    } catch (error) {
      throw explain(error, file);
    }
  }
  finishLoading(suite);
}

/** The same, with a loader that may have to wait, as one of real ES modules does. */
export async function importStepFiles(
  sandbox: typeof globalThis,
  load: (file: string) => unknown,
): Promise<void> {
  const suite = suiteOf(sandbox);
  for (const file of stepFilesOf(suite)) {
    try {
      suite.registry.adopt(await load(file));
    } catch (error) {
      throw explain(error, file);
    }
  }
  finishLoading(suite);
}
