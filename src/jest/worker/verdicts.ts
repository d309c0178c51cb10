import type { Circus } from "@jest/types";
import type { Feature, Scenario } from "../../gherkin/feature";
import type { Attempt } from "../../report/attempt";
import { ScenarioRun } from "../../runtime/scenario-run";
import { lazy, memoize } from "../../util/memoize";
import { isSkipped } from "../selection";
import { messageNotes } from "../worker-config";
import { pendingRejections, testsIn } from "./circus-state";
import { noteUncaught, type Explainer } from "./explainer";
import type { JestSuite } from "./suites";

const describing = lazy(
  () => require("../../report/attempt") as typeof import("../../report/attempt"),
);
const reports = lazy(
  () => require("../../report/feature-messages") as typeof import("../../report/feature-messages"),
);

/** The latest run of a scenario, and the failure that its test threw. */
interface Ending {
  run: ScenarioRun;
  failure?: Error;
}

/**
 * Follows Jest's tests of one feature file. A test can fail for more than its scenario does, and
 * can be tried again, so it is Jest's verdict that the reports give.
 */
export class Verdicts {
  private readonly scenarios = new Map<unknown, Scenario>();
  private readonly tests = new Map<Scenario, Circus.TestEntry>();
  private readonly skipped = new Set<Scenario>();
  /** Both are kept only for reports. */
  private readonly attempts = new Map<Scenario, Attempt[]>();
  private readonly thrown = new Map<Scenario, Error | undefined>();

  constructor(
    private readonly feature: Feature,
    private readonly suite: JestSuite,
    private readonly explainer: Explainer,
  ) {}

  /** A test is known by its function, as titles can repeat. */
  expectTest(work: () => unknown, scenario: Scenario): void {
    this.scenarios.set(work, scenario);
  }

  testOf(scenario: Scenario): Circus.TestEntry | undefined {
    return this.tests.get(scenario);
  }

  noteEnding(ending: Ending): void {
    const { scenario, skipReason } = ending.run;
    if (skipReason === undefined) this.skipped.delete(scenario);
    else this.skipped.add(scenario);
    if (!this.suite.settings.reportsScenarios) return;
    this.thrown.set(scenario, ending.failure);
    this.attemptsAt(scenario).push(this.attemptOf(ending));
  }

  onEvent(event: Circus.Event, state: Circus.State): void {
    if (event.name === "add_test") this.onDefined(state);
    else if (event.name === "test_done") this.onDone(event.test);
    else if (event.name === "error") noteUncaught(event.error);
    else if (event.name === "run_finish") this.onFinished(state);
  }

  private onDefined({ currentDescribeBlock, includeTestLocationInResult }: Circus.State): void {
    const test = currentDescribeBlock.children.at(-1) as Circus.TestEntry | undefined;
    const scenario = this.scenarios.get(test?.fn);
    if (!test || !scenario) return;
    this.tests.set(scenario, test);
    // Jest reads a test's place from the stack of its definition.
    const place = `${this.feature.file}:${scenario.line}:${scenario.pickle.location?.column ?? 1}`;
    if (includeTestLocationInResult) test.asyncError.stack = `Error\n    at ${place}`;
  }

  private onDone(test: Circus.TestEntry): void {
    const scenario = this.scenarios.get(test.fn);
    if (scenario && test.errors.length === 0 && this.skipped.has(scenario)) test.status = "skip";
    this.noteErrors(test);
  }

  /** An uncaught error may have come after its test's end. */
  private onFinished(state: Circus.State): void {
    const { explainer } = this;
    for (const test of testsIn(state.rootDescribeBlock)) {
      if (test.errors.length === 0 || !test.invocations) continue;
      if (this.skipped.has(this.scenarios.get(test.fn) as Scenario)) test.status = "done";
      if (test.status === "done") this.noteErrors(test);
    }
    state.unhandledErrors = state.unhandledErrors.map((error) => explainer.adopt(error));
    const rejections = pendingRejections(state);
    for (const [promise, error] of rejections) rejections.set(promise, explainer.adopt(error));
  }

  private noteErrors(test: Circus.TestEntry): void {
    const scenario = this.scenarios.get(test.fn);
    const errors = test.errors.map((error) => this.explainer.adopt(error, scenario));
    test.errors = errors;
    if (!scenario || !this.suite.settings.reportsScenarios) return;
    const attempts = this.attemptsAt(scenario);
    // A failed hook keeps the scenario from running at all.
    if (attempts.length < test.invocations) attempts.push(this.idleAttempt(scenario));
    const latest = attempts.at(-1) as Attempt;
    latest.otherErrors = errors.filter((error) => error !== this.thrown.get(scenario));
  }

  private attemptsAt(scenario: Scenario): Attempt[] {
    return memoize(this.attempts, scenario, () => []);
  }

  private attemptOf({ run }: Ending): Attempt {
    const { explainer } = this;
    explainer.learnSecrets();
    return describing().describeAttempt(run, this.suite.secrets, (problems) =>
      explainer.failureFor(problems, run.scenario, run.log),
    );
  }

  private idleAttempt(scenario: Scenario): Attempt {
    return this.attemptOf({ run: new ScenarioRun(this.suite, scenario) });
  }

  /** Leaves the file's messages for the runner. Scenarios that a filter left out have none. */
  report(): void {
    const { feature, suite } = this;
    if (!suite.settings.reportsScenarios) return;
    const cases = feature.scenarios.flatMap((scenario) => {
      const attempts = isSkipped(scenario, suite.dialect)
        ? [this.idleAttempt(scenario)]
        : this.attempts.get(scenario);
      return attempts ? { scenario, attempts } : [];
    });
    const envelopes = reports().featureMessages(feature, cases, suite.secrets.hide);
    messageNotes.add(suite, { file: feature.file, envelopes });
  }
}
