import type { Circus } from "@jest/types";
import { runnerMissing } from "../../errors/runner-missing";
import type { Feature, Scenario } from "../../gherkin/feature";
import type { Problem } from "../../runtime/outcome";
import { ScenarioRun } from "../../runtime/scenario-run";
import { memoize } from "../../util/memoize";
import { withoutSecrets } from "../hiding";
import { fullName, selectScenarios } from "../selection";
import { focusNotes } from "../worker-config";
import { execute } from "./binding";
import * as expectState from "./expect-state";
import { Explainer } from "./explainer";
import { runAfterAll, runBeforeAll, startApi } from "./file-hooks";
import { Host, type FileObserver, type Jest } from "./host";
import { Pool } from "./pool";
import { suiteOf, type JestSuite } from "./suites";
import { Verdicts } from "./verdicts";

/**
 * Each request and each piece of the user's code has its own limit, so Jest's must not cut a
 * scenario short.
 */
const NO_TIMEOUT = 2 ** 31 - 1;

interface Finished {
  run: ScenarioRun;
  /** Only under `concurrency`. */
  state?: expectState.ExpectState;
}

/** The Jest tests of one feature file. */
class FeatureTests implements FileObserver {
  private readonly explainer: Explainer;
  private readonly verdicts: Verdicts;
  private readonly titles: Map<Scenario, string>;
  private readonly selected: Set<Scenario>;
  private readonly toRun: Scenario[];
  private readonly pool: Pool<Scenario, Finished>;
  private appFailure?: unknown;

  constructor(
    private readonly feature: Feature,
    private readonly suite: JestSuite,
    private readonly jest: Jest,
    { globalConfig }: Host,
  ) {
    const { settings, dialect } = suite;
    this.explainer = new Explainer(feature, suite, globalConfig.behatApi.configArguments);
    this.verdicts = new Verdicts(feature, suite, this.explainer);
    this.titles = new Map(feature.scenarios.map((each) => [each, this.explainer.titleOf(each)]));
    const { selected, focused } = selectScenarios(feature, settings, dialect);
    if (focused.length > 0) focusNotes.add(suite, true);
    const pattern = new RegExp(globalConfig.testNamePattern ?? "", "i");
    this.selected = selected;
    this.toRun = [...selected].filter((scenario) => pattern.test(this.nameOf(scenario)));
    const runsAlone = ({ tags }: Scenario): boolean => tags.includes("@serial");
    this.pool = new Pool(this.toRun, settings.concurrency, runsAlone, (each) => this.run(each));
  }

  define(): void {
    const { describe, test, beforeAll, afterAll } = this.jest;
    const { name, scenarios } = this.feature;
    // Gherkin puts a feature's own scenarios before its rules.
    const byRule = new Map<Scenario["rule"], Scenario[]>();
    for (const scenario of scenarios) memoize(byRule, scenario.rule, () => []).push(scenario);
    describe(name, () => {
      // Jest refuses a file without tests.
      if (scenarios.length === 0) test.skip("has no scenarios", () => undefined);
      if (this.toRun.length > 0) {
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

  onEvent(event: Circus.Event, state: Circus.State): void {
    this.verdicts.onEvent(event, state);
  }

  finish(): void {
    if (this.appFailure) throw this.appFailure;
    this.verdicts.report();
  }

  private titleOf(scenario: Scenario): string {
    return this.titles.get(scenario) ?? scenario.title;
  }

  private nameOf(scenario: Scenario): string {
    return fullName(this.feature, { ...scenario, title: this.titleOf(scenario) });
  }

  private defineTest(scenario: Scenario): void {
    const define = this.selected.has(scenario) ? this.jest.test : this.jest.test.skip;
    const work = (): Promise<void> => this.conclude(scenario);
    this.verdicts.expectTest(work, scenario);
    define(this.titleOf(scenario), work, NO_TIMEOUT);
  }

  private async run(scenario: Scenario): Promise<Finished> {
    const { suite } = this;
    const finished: Finished = { run: new ScenarioRun(suite, scenario) };
    if (suite.settings.concurrency > 1) {
      const test = this.verdicts.testOf(scenario);
      finished.state = expectState.freshState(this.nameOf(scenario), test);
      await expectState.runningState.run(finished.state, execute, finished.run);
    } else await execute(finished.run);
    return finished;
  }

  private async conclude(scenario: Scenario): Promise<void> {
    const { explainer } = this;
    const { run, state } = await this.pool.resultOf(scenario);
    if (state) expectState.mergeInto(this.jest.expect, state);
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
    suite.throwDeferredFailure = () => expectState.throwDeferredFailure(expect);
    suite.matchSnapshot = (value) => {
      expect(value).toMatchSnapshot();
      suite.throwDeferredFailure();
    };
    if (suite.settings.concurrency > 1) expectState.separateStates(expect);
    await startApi(suite).catch((error: unknown) => {
      this.explainer.learnSecrets();
      this.appFailure = withoutSecrets(error, suite.secrets);
      throw this.appFailure;
    });
    this.failOn(await runBeforeAll(suite));
  }

  private async end(): Promise<void> {
    await this.pool.idle();
    // Before Node 24, an open storage slows every promise of the process.
    expectState.runningState.disable();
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
