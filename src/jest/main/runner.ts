import type { Test, TestEvents } from "@jest/test-result";
import type { Config } from "@jest/types";
import type { TestRunnerContext, TestRunnerOptions, TestWatcher } from "jest-runner";
import { Failure, messageOf } from "../../errors/failure";
import { RunFolder } from "../../run/folder";
import { importEsModulesUnderPnp } from "../../util/es-modules";
import { lazy } from "../../util/memoize";
import { runAll } from "../../util/run-all";
import { toSerializable } from "../internals/results";
import { restoreProcessVariables } from "../process-variables";
import { withoutWaitForRedraw } from "../internals/status-timer";
import type { ApiVisitor } from "../protocol";
import type { Closing } from "./closing";
import { configArguments } from "./config-arguments";
import { failOnEarlyExit } from "./early-exit";
import { settleHelpers } from "./helpers";
import { PhaseRun, type RunSetup } from "./phase";
import { needsOf, planPhases, type Phase } from "./plan";
import { Progress, reportsEachTest, type Emit } from "./progress";
import { Project } from "./project";
import { deferSignals } from "./signals";
import { removeStaleReports } from "./stale-reports";
import { onlySuites } from "./suite-files";
import { isWatching } from "./watching";
import { checkWiring, warnOfMarkdown } from "./wiring";

const closing = lazy(() => require("./closing") as typeof import("./closing"));
const emptySelection = lazy(
  () => require("./empty-selection") as typeof import("./empty-selection"),
);
const hiding = lazy(() => require("../hiding") as typeof import("../hiding"));
const suites = lazy(() => require("../worker/suites") as typeof import("../worker/suites"));

type Listener = (event: never) => void | Promise<void>;

/**
 * Jest's own runner, with a run's set-up and teardown around it. Unlike `globalSetup`, `reporters`
 * and `testEnvironment`, the `runner` option is one that a user's config rarely wants for itself.
 */
export default class Runner {
  readonly supportsEventEmitters = true;
  /** Loads test files without checking the wiring, starting servers or writing reports. */
  dryRun: boolean;
  /** Has a dry run bring the API up after all, for this to be called. */
  visitApi?: ApiVisitor;
  private readonly listeners = new Set<{ name: string; listener: Listener }>();
  private readonly startedAt = Date.now();
  private projects: Project[] = [];
  private removeFolder?: () => void;
  private allowExit?: () => void;
  private releaseSignal?: () => void;
  private finishing?: Promise<void>;

  constructor(
    private readonly globalConfig: Config.GlobalConfig,
    private readonly context: TestRunnerContext,
  ) {
    this.dryRun = Boolean(globalConfig.collectTests);
  }

  on<Name extends keyof TestEvents>(
    name: Name,
    listener: (event: TestEvents[Name]) => void | Promise<void>,
  ): () => void {
    const entry = { name, listener };
    this.listeners.add(entry);
    return () => void this.listeners.delete(entry);
  }

  private readonly emit: Emit = async (name, event) => {
    for (const entry of this.listeners)
      if (entry.name === name) await withoutWaitForRedraw(() => entry.listener(event as never));
  };

  async runTests(given: Test[], watcher: TestWatcher, options: TestRunnerOptions): Promise<void> {
    await importEsModulesUnderPnp();
    const tests = onlySuites(given);
    this.removeFolder = RunFolder.open();
    // In watch mode, that is how Jest quits on Ctrl+C.
    if (!isWatching(this.globalConfig)) this.allowExit = failOnEarlyExit(this.removeFolder);
    try {
      this.openProjects(tests);
      this.closing()?.openBaselines();
      const phases = planPhases(this.projects, this.globalConfig, options.serial);
      await this.startProjects(phases, watcher);
      await this.runPhases(phases, this.setupFor(tests, watcher, options.serial));
    } catch (error) {
      return this.stop(error, tests);
    }
    await this.finish(watcher.isInterrupted());
  }

  private openProjects(tests: Test[]): void {
    const { dryRun, globalConfig } = this;
    const contexts = [...new Set(tests.map(({ context }) => context))];
    const configs = dryRun ? [] : contexts.map(({ config }) => config);
    for (const prepare of [removeStaleReports, checkWiring, warnOfMarkdown])
      for (const config of configs) prepare(config);
    this.projects = contexts.map((context) => {
      const own = tests.filter((test) => test.context === context);
      return new Project(context, own, dryRun);
    });
    const selects = ({ settings }: Project): boolean =>
      Boolean(settings.tags) || settings.onlyLine !== undefined;
    for (const project of this.projects) settleHelpers(project, { warns: !dryRun });
    if (!dryRun && this.projects.some(selects))
      emptySelection().refuseEmptySelection(this.projects, globalConfig);
  }

  private async startProjects(phases: Phase[], watcher: TestWatcher): Promise<void> {
    const onLasting = (): void => this.stopOnSignals(watcher);
    const needsServers = !this.dryRun || this.visitApi !== undefined;
    for (const project of this.projects) {
      const { features, workers } = needsOf(project, phases);
      await project.start(features, needsServers ? workers : 0, onLasting);
    }
  }

  private stopOnSignals(watcher: TestWatcher): void {
    this.releaseSignal ??= deferSignals({
      interrupt: () => {
        // What fails from now on fails only for that.
        this.listeners.clear();
        suites().latestSuite()?.services.interrupt();
        void watcher.setState({ interrupted: true });
      },
      force: () => this.finish(true),
    });
  }

  private setupFor(order: Test[], watcher: TestWatcher, serial: boolean): RunSetup {
    const { globalConfig, context, visitApi } = this;
    const end = { judge: () => this.closing()?.judge() ?? [], abandon: () => this.finish(true) };
    const listener = new Progress(this.projects, globalConfig, this.emit, end, serial);
    const behatApi = {
      configArguments: configArguments(),
      reportsEachTest: reportsEachTest(globalConfig),
      visitApi,
    };
    const extended = { ...globalConfig, behatApi };
    return { globalConfig: extended, context, watcher, serial, listener, order };
  }

  private async runPhases(phases: Phase[], setup: RunSetup): Promise<void> {
    for (const phase of phases)
      if (!setup.watcher.isInterrupted() && !this.finishing) await new PhaseRun(phase, setup).run();
  }

  private readonly closing = lazy((): Closing | undefined => {
    const isNeeded = this.projects.some(({ settings }) => settings.openapi ?? settings.reports);
    if (this.dryRun || !isNeeded) return undefined;
    return new (closing().Closing)(this.projects, this.globalConfig, this.startedAt);
  });

  private finish(wasCutShort: boolean): Promise<void> {
    const finish = async (): Promise<void> => {
      try {
        const stops = this.projects.toReversed().map((project) => () => project.stop());
        await runAll([...stops, () => this.closing()?.close(wasCutShort)]);
        for (const project of this.projects) project.adviseOnFailure();
      } finally {
        // In band, a set-up file that threw has left them.
        restoreProcessVariables();
        this.allowExit?.();
        this.removeFolder?.();
        this.releaseSignal?.();
      }
    };
    return (this.finishing ??= finish());
  }

  /** Ends a run that cannot go on. */
  private async stop(error: unknown, [first]: Test[]): Promise<void> {
    const stopper = error instanceof Failure ? this.stopperFor(error) : error;
    for (const { settings, failures } of this.projects)
      failures.set(settings.rootDir, { message: messageOf(stopper), isOutsideTests: true });
    await this.finish(true);
    // Watch mode would never run again after a runner has thrown.
    if (!first || !isWatching(this.globalConfig)) throw stopper;
    await this.emit("test-file-start", [first]);
    await this.emit("test-file-failure", [first, toSerializable(stopper)]);
  }

  /** Jest prints the stack of what a runner throws, so a failure's is just its message. */
  private stopperFor(failure: Failure): Failure {
    const allSettings = this.projects.map(({ settings }) => settings);
    const message = hiding().hideConfigured(failure.message, allSettings);
    return Object.assign(new Failure(message), { stack: message });
  }
}
