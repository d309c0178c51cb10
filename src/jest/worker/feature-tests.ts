import type { TestResult } from "@jest/test-result";
import { runnerMissing } from "../../errors/runner-missing";
import type { Feature, Scenario } from "../../gherkin/feature";
import type { Problem } from "../../runtime/outcome";
import { ScenarioRun } from "../../runtime/scenario-run";
import { lazy, memoize } from "../../util/memoize";
import { NO_TIMEOUT } from "../../util/timeouts";
import { withoutSecrets } from "../hiding";
import type { JestTest } from "../internals/circus-test";
import { Host, type FileObserver, type Jest } from "../internals/host";
import { FileSnapshots } from "../internals/snapshot-state";
import { closeScopes, takeDeferredFailures, TestScope } from "../internals/test-scope";
import { NO_SCENARIOS } from "../protocol";
import { isSkipped, selectScenarios, withTags } from "../selection";
import { focusNotes } from "../worker-config";
import { execute } from "./binding";
import { Explainer } from "./explainer";
import { runAfterAll, runBeforeAll, startApi } from "./file-hooks";
import { Pool } from "./pool";
import { SnapshotNames, type Runs } from "./snapshot-names";
import { Snapshots } from "./snapshots";
import { suiteOf, type JestSuite } from "./suites";
import { Titles } from "./titles";
import { Verdicts } from "./verdicts";

interface Finished {
  run: ScenarioRun;
  /** Only under `concurrency` or with retries, as it costs time. */
  scope?: TestScope;
}

/** The Jest tests of one feature file. */
class FeatureTests implements FileObserver {
  private readonly explainer: Explainer;
  private readonly verdicts: Verdicts;
  private readonly titles: Titles;
  private readonly snapshots: Snapshots;
  private readonly toRun: Set<Scenario>;
  private readonly pool: Pool<Scenario, Finished>;
  private appFailure?: unknown;

  constructor(
    private readonly feature: Feature,
    private readonly suite: JestSuite,
    private readonly jest: Jest,
    private readonly host: Host,
  ) {
    const { settings, dialect } = suite;
    const titles = (this.titles = new Titles(feature, suite));
    this.explainer = new Explainer(feature, suite, host);
    this.verdicts = new Verdicts(feature, suite, this.explainer, host);
    const { selected, focused } = selectScenarios(feature, settings, dialect);
    if (focused.length > 0) focusNotes.add(suite, true);
    const toRun = [...selected].filter(titles.matcherFor(host.globalConfig.testNamePattern));
    this.toRun = new Set(toRun);
    host.letThrough(toRun.filter(titles.isHidden).map((each) => titles.nameOf(each)));
    const file = new FileSnapshots(host, jest.expect);
    const names = new SnapshotNames(
      feature.scenarios,
      titles,
      file,
      lazy(() => this.runs()),
    );
    this.snapshots = new Snapshots(file, names, (test) => this.verdicts.scenarioOf(test));
    const runsAlone = ({ tags }: Scenario): boolean => tags.includes("@serial");
    this.pool = new Pool(toRun, settings.concurrency, runsAlone, (each) => this.run(each));
  }

  define(): void {
    const { describe, test, beforeAll, afterAll } = this.jest;
    const { name, scenarios } = this.feature;
    // Gherkin puts a feature's own scenarios before its rules.
    const byRule = new Map<Scenario["rule"], Scenario[]>();
    for (const scenario of scenarios) memoize(byRule, scenario.rule, () => []).push(scenario);
    describe(name, () => {
      if (scenarios.length === 0) test.skip(NO_SCENARIOS, () => undefined);
      if (this.toRun.size > 0) {
        beforeAll(() => this.start(), NO_TIMEOUT);
        afterAll(() => this.end(), NO_TIMEOUT);
      }
      for (const [rule, members] of byRule) {
        const defineAll = (): void => members.forEach((scenario) => this.defineTest(scenario));
        if (rule) describe(rule.name, defineAll);
        else defineAll();
      }
    });
  }

  onDefined(test: JestTest): void {
    this.verdicts.onDefined(test);
  }

  async onStarted(test: JestTest): Promise<void> {
    // A shared sandbox closes with a test that is no scenario.
    if (this.verdicts.scenarioOf(test)) await this.suite.services.beforeScenarioHooks();
  }

  onDone(test: JestTest): void {
    this.verdicts.onDone(test);
    this.snapshots.onDone(test);
  }

  onFinished(tests: JestTest[]): void {
    this.verdicts.onFinished(tests);
    this.snapshots.onFinished(tests);
  }

  finish(result: TestResult): void {
    if (this.appFailure) throw this.appFailure;
    this.verdicts.confirm(result);
    this.verdicts.report();
  }

  private runs(): Runs {
    const { settings, dialect, env } = this.suite;
    const possible = this.feature.scenarios.filter((each) => !isSkipped(each, dialect));
    const renews = this.host.globalConfig.updateSnapshot === "all";
    return {
      possible: new Set(possible),
      tagged: new Set(withTags(possible, settings.tags)),
      hasOwnTags: Boolean(env.BEHAT_API_TAGS),
      renewsAll: renews && this.toRun.size === possible.length,
    };
  }

  private defineTest(scenario: Scenario): void {
    const define = this.toRun.has(scenario) ? this.jest.test : this.jest.test.skip;
    const work = (): Promise<void> => this.conclude(scenario);
    this.verdicts.expectTest(work, scenario);
    // Each request and each piece of the user's code has its own limit.
    define(this.titles.titleOf(scenario), work, NO_TIMEOUT);
  }

  private async run(scenario: Scenario): Promise<Finished> {
    const run = new ScenarioRun(this.suite, scenario);
    const runsAhead = this.suite.settings.concurrency > 1;
    if (!runsAhead && !this.host.mayRetry) return execute(run).then(() => ({ run }));
    const scope = new TestScope(this.verdicts.testOf(scenario), this.jest.expect, { runsAhead });
    await scope.run(() => execute(run));
    return { run, scope };
  }

  private async conclude(scenario: Scenario): Promise<void> {
    const { explainer } = this;
    const { run, scope } = await this.pool.resultOf(scenario);
    scope?.handOver();
    for (const [index, { printed }] of run.outcomes.entries()) {
      const { line } = scenario.steps[index - 1] ?? scenario;
      for (const text of printed) explainer.print(text, line);
    }
    const { problems } = run;
    const failure =
      problems.length > 0 ? explainer.failureFor(problems, scenario, run.log) : undefined;
    this.verdicts.noteEnding({ run, failure });
    if (failure) throw failure;
  }

  private failOn(problems: Problem[]): void {
    if (problems.length > 0) throw this.explainer.failureFor(problems);
  }

  private async start(): Promise<void> {
    const { suite } = this;
    const { expect } = this.jest;
    suite.throwDeferredFailure = () => {
      const [deferred] = takeDeferredFailures(expect);
      if (deferred) throw deferred;
    };
    suite.matchSnapshot = (value) => {
      expect(value).toMatchSnapshot();
      suite.throwDeferredFailure();
    };
    suite.markSnapshots = () => this.snapshots.mark();
    suite.storedSnapshot = () => this.snapshots.upcoming();
    this.snapshots.start();
    await startApi(suite).catch((error: unknown) => {
      this.explainer.learnSecrets();
      this.appFailure = withoutSecrets(error, suite.secrets);
      throw this.appFailure;
    });
    this.failOn(await runBeforeAll(suite));
  }

  private async end(): Promise<void> {
    await this.pool.idle();
    closeScopes();
    if (!this.appFailure) this.failOn(await runAfterAll(this.suite));
  }
}

export function defineFeatureTests(feature: Feature, sandbox: typeof globalThis, jest: Jest): void {
  const host = Host.current;
  if (!host) throw runnerMissing("Feature files need");
  const suite = Object.assign(suiteOf(sandbox), { isFeature: true });
  const tests = new FeatureTests(feature, suite, jest, host);
  host.observer = tests;
  tests.define();
}
