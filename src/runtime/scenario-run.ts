import type { Exchange } from "../client/traffic";
import { checkpointLooks } from "../context/latest";
import { PlacedFailure, type StepPlace } from "../context/place";
import { ScenarioState } from "../context/scenario-state";
import type { ScenarioContext } from "../context/types";
import { AmbiguousStep, type Match } from "../dsl/definitions";
import type { Hook, StepHook } from "../dsl/registry";
import { Failure } from "../errors/failure";
import { ScenarioSkipped } from "../errors/scenario-skipped";
import { UndefinedStep } from "../errors/undefined-step";
import type { Feature, Scenario, Step } from "../gherkin/feature";
import type { HttpRequest } from "../http/messages";
import { joined, ServiceSessions } from "../suite/open-services";
import { toSandbox } from "../util/realm";
import { trafficToShow } from "./blame";
import { withinStepTimeout } from "./deadline";
import { begin, now, skipped, type Outcome, type Problem } from "./outcome";
import { runRequestHooks } from "./request-hooks";
import { StepRunner } from "./run-step";
import { ScenarioResult } from "./scenario-result";
import { noteFeatureSecrets } from "./step-secrets";
import type { StepSuite } from "./suite";
import { noteUserSecrets } from "./user-secrets";

const NO_STEPS = "This scenario has no steps, so it checks nothing. Write them, or tag it @skip.";

/** The test file that has learnt a feature's secrets. A shared sandbox then forgets them. */
const searchedFor = new WeakMap<Feature, string>();

function statusOf(matchError: unknown): Outcome["status"] {
  if (matchError instanceof UndefinedStep) return "UNDEFINED";
  return matchError instanceof AmbiguousStep ? "AMBIGUOUS" : "FAILED";
}

const isAboutServerError = ({ exchange }: Problem): boolean =>
  (exchange?.response?.status ?? 0) >= 500;

/** What an attempt is at. */
interface Task extends Partial<StepPlace> {
  stage?: Problem["stage"];
  definedAt?: () => string | undefined;
}

/**
 * One attempt at a scenario. Its methods note failures and never throw, so that clean-up always
 * follows.
 */
export class ScenarioRun extends ScenarioResult {
  private readonly state: ScenarioState;
  private readonly runner: StepRunner;
  /** A step that timed out may still be running, and must not disturb the next scenario. */
  private hasEnded = false;
  private readonly cleanups: { work: () => unknown; task: Task }[] = [];
  private readonly sessions: ServiceSessions;
  private readonly matches: Match[] = [];
  /** Where what happens now is noted. */
  private outcome = this.before;

  constructor(
    private readonly suite: StepSuite,
    scenario: Scenario,
  ) {
    super(scenario);
    noteUserSecrets(suite);
    this.state = new ScenarioState(suite, scenario, {
      print: (text) => this.outcome.printed.push(text),
      record: (exchange) => this.record(exchange),
      attach: (attachment) => (this.outcome.attachments ??= []).push(attachment),
      matchSnapshot: (value) => suite.matchSnapshot(value),
      storedSnapshot: () => suite.storedSnapshot(),
      markSnapshots: () => suite.markSnapshots(),
      noteSecrets: (feature) => {
        if (searchedFor.get(feature) !== scenario.pickle.uri) noteFeatureSecrets(feature, suite);
        searchedFor.set(feature, scenario.pickle.uri);
      },
      cleanup: (work) => {
        if (typeof work !== "function")
          throw new Failure("cleanup() needs a function, as in cleanup(() => api.delete(…)).");
        this.cleanups.push({ work, task: { ...this.state.place, stage: "A clean-up" } });
      },
      atEnd: (work) => this.cleanups.push({ work, task: this.state.place }),
      hasFailed: () => this.hasFailed,
      matchers: suite.registry.matchers,
      runHooks: (request) => this.runRequestHooks(request),
    });
    this.sessions = new ServiceSessions(suite.services);
    this.runner = new StepRunner(suite, this.state);
  }

  private record({ request, response }: Exchange): void {
    if (this.suite.settings.reportsScenarios)
      (this.outcome.traffic ??= []).push({ request, response });
  }

  private runRequestHooks(request: HttpRequest): HttpRequest | Promise<HttpRequest> {
    if (this.hasEnded) throw new Failure("The scenario has ended, so it sends no more requests.");
    const hooks = this.applicable(this.suite.registry.beforeRequest);
    return hooks.length > 0 ? runRequestHooks(hooks, this.state, request) : request;
  }

  /** Matches every step before anything is sent. False if any has no single definition. */
  match(): boolean {
    const isEmpty = this.scenario.steps.every(({ isBackground }) => isBackground);
    if (isEmpty && this.suite.dialect.failsEmptyScenario)
      this.fail(this.before, { error: new Failure(NO_STEPS), earlier: [] });
    this.scenario.steps.forEach((step, index) => {
      try {
        this.matches[index] = this.suite.registry.definitions.match(step.text);
      } catch (error) {
        const status = statusOf(error);
        this.steps[index] = { ...skipped(), status, problems: [{ error, step, earlier: [] }] };
      }
    });
    return !this.hasFailed;
  }

  async runBeforeHooks(): Promise<boolean> {
    if (!(await this.beginServices())) return false;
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
    const forgetLooks = this.state.latest && checkpointLooks(this.state.latest);
    const passed = await this.attempt(outcome, { step, stage, definedAt }, () =>
      this.runner.runHook((context) => run(context, about)),
    );
    forgetLooks?.();
    return passed;
  }

  /** Clean-ups and then After hooks, each latest first. One that fails does not stop the rest. */
  async finish(): Promise<void> {
    if (!this.wasCutShort) this.refuseLooseEnds();
    this.state.startCleaningUp();
    await this.runCleanups();
    // They run latest first, so a body that one prepares easily comes after its request.
    if (!this.wasCutShort) this.refuseLooseEnds();
    for (const hook of this.applicable(this.suite.registry.after).reverse())
      await this.runHook(hook, this.after, "An After hook");
    await this.runCleanups();
    // Jest would not see a check that fails after its test has ended.
    if (!this.wasCutShort) await this.state.traffic.settle();
    this.hasEnded = true;
    await this.endServices();
  }

  private async beginServices(): Promise<boolean> {
    const here = (): ((failure: Failure) => Failure) => {
      const { place } = this.state;
      return (failure) => new PlacedFailure(failure, place);
    };
    try {
      await this.sessions.begin({
        tags: this.scenario.tags,
        here,
        remember: (name, json) => this.state.variables.set(name, { json, form: "node" }),
      });
      return true;
    } catch (error) {
      this.fail(this.before, { error, earlier: [] });
      return false;
    }
  }

  private async endServices(): Promise<void> {
    const { after, wasCutShort } = this;
    const sawServerError = this.problems.some(isAboutServerError);
    const endings = await this.sessions.end({ wasCutShort, sawServerError });
    const attachments = this.suite.settings.reportsScenarios
      ? endings.flatMap((ending) => ending.attachments?.() ?? [])
      : [];
    if (attachments.length > 0) {
      begin(after);
      (after.attachments ??= []).push(...attachments);
    }
    for (const failure of endings.flatMap(({ failures = [] }) => failures))
      this.failAtEnd(failure, { isCause: true });
    const [first] = this.problems;
    if (first) first.details = joined(endings, "details");
    this.log = joined(endings, "log");
  }

  private failAtEnd(error: unknown, { isCause = false } = {}): void {
    // One exchange is enough for the message.
    const traffic = this.hasFailed ? { earlier: [] } : trafficToShow(this.state);
    this.fail(this.after, { error, isCause, ...traffic });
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
      const { work, task } = cleanup;
      await this.attempt(this.after, task, () =>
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
    begin(outcome);
    try {
      await work();
      return true;
    } catch (error) {
      const problem = { error, step, helpers, stage, ...trafficToShow(this.state, sentBefore) };
      if (error instanceof ScenarioSkipped && outcome !== this.after)
        this.skip(outcome, error.reason);
      else this.fail(outcome, { ...problem, definedAt: definedAt?.() });
      return false;
    } finally {
      outcome.durationMs += now() - startedAt;
    }
  }
}
