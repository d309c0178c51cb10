import { AsyncLocalStorage } from "node:async_hooks";
import type * as JestGlobals from "@jest/globals";
import { standaloneApi } from "../../client/api";
import type { FileContext } from "../../context/types";
import type { Hook } from "../../dsl/registry";
import type { Failure } from "../../errors/failure";
import { readFeature, type Feature, type Scenario } from "../../gherkin/feature";
import { forDisplay } from "../../output/terminal";
import { withinStepTimeout } from "../../runtime/deadline";
import { ScenarioRun, type Problem } from "../../runtime/scenario-run";
import { noteFeatureSecrets } from "../../runtime/step-secrets";
import { lazy } from "../../util/memoize";
import { execute } from "./binding";
import { Pool } from "./pool";
import { rerunCommand } from "./rerun";
import { fullName, isSkipped, selectScenarios, withoutHelpers } from "./selection";
import { suiteOf, type JestSuite } from "./suites";

type Jest = Pick<typeof JestGlobals, "describe" | "test" | "beforeAll" | "afterAll" | "expect">;

/**
 * Each request and each piece of the user's code has its own limit, so Jest's must not cut a
 * scenario short.
 */
const NO_TIMEOUT = 2 ** 31 - 1;

const failures = (): typeof import("../../runtime/failure") => require("../../runtime/failure");

/** The Jest tests of one feature file. */
class FeatureTests {
  private readonly selected: Set<Scenario>;
  private readonly toRun: Scenario[];
  private readonly pool: Pool<Scenario, ScenarioRun>;
  /** The latest attempt at each scenario, kept only for reports. */
  private readonly runs = new Map<Scenario, ScenarioRun>();
  private readonly runningName = new AsyncLocalStorage<string>();
  /** Needed only before something is shown. */
  private readonly learnSecrets = lazy(() => noteFeatureSecrets(this.feature, this.suite));

  constructor(
    private readonly feature: Feature,
    private readonly suite: JestSuite,
    private readonly jest: Jest,
  ) {
    const { selected, isFocused } = selectScenarios(feature, suite);
    if (isFocused) suite.tellRunner("focused", true);
    const pattern = new RegExp(suite.workerConfig?.testNamePattern ?? "", "i");
    this.selected = selected;
    this.toRun = [...selected].filter((scenario) => pattern.test(this.nameOf(scenario)));
    this.pool = new Pool(
      this.toRun,
      suite.settings.concurrency,
      ({ tags }) => tags.includes("@serial"),
      (scenario) => this.run(scenario),
    );
  }

  define(): void {
    const { describe, test, beforeAll, afterAll } = this.jest;
    const { name, scenarios } = this.feature;
    describe(name, () => {
      // Jest refuses a file without tests, and runs no hook if all are skipped.
      if (scenarios.length === 0) test.skip("has no scenarios", () => undefined);
      if (this.toRun.length === 0) this.report();
      else {
        beforeAll(() => this.start(), NO_TIMEOUT);
        afterAll(() => this.end(), NO_TIMEOUT);
      }
      // Gherkin puts a feature's own scenarios before its rules.
      const byRule = new Map<Scenario["rule"], Scenario[]>(scenarios.map(({ rule }) => [rule, []]));
      for (const scenario of scenarios) byRule.get(scenario.rule)?.push(scenario);
      for (const [rule, members] of byRule) {
        const defineAll = (): void => members.forEach((scenario) => this.defineTest(scenario));
        if (rule) describe(rule.name, defineAll);
        else defineAll();
      }
    });
  }

  /** An example row can put a secret into its title. */
  private titleOf({ title, isTitleFromRow }: Scenario): string {
    if (!isTitleFromRow) return title;
    this.learnSecrets();
    return this.suite.secrets.hide(title);
  }

  private nameOf(scenario: Scenario): string {
    return fullName(this.feature, { ...scenario, title: this.titleOf(scenario) });
  }

  private defineTest(scenario: Scenario): void {
    const { test } = this.jest;
    (this.selected.has(scenario) ? test : test.skip)(
      this.titleOf(scenario),
      () => this.conclude(scenario),
      NO_TIMEOUT,
    );
  }

  private async run(scenario: Scenario): Promise<ScenarioRun> {
    const run = new ScenarioRun(this.suite, scenario);
    await (this.suite.settings.concurrency > 1
      ? this.runningName.run(this.nameOf(scenario), execute, run)
      : execute(run));
    return run;
  }

  private async conclude(scenario: Scenario): Promise<void> {
    const { feature, suite } = this;
    const run = await this.pool.resultOf(scenario);
    if (suite.settings.reports) this.runs.set(scenario, run);
    for (const [index, { printed }] of run.outcomes.entries()) {
      if (printed.length > 0) this.learnSecrets();
      const origin = { file: feature.file, line: (scenario.steps[index - 1] ?? scenario).line };
      for (const text of printed) suite.print(forDisplay(text, suite.secrets), origin);
    }
    this.failOn(run.problems, scenario);
  }

  private failOn(problems: Problem[], scenario?: Scenario): void {
    if (problems.length === 0) return;
    throw this.failureFor(problems, scenario);
  }

  private failureFor(problems: Problem[], scenario?: Scenario): Failure {
    const { feature, suite } = this;
    this.learnSecrets();
    const rerun = scenario && rerunCommand(feature, scenario, suite);
    return failures().failureFor(problems, { feature, scenario, suite, rerunCommand: rerun });
  }

  private async runFileHook(
    { run, definedAt }: Hook<FileContext>,
    stage: Problem["stage"],
  ): Promise<Problem[]> {
    try {
      await withinStepTimeout(this.suite.settings.stepTimeout, "The hook", () =>
        run({ api: standaloneApi(this.suite, {}) }),
      );
      return [];
    } catch (error) {
      return [{ error, stage, definedAt: definedAt(), earlier: [] }];
    }
  }

  private async start(): Promise<void> {
    const { expect } = this.jest;
    this.suite.throwDeferredFailure = () => {
      const [deferred] = expect.getState().suppressedErrors.splice(0);
      if (deferred) throw deferred;
    };
    this.suite.matchSnapshot = (value) => {
      // The list is shared, and may hold what a concurrent scenario has yet to collect.
      const { suppressedErrors } = expect.getState();
      const known = suppressedErrors.length;
      expect(value).toMatchSnapshot();
      const [mismatch] = suppressedErrors.splice(known);
      if (mismatch) throw mismatch;
    };
    // Snapshots are filed under the running test's name, and a scenario may run ahead of its test.
    if (this.suite.settings.concurrency > 1)
      expect.setState({ currentConcurrentTestName: () => this.runningName.getStore() });
    for (const hook of this.suite.registry.beforeAll)
      this.failOn(await this.runFileHook(hook, "A BeforeAll hook"));
  }

  private async end(): Promise<void> {
    await this.pool.idle();
    this.runningName.disable();
    const problems: Problem[] = [];
    for (const hook of this.suite.registry.afterAll.toReversed())
      problems.push(...(await this.runFileHook(hook, "An AfterAll hook")));
    this.report();
    this.failOn(problems);
  }

  private report(): void {
    const { feature, suite } = this;
    if (!suite.settings.reports) return;
    this.learnSecrets();
    const { featureMessages } =
      require("../../report/feature-messages") as typeof import("../../report/feature-messages");
    const skipped = feature.scenarios.filter((scenario) => isSkipped(scenario, suite.dialect));
    const runs = new Map([
      ...skipped.map((scenario) => [scenario, new ScenarioRun(suite, scenario)] as const),
      ...this.runs,
    ]);
    const explain = (problems: Problem[], scenario: Scenario): Failure =>
      this.failureFor(problems, scenario);
    const inOrder = feature.scenarios.flatMap((scenario) => runs.get(scenario) ?? []);
    suite.tellRunner("messages", {
      file: feature.file,
      envelopes: featureMessages(feature, inOrder, explain, suite.secrets),
    });
  }
}

export function defineFeatureTests(file: string, sandbox: typeof globalThis, jest: Jest): void {
  const suite = Object.assign(suiteOf(sandbox), { isFeature: true });
  let feature: Feature;
  try {
    feature = withoutHelpers(readFeature(file, suite.settings.rootDir));
  } catch (error) {
    throw failures().failureToRead(error, file, suite);
  }
  new FeatureTests(feature, suite, jest).define();
}
