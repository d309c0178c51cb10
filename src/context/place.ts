import path from "node:path";
import { Failure, messageOf } from "../errors/failure";
import { displayPath } from "../files/paths";
import { cellsOf, type Feature, type Scenario, type Step } from "../gherkin/feature";
import type { Suite } from "../suite/suite";

/** A scenario that runs inside another: by `I run the scenario`, or as a Gherkin step. */
export interface Helper {
  feature: Feature;
  scenario: Scenario;
}

export interface HelperStep extends Helper {
  step: Step;
}

/** Where a scenario is. */
export interface StepPlace {
  /** Its own step. In a hook there is none. */
  step?: Step;
  /** The steps that are running inside that one, outermost first. */
  helpers: readonly HelperStep[];
}

/** The feature file that holds the step which is running there. */
export function fileAt({ helpers }: StepPlace, scenario: Scenario, rootDir: string): string {
  return helpers.at(-1)?.feature.file ?? path.resolve(rootDir, scenario.pickle.uri);
}

/** A running scenario. */
export interface Whereabouts {
  suite: Suite;
  scenario: Scenario;
  place: StepPlace;
}

/** The cells of the running example row. A helper that is no row itself sees its caller's. */
export function exampleAt({ scenario, place }: Whereabouts): Map<string, string> | undefined {
  const running = [scenario, ...place.helpers.map((helper) => helper.scenario)];
  const example = running.findLast((each) => each.example)?.example;
  return example && cellsOf(example);
}

/** Such as `features/a.feature:7`, for a warning. */
export function fileAndLine({ suite, scenario, place }: Whereabouts): string {
  const { line } = place.helpers.at(-1)?.step ?? place.step ?? scenario;
  return `${displayPath(fileAt(place, scenario, suite.settings.rootDir))}:${line}`;
}

/** Warns about the running step, once in a run for each `topic`. */
export function warnAt(where: Whereabouts, topic: string, message: string): void {
  const line = fileAndLine(where);
  where.suite.warnOnce(`${topic} ${line}`, `${line}: ${message}`);
}

/** A failure that belongs to another place than the one where it is caught. */
export class PlacedFailure extends Failure {
  constructor(
    readonly error: unknown,
    readonly place: StepPlace,
  ) {
    super(messageOf(error));
  }
}
