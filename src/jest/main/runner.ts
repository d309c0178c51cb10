import type { SerializableError, Test, TestEvents, TestResult } from "@jest/test-result";
import type { Config } from "@jest/types";
import type {
  default as JestRunner,
  TestRunnerContext,
  TestRunnerOptions,
  TestWatcher,
} from "jest-runner";
import { Failure, messageOf } from "../../errors/failure";
import { forDisplay } from "../../output/terminal";
import { Secrets } from "../../secrets/secrets";
import { fromJest } from "../installed-jest";
import { RunFolder } from "../run-folder";
import type { RunSummary } from "./closing";
import { isFeature, Project } from "./project";
import { checkWiring } from "./wiring";

type Listener = (event: never) => void | Promise<void>;

interface Phase {
  tests: Test[];
  workers: number;
}

const EVENTS = [
  "test-file-start",
  "test-file-success",
  "test-file-failure",
  "test-case-start",
  "test-case-result",
] as const;

/**
 * Jest's own runner, with a run's set-up and teardown around it. Unlike `globalSetup`, `reporters`
 * and `testEnvironment`, the `runner` option is one that a user's config rarely wants for itself.
 */
export default class Runner {
  readonly supportsEventEmitters = true;
  /** Loads test files without checking the wiring, starting servers or writing reports. */
  dryRun: boolean;
  private readonly listeners: { name: string; listener: Listener }[] = [];
  private readonly failures = new Map<string, string>();
  private projects: Project[] = [];
  private failedTests = 0;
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
    this.listeners.push(entry);
    return () => void this.listeners.splice(this.listeners.indexOf(entry), 1);
  }

  async runTests(
    tests: Test[],
    watcher: TestWatcher,
    { serial }: TestRunnerOptions,
  ): Promise<void> {
    const run = {
      globalConfig: this.globalConfig,
      folder: RunFolder.create(),
      startedAt: Date.now(),
      failures: this.failures,
    };
    const finish = (wasCutShort: boolean): Promise<void> =>
      (this.finishing ??= this.finish({ ...run, wasCutShort }));
    try {
      const contexts = [...new Set(tests.map(({ context }) => context))];
      for (const warning of this.dryRun
        ? []
        : contexts.flatMap(({ config }) => checkWiring(config) ?? []))
        process.stderr.write(`${warning}\n`);
      this.projects = contexts.map(
        (context) =>
          new Project(
            context,
            tests.filter((test) => test.context === context),
            run.folder,
          ),
      );
      const phases = this.plan(serial);
      for (const project of this.projects) {
        const workers = Math.max(
          ...phases
            .filter((phase) =>
              phase.tests.some((test) => test.context === project.tests[0]?.context),
            )
            .map((phase) => phase.workers),
        );
        await project.start(this.globalConfig, workers, this.dryRun);
      }
      for (const phase of phases)
        if (!watcher.isInterrupted() && !this.finishing)
          await this.runPhase(phase, watcher, serial, finish);
    } catch (error) {
      const stopper = this.stopperFor(error);
      for (const { settings } of this.projects)
        this.failures.set(settings.rootDir, messageOf(stopper));
      await finish(true);
      throw stopper;
    }
    await finish(watcher.isInterrupted());
  }

  /** Feature files that share an API go last, one at a time. */
  private plan(serial: boolean): Phase[] {
    const tests = this.projects.flatMap((project) => project.tests);
    const exclusive = new Set(
      this.projects.flatMap((project) =>
        project.settings.parallel ? [] : project.tests.filter(({ path }) => isFeature(path)),
      ),
    );
    const others = tests.filter((test) => !exclusive.has(test));
    const workers = serial ? 1 : Math.min(this.globalConfig.maxWorkers, others.length);
    return [
      { tests: others, workers },
      { tests: [...exclusive], workers: 1 },
    ].filter((phase) => phase.tests.length > 0);
  }

  private async runPhase(
    { tests, workers }: Phase,
    watcher: TestWatcher,
    serial: boolean,
    finish: (wasCutShort: boolean) => Promise<void>,
  ): Promise<void> {
    const { bail, watch, watchAll, workerIdleMemoryLimit } = this.globalConfig;
    const isWatching = watch || watchAll;
    const { default: Base } = fromJest<{ default: typeof JestRunner }>("@jest/core", "jest-runner");
    const runner = new Base({ ...this.globalConfig, maxWorkers: workers }, this.context);
    for (const name of EVENTS) {
      runner.on(name, async (event) => {
        if (this.finishing) return;
        if (name === "test-file-success" || name === "test-file-failure")
          this.noteResult(...(event as [Test, TestResult | SerializableError]));
        // On hearing of this result, Jest exits the process.
        if (bail > 0 && this.failedTests >= bail && !isWatching) await finish(true);
        await this.emit(name, event);
      });
    }
    await runner.runTests(tests, watcher, {
      serial: serial || (workers === 1 && !isWatching && !workerIdleMemoryLimit),
    });
  }

  private noteResult({ path }: Test, result: TestResult | SerializableError): void {
    if (!("numFailingTests" in result)) return void this.failures.set(path, result.message);
    this.failedTests += result.numFailingTests;
    if (result.numFailingTests > 0 || result.testExecError)
      this.failures.set(path, result.failureMessage ?? result.testExecError?.message ?? "");
  }

  private async emit(name: string, event: unknown): Promise<void> {
    for (const entry of this.listeners)
      if (entry.name === name) await entry.listener(event as never);
  }

  private async finish(run: RunSummary): Promise<void> {
    try {
      await Promise.all(this.projects.map((project) => project.stop()));
      if (
        this.dryRun ||
        !this.projects.some(({ settings }) => settings.openapi ?? settings.reports)
      )
        return;
      const { closeProjects } = require("./closing") as typeof import("./closing");
      // Jest knows no way to fail a run but a failed file, so the document stands as one.
      for (const [{ settings, tests }, message] of await closeProjects(this.projects, run)) {
        const document = { ...tests[0], path: settings.openapi?.path };
        await this.emit("test-file-start", [document]);
        await this.emit("test-file-failure", [document, { message, stack: "" }]);
      }
    } finally {
      run.folder.remove();
    }
  }

  /** Jest prints the stack of what a runner throws, so a failure's is just its message. */
  private stopperFor(error: unknown): unknown {
    if (!(error instanceof Failure)) return error;
    const secrets = new Secrets(this.projects[0]?.settings ?? { secrets: [], showSecrets: false });
    for (const { settings } of this.projects)
      for (const [name, value] of Object.entries(settings.headers)) secrets.noteNamed(name, value);
    const message = forDisplay(error.message, secrets);
    return Object.assign(new Failure(message), { stack: message });
  }
}
