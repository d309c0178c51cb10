// The package's entry point would load a second Gherkin parser and glob, for a tenth of a second in
// each worker.
import {
  createDefineFeature,
  type IJestLike,
} from "jest-cucumber/dist/src/feature-definition-creation";
import type { ParsedFeature } from "jest-cucumber/dist/src/models";
import type { ScenarioRun } from "../../runtime/scenario-run";

const defineFeature = createDefineFeature();

/**
 * jest-cucumber rewrites the message of whatever a step throws, so the real failure stays with the
 * run.
 */
class StepFailed extends Error {}

/**
 * Has jest-cucumber bind the scenario's steps to their functions, and returns the test that it
 * makes of them. It gets one compiled scenario at a time: it finds scenarios by title, at a cost
 * that grows with the square of their number.
 */
function bind(run: ScenarioRun): () => Promise<void> {
  const { title, steps, tags, line } = run.scenario;
  let bound = (): Promise<void> =>
    Promise.reject(new Error("jest-cucumber defined no test for the scenario."));
  const runner = {
    describe: (_title: string, body: () => void) => body(),
    test: (_title: string, test: typeof bound) => (bound = test),
  };
  const parsedSteps = steps.map((step) => ({
    keyword: step.keyword,
    stepText: step.text,
    stepArgument: null,
    lineNumber: step.line,
  }));
  const feature: ParsedFeature = {
    title,
    tags: [],
    scenarios: [{ title, tags, steps: parsedSteps, lineNumber: line, skippedViaTagFilter: false }],
    scenarioOutlines: [],
    options: { errors: false, runner: runner as unknown as IJestLike },
  };
  defineFeature(feature, (defineScenario) =>
    defineScenario(title, ({ defineStep }) =>
      steps.forEach(({ text }, index) =>
        defineStep(text, async () => {
          if (!(await run.runStep(index))) throw new StepFailed();
        }),
      ),
    ),
  );
  return bound;
}

/** Runs a scenario from its first hook to its last. What failed is in the run. */
export async function execute(run: ScenarioRun): Promise<void> {
  if (!run.match()) return;
  try {
    if (await run.runBeforeHooks()) await bind(run)();
  } catch (error) {
    if (!(error instanceof StepFailed)) throw error;
  } finally {
    await run.finish();
  }
}
