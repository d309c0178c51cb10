import path from "node:path";
import { featureAt } from "../../context/features";
import { fileAt, PlacedFailure, type StepPlace } from "../../context/place";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { ScenarioSkipped } from "../../errors/scenario-skipped";
import { displayPath } from "../../files/paths";
import type { Feature, Scenario, Step } from "../../gherkin/feature";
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

async function runScenario(call: StepCall, title: string, name?: string): Promise<void> {
  const { state, nested } = call;
  const { place, suite } = state;
  const here = fileAt(place, state.scenario, suite.settings.rootDir);
  const feature = featureAt(
    name === undefined ? here : path.resolve(path.dirname(here), name),
    suite,
  );
  state.host.noteSecrets(feature);
  const scenario = scenarioTitled(title, feature);
  refuseCycle(state, scenario);
  const steps = scenario.steps.filter(({ isBackground }) => !isBackground);
  if (steps.length === 0) throw new Failure(`The scenario ${quote(title)} has no steps.`);

  const placeOf = (step: Step): StepPlace => ({
    ...place,
    helpers: [...place.helpers, { feature, scenario, step }],
  });
  for (const step of steps) await at(state, placeOf(step), () => nested.match(step));
  for (const [variable, value] of call.step.table ? call.table.pairs() : [])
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
