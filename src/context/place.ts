import { Failure, messageOf } from "../errors/failure";
import type { Feature, Scenario, Step } from "../gherkin/feature";

/** A step of a scenario that `I run the scenario` runs. */
export interface HelperStep {
  feature: Feature;
  scenario: Scenario;
  step: Step;
}

/** Where a scenario is. */
export interface Place {
  /** Its own step. In a hook there is none. */
  step?: Step;
  /** The steps that are running inside that one, outermost first. */
  helpers: readonly HelperStep[];
}

/** A failure that belongs to another place than the one where it is caught. */
export class PlacedFailure extends Failure {
  constructor(
    readonly error: unknown,
    readonly place: Place,
  ) {
    super(messageOf(error));
  }
}
