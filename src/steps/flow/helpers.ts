import path from "node:path";
import { featureAt } from "../../context/features";
import { fileAt, PlacedFailure, type HelperStep, type StepPlace } from "../../context/place";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { ScenarioSkipped } from "../../errors/scenario-skipped";
import { displayPath } from "../../files/paths";
import type { Feature, Scenario, Step } from "../../gherkin/feature";
import { variablesIn } from "../../templates/render";
import { nearMissAmong } from "../../text/near-miss";
import { didYouMean, listSome, quote } from "../../text/words";
import { stepsFor, withRows } from "../define";

const { Given } = stepsFor("flow");

function scenarioTitled(title: string, { scenarios, file }: Feature): Scenario {
  const [scenario, ...others] = scenarios.filter((candidate) => candidate.title === title);
  if (!scenario) {
    const nearest = didYouMean(
      title,
      scenarios.map((candidate) => candidate.title),
    );
    throw new Failure(`${displayPath(file)} has no scenario ${quote(title)}.${nearest}`);
  }
  if (others.length === 0) return scenario;
  const lines = listSome([scenario, ...others].map(({ line }) => String(line)));
  throw new Failure(
    `${displayPath(file)} has several scenarios or example rows ${quote(title)}, on the lines ${lines}. Give each a title of its own.`,
  );
}

function refuseCycle({ scenario: own, place }: ScenarioState, next: Scenario): void {
  const running = [own, ...place.helpers.map(({ scenario }) => scenario)];
  const start = running.findIndex(
    ({ pickle, line }) => pickle.uri === next.pickle.uri && line === next.line,
  );
  if (start < 0) return;
  const circle = [...running.slice(start), next].map(({ title }) => quote(title));
  throw new Failure(`These scenarios run each other in a circle: ${circle.join(" → ")}.`);
}

/** Does `work` with the scenario at that place, which a failure then names. */
async function at(state: ScenarioState, place: StepPlace, work: () => unknown): Promise<void> {
  const outer = state.place;
  state.place = place;
  try {
    await work();
  } catch (error) {
    throw error instanceof PlacedFailure || error instanceof ScenarioSkipped
      ? error
      : new PlacedFailure(error, place);
  } finally {
    state.place = outer;
  }
}

type Helper = Omit<HelperStep, "step"> & { steps: Step[] };

/** `name` is a file relative to `here`, the file that holds the step. */
function findHelper(
  { suite, host }: ScenarioState,
  here: string,
  title: string,
  name?: string,
): Helper {
  const feature = featureAt(
    name === undefined ? here : path.resolve(path.dirname(here), name),
    suite,
  );
  host.noteSecrets(feature);
  const scenario = scenarioTitled(title, feature);
  return { feature, scenario, steps: scenario.steps.filter(({ isBackground }) => !isBackground) };
}

/** The helper that a step runs, as far as that can be told before it does. */
function helperRunBy({ state, nested }: StepCall, step: Step, here: string): Helper | undefined {
  try {
    const match = nested.match(step);
    const { definition, args } = match.inner ?? match;
    if (definition.run !== runScenario) return undefined;
    return findHelper(state, here, ...(args as [string, string?]));
  } catch (error) {
    // Its title may be a template. Any real fault is reported when the step runs.
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** The variables that a helper names, with those of the helpers that it runs. */
function variablesUsedBy(call: StepCall, helper: Helper, seen = new Set<Scenario>()): string[] {
  if (seen.has(helper.scenario)) return [];
  seen.add(helper.scenario);
  return helper.steps.flatMap((step) => {
    const texts = [step.text, step.docString ?? "", ...(step.table?.flat() ?? [])];
    const inner = helperRunBy(call, step, helper.feature.file);
    return [...texts.flatMap(variablesIn), ...(inner ? variablesUsedBy(call, inner, seen) : [])];
  });
}

/** A misspelt name would leave the helper with the value of an earlier call, or its default. */
function refuseMisspeltNames(given: string[], used: string[]): void {
  const lacking = used.filter((name) => !given.includes(name));
  for (const name of given.filter((candidate) => !used.includes(candidate))) {
    const meant = nearMissAmong(name, lacking, 4);
    if (meant !== undefined)
      throw new FinalFailure(
        `The table sets ${quote(name)}, which the scenario does not use. Did you mean ${quote(meant)}?`,
      );
  }
}

async function runScenario(call: StepCall, title: string, name?: string): Promise<void> {
  const { state, nested } = call;
  const { place, suite } = state;
  const here = fileAt(place, state.scenario, suite.settings.rootDir);
  const helper = findHelper(state, here, title, name);
  const { feature, scenario, steps } = helper;
  refuseCycle(state, scenario);
  if (steps.length === 0) throw new Failure(`The scenario ${quote(title)} has no steps.`);

  const placeOf = (step: Step): StepPlace => ({
    ...place,
    helpers: [...place.helpers, { feature, scenario, step }],
  });
  for (const step of steps) await at(state, placeOf(step), () => nested.match(step));
  const given = new Map(call.step.table ? call.table.pairs() : []);
  if (given.size > 0) refuseMisspeltNames([...given.keys()], variablesUsedBy(call, helper));
  for (const [variable, value] of given)
    state.variables.set(variable, { json: value, form: "text" });
  for (const step of steps) await at(state, placeOf(step), () => nested.run(step));
}

Given(
  "I run the scenario :title(:)",
  {
    origin: "behat-api-jest",
    table: "pairs",
    description:
      "Runs that scenario's steps, without its Background, in this one. A table of names and values sets variables first.",
    recommended: true,
    keywords: ["helper", "reuse", "call", "include", "setup", "fixture"],
    example: withRows('I run the scenario "Create a book"', ["title", "Flatland"]),
  },
  runScenario,
);

Given(
  "I run the scenario :title from :file(:)",
  {
    origin: "behat-api-jest",
    table: "pairs",
    description: "The same, with a scenario of another feature file, relative to this one.",
    keywords: ["helper", "reuse", "call", "include", "setup", "fixture"],
    example: 'I run the scenario "Create a book" from "helpers/books.feature"',
  },
  runScenario,
);
