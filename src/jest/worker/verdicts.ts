import type { TestResult } from "@jest/test-result";
import type { Feature, Scenario } from "../../gherkin/feature";
import type { Attempt } from "../../report/attempt";
import { ScenarioRun } from "../../runtime/scenario-run";
import { lazy, memoize } from "../../util/memoize";
import type { JestTest } from "../internals/circus-test";
import type { Host } from "../internals/host";
import { isSkipped } from "../selection";
import { messageNotes } from "../worker-config";
import type { Explainer } from "./explainer";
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
  private readonly tests = new Map<Scenario, JestTest>();
  private readonly skipped = new Set<Scenario>();
  /** The failure of each scenario whose latest run has one. */
  private readonly thrown = new Map<Scenario, Error>();
  /** Kept only for reports. */
  private readonly attempts = new Map<Scenario, Attempt[]>();

  constructor(
    private readonly feature: Feature,
    private readonly suite: JestSuite,
    private readonly explainer: Explainer,
    private readonly host: Host,
  ) {}

  /** A test is known by its function, as titles can repeat. */
  expectTest(work: () => unknown, scenario: Scenario): void {
    this.scenarios.set(work, scenario);
  }

  testOf(scenario: Scenario): JestTest | undefined {
    return this.tests.get(scenario);
  }

  scenarioOf(test: JestTest): Scenario | undefined {
    return this.scenarios.get(test.body);
  }

  noteEnding(ending: Ending): void {
    const { scenario, skipReason } = ending.run;
    if (skipReason === undefined) this.skipped.delete(scenario);
    else this.skipped.add(scenario);
    if (ending.failure) this.thrown.set(scenario, ending.failure);
    else this.thrown.delete(scenario);
    if (this.suite.settings.reportsScenarios)
      this.attemptsAt(scenario).push(this.attemptOf(ending));
  }

  onDefined(test: JestTest): void {
    const scenario = this.scenarioOf(test);
    if (!scenario) return;
    this.tests.set(scenario, test);
    if (this.host.config.testLocationInResults)
      test.placeAt(this.feature.file, scenario.line, scenario.pickle.location?.column ?? 1);
  }

  onDone(test: JestTest): void {
    if (this.hasSkippedItself(test) && !test.hasFailed) test.isSkipped = true;
    this.noteErrors(test);
  }

  /** An uncaught error may have come after its test's end. */
  onFinished(tests: JestTest[]): void {
    for (const test of tests)
      if (this.hasSkippedItself(test) && test.errors.length > 0) test.isSkipped = false;
    this.host.settleErrors((error) => this.explainer.adopt(error));
    for (const test of tests) if (test.hasFailed) this.noteErrors(test);
  }

  /** Throws if Jest's result is better than what has happened. */
  confirm(result: TestResult): void {
    this.host.confirm(result, this.thrown.size);
  }

  private hasSkippedItself(test: JestTest): boolean {
    return this.skipped.has(this.scenarioOf(test) as Scenario);
  }

  private noteErrors(test: JestTest): void {
    const scenario = this.scenarioOf(test);
    const errors = test.rewordErrors((error) => this.explainer.adopt(error, scenario));
    if (!scenario || !this.suite.settings.reportsScenarios) return;
    const attempts = this.attemptsAt(scenario);
    // A failed hook keeps the scenario from running at all.
    if (attempts.length < test.attempts) attempts.push(this.idleAttempt(scenario));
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
    const envelopes = reports().featureMessages(feature, cases, suite.secrets);
    messageNotes.add(suite, { file: feature.file, envelopes });
  }
}
