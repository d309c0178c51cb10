import type { Exchange } from "../client/traffic";
import { PlacedFailure, type Place } from "../context/place";
import { ScenarioState } from "../context/scenario-state";
import type { ScenarioContext } from "../context/types";
import { AmbiguousStep, type Match } from "../dsl/definitions";
import type { Hook, StepHook } from "../dsl/registry";
import { Failure } from "../errors/failure";
import { ScenarioSkipped } from "../errors/scenario-skipped";
import { UndefinedStep } from "../errors/undefined-step";
import type { Feature, Scenario, Step } from "../gherkin/feature";
import type { HttpRequest } from "../http/messages";
import { describeExchange, REPORT_LIMITS } from "../output/exchange";
import type { MockSession } from "../services/mocks/session";
import { memoize } from "../util/memoize";
import { toSandbox } from "../util/realm";
import { withinStepTimeout } from "./deadline";
import { now, skipped, type Outcome, type Problem } from "./outcome";
import { runRequestHooks } from "./request-hooks";
import { StepRunner } from "./run-step";
import { beginMocks, mockAttachments, mockFaults } from "./scenario-mocks";
import { noteFeatureSecrets } from "./step-secrets";
import type { StepSuite } from "./suite";
import { noteUserSecrets } from "./user-secrets";

export type { Outcome, Problem };

/** The feature files whose secrets their suite has learnt. */
const searched = new WeakMap<Feature, void>();

function statusOf(matchError: unknown): Outcome["status"] {
  if (matchError instanceof UndefinedStep) return "UNDEFINED";
  return matchError instanceof AmbiguousStep ? "AMBIGUOUS" : "FAILED";
}

/** What an attempt is at. */
interface Task extends Partial<Place> {
  stage?: Problem["stage"];
  definedAt?: () => string | undefined;
}

/**
 * One attempt at a scenario. Its methods note failures and never throw, so that clean-up always
 * follows.
 */
export class ScenarioRun {
  readonly before = skipped();
  readonly steps: Outcome[];
  readonly after = skipped();
  /** Set if `skip()` has ended the scenario. A failure counts for more. */
  skipReason?: string;
  private readonly state: ScenarioState;
  private readonly runner: StepRunner;
  /** A step that timed out may still be running, and must not disturb the next scenario. */
  private hasEnded = false;
  private readonly cleanups: { work: () => unknown; place: Place }[] = [];
  private mocks?: MockSession<Place>;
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
      record: (exchange) => this.record(exchange),
      attach: (attachment) => (this.outcome.attachments ??= []).push(attachment),
      matchSnapshot: (value) => suite.matchSnapshot(value),
      noteSecrets: (feature) =>
        memoize(searched, feature, () => noteFeatureSecrets(feature, suite)),
      cleanup: (work) => {
        if (typeof work !== "function")
          throw new Failure("cleanup() needs a function, as in cleanup(() => api.delete(…)).");
        this.cleanups.push({ work, place: this.state.place });
      },
      hasFailed: () => this.problems.length > 0,
      matchers: suite.registry.matchers,
      amend: (request) => this.amend(request),
    });
    this.runner = new StepRunner(suite, this.state);
  }

  private record({ request, response }: Exchange): void {
    const { settings, secrets } = this.suite;
    if (!settings.reports) return;
    this.outcome.exchanges.push(describeExchange(request, response, REPORT_LIMITS, secrets));
    (this.outcome.traffic ??= []).push({ request, response });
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
    this.mocks = beginMocks(this.state);
    for (const hook of this.applicable(this.suite.registry.before))
      if (!(await this.runHook(hook, this.before, "A Before hook"))) return false;
    return true;
  }

  /** False if the scenario ends here. */
  async runStep(index: number): Promise<boolean> {
    const { beforeStep, afterStep } = this.suite.registry;
    const step = this.scenario.steps[index] as Step;
    const match = this.matches[index] as Match;
    const outcome = this.steps[index] as Outcome;
    let goesOn = true;
    for (const hook of this.applicable(beforeStep))
      goesOn &&= await this.runStepHook(hook, step, outcome, "A BeforeStep hook");
    const task = { step, definedAt: match.definition.definedAt };
    goesOn &&= await this.attempt(outcome, task, () => this.runner.run(match, step));
    for (const hook of this.applicable(afterStep).reverse())
      goesOn = (await this.runStepHook(hook, step, outcome, "An AfterStep hook")) && goesOn;
    return goesOn;
  }

  private async runStepHook(
    { run, definedAt }: StepHook,
    step: Step,
    outcome: Outcome,
    stage: Problem["stage"],
  ): Promise<boolean> {
    const { text, line, keyword } = step;
    const about = toSandbox({
      keyword: keyword.trim(),
      text,
      line,
      failed: outcome.status === "FAILED",
    });
    // A hook that logs every response has checked none.
    const unread = this.state.latest?.isRead === false ? this.state.latest : undefined;
    const passed = await this.attempt(outcome, { step, stage, definedAt }, () =>
      this.runner.runHook((context) => run(context, about)),
    );
    if (unread) unread.isRead = false;
    return passed;
  }

  /** Clean-ups and then After hooks, each latest first. One that fails does not stop the rest. */
  async finish(): Promise<void> {
    if (this.problems.length === 0 && this.skipReason === undefined) this.refuseLooseEnds();
    this.state.startCleaningUp();
    await this.runCleanups();
    for (const hook of this.applicable(this.suite.registry.after).reverse())
      await this.runHook(hook, this.after, "An After hook");
    await this.runCleanups();
    this.hasEnded = true;
    if (this.mocks) this.endMocks(this.mocks);
  }

  private endMocks(session: MockSession<Place>): void {
    const { suite, after } = this;
    suite.mocks?.end();
    if (suite.settings.reports && session.calls.length > 0) {
      if (after.status === "SKIPPED") Object.assign(after, { status: "PASSED", startedAt: now() });
      (after.attachments ??= []).push(...mockAttachments(session, suite));
    }
    const wasCutShort = this.problems.length > 0 || this.skipReason !== undefined;
    for (const { message, place } of mockFaults(session, wasCutShort)) {
      const error = new Failure(message);
      this.failAtEnd(place ? new PlacedFailure(error, place) : error);
    }
    const [first] = this.problems;
    if (first && session.wasUsed) first.mockCalls = session.describeCalls();
  }

  private failAtEnd(error: unknown): void {
    // One exchange is enough for the message.
    const isFirst = this.problems.length === 0;
    const problem = this.fail(this.after, { error }, this.state.traffic.lines.length);
    if (!isFirst) problem.exchange = undefined;
  }

  private refuseLooseEnds(): void {
    try {
      this.state.refuseLooseEnds();
    } catch (error) {
      this.failAtEnd(error);
    }
  }

  private applicable<Kind extends Pick<StepHook, "appliesTo">>(hooks: Kind[]): Kind[] {
    return hooks.filter(({ appliesTo }) => appliesTo(this.scenario.tags));
  }

  private runHook(
    { run, definedAt }: Hook<ScenarioContext>,
    outcome: Outcome,
    stage: Problem["stage"],
  ): Promise<boolean> {
    return this.attempt(outcome, { stage, definedAt }, () => this.runner.runHook(run));
  }

  private async runCleanups(): Promise<void> {
    for (let cleanup = this.cleanups.pop(); cleanup; cleanup = this.cleanups.pop()) {
      const { work, place } = cleanup;
      await this.attempt(this.after, { ...place, stage: "A clean-up" }, () =>
        withinStepTimeout(this.suite.settings.stepTimeout, "The clean-up", work),
      );
    }
  }

  private async attempt(
    outcome: Outcome,
    task: Task,
    work: () => Promise<unknown>,
  ): Promise<boolean> {
    const { step, helpers = [], stage, definedAt } = task;
    const startedAt = now();
    const sentBefore = this.state.traffic.lines.length;
    this.outcome = outcome;
    this.state.place = { step, helpers };
    if (outcome.status === "SKIPPED" && outcome.durationMs === 0)
      Object.assign(outcome, { status: "PASSED", startedAt });
    try {
      await work();
      return true;
    } catch (error) {
      if (error instanceof ScenarioSkipped && outcome !== this.after) this.skip(outcome, error);
      else
        this.fail(outcome, { error, step, helpers, stage, definedAt: definedAt?.() }, sentBefore);
      return false;
    } finally {
      outcome.durationMs += now() - startedAt;
    }
  }

  private skip(outcome: Outcome, { reason }: ScenarioSkipped): void {
    this.skipReason = reason;
    if (outcome.status === "PASSED") outcome.status = "SKIPPED";
  }

  /** The step's own request if it sent one, or else the response that it was checking. */
  private exchangeToBlame(sentBefore: number): Exchange | undefined {
    const { traffic, latest } = this.state;
    if (traffic.lines.length > sentBefore) return traffic.latest;
    return latest?.exchange ?? traffic.latest;
  }

  private fail(outcome: Outcome, found: Omit<Problem, "earlier">, sentBefore: number): Problem {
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
    return problem;
  }
}
