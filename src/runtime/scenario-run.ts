import type { Exchange } from "../client/traffic";
import { PlacedFailure } from "../context/place";
import { ScenarioState } from "../context/scenario-state";
import type { ScenarioContext } from "../context/types";
import { AmbiguousStep, type Match } from "../dsl/definitions";
import type { Hook } from "../dsl/registry";
import { Failure } from "../errors/failure";
import { UndefinedStep } from "../errors/undefined-step";
import type { Scenario, Step } from "../gherkin/feature";
import type { HttpRequest } from "../http/messages";
import { describeExchange, REPORT_LIMITS } from "../output/exchange";
import { withinStepTimeout } from "./deadline";
import { now, skipped, type Outcome, type Problem } from "./outcome";
import { runRequestHooks } from "./request-hooks";
import { StepRunner } from "./run-step";
import type { StepSuite } from "./suite";
import { noteUserSecrets } from "./user-secrets";

export type { Outcome, Problem };

function statusOf(matchError: unknown): Outcome["status"] {
  if (matchError instanceof UndefinedStep) return "UNDEFINED";
  return matchError instanceof AmbiguousStep ? "AMBIGUOUS" : "FAILED";
}

/** One attempt at a scenario. Its methods note failures and never throw, so that clean-up always
 * follows.
 */
export class ScenarioRun {
  readonly before = skipped();
  readonly steps: Outcome[];
  readonly after = skipped();
  private readonly state: ScenarioState;
  private readonly runner: StepRunner;
  /** A step that timed out may still be running, and must not disturb the next scenario. */
  private hasEnded = false;
  private readonly cleanups: { work: () => unknown; step?: Step }[] = [];
  private readonly matches: Match[] = [];
  /** Where what happens now is noted. */
  private outcome = this.before;

  constructor(
    private readonly suite: StepSuite,
    readonly scenario: Scenario,
  ) {
    noteUserSecrets(suite);
    this.steps = scenario.steps.map(skipped);
    this.state = new ScenarioState(suite, scenario, {
      print: (text) => this.outcome.printed.push(text),
      record: ({ request, response }) =>
        suite.settings.reports &&
        this.outcome.exchanges.push(
          describeExchange(request, response, REPORT_LIMITS, suite.secrets),
        ),
      cleanup: (work) => {
        if (typeof work !== "function")
          throw new Failure("cleanup() needs a function, as in cleanup(() => api.delete(…)).");
        this.cleanups.push({ work, step: this.state.place.step });
      },
      hasFailed: () => this.problems.length > 0,
      matchers: suite.registry.matchers,
      amend: (request) => this.amend(request),
    });
    this.runner = new StepRunner(suite, this.state);
  }

  private async amend(request: HttpRequest): Promise<HttpRequest> {
    if (this.hasEnded) throw new Failure("The scenario has ended, so it sends no more requests.");
    return runRequestHooks(this.applicable(this.suite.registry.beforeRequest), this.state, request);
  }

  get outcomes(): Outcome[] {
    return [this.before, ...this.steps, this.after];
  }

  get problems(): Problem[] {
    return this.outcomes.flatMap(({ problems }) => problems);
  }

  /** Matches every step before anything is sent. False if any has no single definition. */
  match(): boolean {
    if (
      this.suite.dialect.failsEmptyScenario &&
      this.scenario.steps.every(({ isBackground }) => isBackground)
    ) {
      const error = new Failure(
        "This scenario has no steps, so it checks nothing. Write them, or tag it @skip.",
      );
      Object.assign(this.before, { status: "FAILED", problems: [{ error, earlier: [] }] });
    }
    this.scenario.steps.forEach((step, index) => {
      try {
        this.matches[index] = this.suite.registry.definitions.match(step.text);
      } catch (error) {
        const status = statusOf(error);
        this.steps[index] = { ...skipped(), status, problems: [{ error, step, earlier: [] }] };
      }
    });
    return this.problems.length === 0;
  }

  async runBeforeHooks(): Promise<boolean> {
    for (const hook of this.applicable(this.suite.registry.before))
      if (!(await this.runHook(hook, this.before, "A Before hook"))) return false;
    return true;
  }

  runStep(index: number): Promise<boolean> {
    const [step, match] = [this.scenario.steps[index] as Step, this.matches[index] as Match];
    return this.attempt(
      this.steps[index] as Outcome,
      { step, definedAt: match.definition.definedAt },
      () => this.runner.prepare(match, step)(),
    );
  }

  /** Clean-ups and then After hooks, each latest first. One that fails does not stop the rest. */
  async finish(): Promise<void> {
    if (this.problems.length === 0) this.refuseLooseEnds();
    this.state.startCleaningUp();
    await this.runCleanups();
    for (const hook of this.applicable(this.suite.registry.after).reverse())
      await this.runHook(hook, this.after, "An After hook");
    await this.runCleanups();
    this.hasEnded = true;
  }

  private refuseLooseEnds(): void {
    try {
      this.state.refuseLooseEnds();
    } catch (error) {
      this.fail(this.after, { error }, this.state.traffic.lines.length);
    }
  }

  private applicable<Context>(hooks: Hook<Context>[]): Hook<Context>[] {
    return hooks.filter(({ appliesTo }) => appliesTo(this.scenario.tags));
  }

  private runHook(
    { run, definedAt }: Hook<ScenarioContext>,
    outcome: Outcome,
    stage: Problem["stage"],
  ): Promise<boolean> {
    return this.attempt(outcome, { stage, definedAt }, () =>
      this.runner.runUserCode({ text: "" }, "The hook", run),
    );
  }

  private async runCleanups(): Promise<void> {
    for (let cleanup = this.cleanups.pop(); cleanup; cleanup = this.cleanups.pop()) {
      const { work, step } = cleanup;
      await this.attempt(this.after, { step, stage: "A clean-up" }, () =>
        withinStepTimeout(this.suite.settings.stepTimeout, "The clean-up", work),
      );
    }
  }

  private async attempt(
    outcome: Outcome,
    place: Pick<Problem, "step" | "stage"> & { definedAt?: () => string | undefined },
    work: () => Promise<void>,
  ): Promise<boolean> {
    const { traffic } = this.state;
    const [startedAt, sentBefore] = [now(), traffic.lines.length];
    this.outcome = outcome;
    this.state.place = { step: place.step, helpers: [] };
    if (outcome.status === "SKIPPED") Object.assign(outcome, { status: "PASSED", startedAt });
    try {
      await work();
      return true;
    } catch (error) {
      this.fail(outcome, { error, ...place, definedAt: place.definedAt?.() }, sentBefore);
      return false;
    } finally {
      outcome.durationMs += now() - startedAt;
    }
  }

  /** The step's own request if it sent one, or else the response that it was checking. */
  private exchangeToBlame(sentBefore: number): Exchange | undefined {
    const { traffic, latest } = this.state;
    if (traffic.lines.length > sentBefore) return traffic.latest;
    return latest?.exchange ?? traffic.latest;
  }

  private fail(outcome: Outcome, found: Omit<Problem, "earlier">, sentBefore: number): void {
    const exchange = this.exchangeToBlame(sentBefore);
    const earlier = this.state.traffic.lines.filter((_, index) => index !== exchange?.index);
    let problem: Problem = { ...found, exchange, earlier };
    let blamed = outcome;
    if (found.error instanceof PlacedFailure) {
      const { error, place } = found.error;
      problem = { ...problem, error, step: place.step, helpers: place.helpers };
      if (place.step !== found.step)
        blamed = this.steps[this.scenario.steps.indexOf(place.step as Step)] ?? this.before;
    }
    // The step that found an earlier one's fault has not run.
    if (blamed !== outcome && this.steps.includes(outcome)) outcome.status = "SKIPPED";
    blamed.problems.push(problem);
    blamed.status = "FAILED";
  }
}
