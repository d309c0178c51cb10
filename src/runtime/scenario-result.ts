import { PlacedFailure } from "../context/place";
import type { Scenario } from "../gherkin/feature";
import { skipped, type Outcome, type Problem } from "./outcome";

/** What has happened so far in one attempt at a scenario. */
export class ScenarioResult {
  readonly before = skipped();
  readonly steps: Outcome[];
  readonly after = skipped();
  /** Set if `skip()` has ended the scenario. A failure counts for more. */
  skipReason?: string;
  /** What the services logged, if that may explain a failure. */
  log?: string;

  constructor(readonly scenario: Scenario) {
    this.steps = scenario.steps.map(skipped);
  }

  get outcomes(): Outcome[] {
    return [this.before, ...this.steps, this.after];
  }

  get problems(): Problem[] {
    return this.outcomes.flatMap(({ problems }) => problems);
  }

  get hasFailed(): boolean {
    return this.outcomes.some(({ problems }) => problems.length > 0);
  }

  protected get wasCutShort(): boolean {
    return this.hasFailed || this.skipReason !== undefined;
  }

  protected skip(outcome: Outcome, reason: string): void {
    this.skipReason = reason;
    if (outcome.status === "PASSED") outcome.status = "SKIPPED";
  }

  /**
   * Notes a problem that was found in `outcome`, with the step that it belongs to. A cause goes
   * before that step's other problems.
   */
  protected fail(outcome: Outcome, found: Problem): void {
    const problem = placed(found);
    const blamed = problem.step === found.step ? outcome : this.outcomeOf(problem);
    // The step that found an earlier one's fault has not run.
    if (blamed !== outcome && this.steps.includes(outcome)) outcome.status = "SKIPPED";
    const effect = blamed.problems.findIndex(({ isCause }) => !isCause);
    const goesFirst = problem.isCause && problem.step && effect >= 0;
    blamed.problems.splice(goesFirst ? effect : blamed.problems.length, 0, problem);
    blamed.status = "FAILED";
  }

  private outcomeOf({ step }: Problem): Outcome {
    return this.steps.find((_, index) => this.scenario.steps[index] === step) ?? this.before;
  }
}

function placed(problem: Problem): Problem {
  if (!(problem.error instanceof PlacedFailure)) return problem;
  const { error, place } = problem.error;
  return { ...problem, error, step: place.step, helpers: place.helpers };
}
