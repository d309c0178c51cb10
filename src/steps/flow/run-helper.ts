// Runs one scenario inside another.
import path from "node:path";
import { featureAt } from "../../context/features";
import { fileAt, PlacedFailure, type Helper, type StepPlace } from "../../context/place";
import type { ScenarioState } from "../../context/scenario-state";
import type { MatchedStep, Retry, StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { ScenarioSkipped } from "../../errors/scenario-skipped";
import { displayPath } from "../../files/paths";
import type { Feature, Scenario, Step } from "../../gherkin/feature";
import { variablesIn } from "../../templates/render";
import { nearMissAmong } from "../../text/near-miss";
import { didYouMean, listSome, quote } from "../../text/words";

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
  throw new FinalFailure(`These scenarios run each other in a circle: ${circle.join(" → ")}.`);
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

/** A helper runs without its Background. */
export const stepsOf = ({ scenario }: Helper): Step[] =>
  scenario.steps.filter(({ isBackground }) => !isBackground);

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
  return { feature, scenario: scenarioTitled(title, feature) };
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
export function variablesUsedBy(
  call: StepCall,
  helper: Helper,
  seen = new Set<Scenario>(),
): string[] {
  if (seen.has(helper.scenario)) return [];
  seen.add(helper.scenario);
  return stepsOf(helper).flatMap((step) => {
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

/** One of a helper's steps, ready to run. */
export interface ReadyStep {
  step: Step;
  match: MatchedStep;
  run(retry?: Retry): Promise<void>;
}

/** Fails before any of the helper's steps has run, if one of them has no single definition. */
export async function readySteps(
  { state, nested }: StepCall,
  helper: Helper,
): Promise<ReadyStep[]> {
  const { place } = state;
  const steps = stepsOf(helper);
  refuseCycle(state, helper.scenario);
  if (steps.length === 0)
    throw new FinalFailure(`The scenario ${quote(helper.scenario.title)} has no steps.`);
  const ready: ReadyStep[] = [];
  for (const step of steps) {
    const inside = { ...place, helpers: [...place.helpers, { ...helper, step }] };
    const run = (retry?: Retry): Promise<void> => at(state, inside, () => nested.run(step, retry));
    await at(state, inside, () => ready.push({ step, match: nested.match(step), run }));
  }
  return ready;
}

/** The step `I run the scenario`. */
export async function runScenario(call: StepCall, title: string, name?: string): Promise<void> {
  const { state } = call;
  const here = fileAt(state.place, state.scenario, state.suite.settings.rootDir);
  const helper = findHelper(state, here, title, name);
  const steps = await readySteps(call, helper);
  const given = new Map(call.step.table ? call.table.pairs() : []);
  if (given.size > 0) refuseMisspeltNames([...given.keys()], variablesUsedBy(call, helper));
  for (const [variable, value] of given)
    state.variables.set(variable, { json: value, form: "text" });
  for (const step of steps) await step.run();
}
