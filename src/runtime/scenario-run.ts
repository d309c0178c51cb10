import type { Exchange } from "../client/traffic";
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
import { runRequestHooks } from "./request-hooks";
import { StepRunner } from "./run-step";
import type { StepSuite } from "./suite";

export interface Problem {
  error: unknown;
  /** The step that failed, or that asked for the clean-up that failed. */
  step?: Step;
  /** What failed, if it was not the step itself. */
  stage?:
    "A BeforeAll hook" | "A Before hook" | "A clean-up" | "An After hook" | "An AfterAll hook";
  /** The stack frame where the user defined what failed. */
  definedAt?: string;
  /** The exchange that the failure is most likely about. */
  exchange?: Exchange;
  /** One line for each request before it. */
  earlier: string[];
}

/** What happened in one step, or in all hooks before or after the steps. */
export interface Outcome {
  status: "PASSED" | "FAILED" | "SKIPPED" | "UNDEFINED" | "AMBIGUOUS";
  startedAt: number;
  durationMs: number;
  problems: Problem[];
  printed: string[];
  /** Described only if a report will show them. */
  exchanges: string[];
}

const now = (): number => performance.timeOrigin + performance.now();
const skipped = (): Outcome => ({
  status: "SKIPPED",
  startedAt: now(),
  durationMs: 0,
  problems: [],
  printed: [],
  exchanges: [],
});

/**
 * One attempt at a scenario. Its methods note failures and never throw, so that clean-up always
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
  private current: { outcome: Outcome; step?: Step } = { outcome: this.before };

  constructor(
    private readonly suite: StepSuite,
    readonly scenario: Scenario,
  ) {
    this.steps = scenario.steps.map(skipped);
    this.state = new ScenarioState(suite, scenario, {
      print: (text) => this.current.outcome.printed.push(text),
      record: ({ request, response }) =>
        suite.settings.reports &&
        this.current.outcome.exchanges.push(
          describeExchange(request, response, REPORT_LIMITS, suite.secrets),
        ),
      cleanup: (work) => {
        if (typeof work !== "function")
          throw new Failure("cleanup() needs a function, as in cleanup(() => api.delete(…)).");
        this.cleanups.push({ work, step: this.current.step });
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
    this.scenario.steps.forEach((step, index) => {
      try {
        this.matches[index] = this.suite.registry.definitions.match(step.text);
      } catch (error) {
        const status =
          error instanceof UndefinedStep
            ? "UNDEFINED"
            : error instanceof AmbiguousStep
              ? "AMBIGUOUS"
              : "FAILED";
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
    await this.runCleanups();
    for (const hook of this.applicable(this.suite.registry.after).reverse())
      await this.runHook(hook, this.after, "An After hook");
    await this.runCleanups();
    this.hasEnded = true;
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
    this.current = { outcome, step: place.step };
    if (outcome.status === "SKIPPED") Object.assign(outcome, { status: "PASSED", startedAt });
    try {
      await work();
      return true;
    } catch (error) {
      const exchange =
        traffic.lines.length > sentBefore
          ? traffic.latest
          : (this.state.latest?.exchange ?? traffic.latest);
      const earlier = traffic.lines.filter((_, index) => index !== exchange?.index);
      outcome.problems.push({ error, ...place, definedAt: place.definedAt?.(), exchange, earlier });
      outcome.status = "FAILED";
      return false;
    } finally {
      outcome.durationMs += now() - startedAt;
    }
  }
}
