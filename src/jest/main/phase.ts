import type { Test, TestCaseResult, TestEvents } from "@jest/test-result";
import type { default as JestRunner, TestRunnerContext, TestWatcher } from "jest-runner";
import { warn } from "../../output/warn";
import { jestRunner, passJestToWorkers } from "../internals/installed-jest";
import { onFileEvent } from "../internals/worker-events";
import type { FileEvent, GlobalConfig } from "../protocol";
import type { Phase } from "./plan";
import { SharedFiles, type FileListener } from "./shared-files";
import { isWatching } from "./watching";

export interface RunListener extends FileListener {
  startCase(event: TestEvents["test-case-start"]): Promise<void>;
  endCase(file: string, result: TestCaseResult): Promise<void>;
}

export interface RunSetup {
  globalConfig: GlobalConfig;
  context: TestRunnerContext;
  watcher: TestWatcher;
  /** Whether Jest wants no worker processes. */
  serial: boolean;
  listener: RunListener;
  /** Jest's order of all tests. */
  order: Test[];
}

/** What a test that Jest's runner is given stands for: the user's own, or a shared sandbox. */
type Jobs = Map<Test, Test | SharedFiles>;

/** Runs the tests of one phase through Jest's own runner. */
export class PhaseRun {
  private readonly shared: SharedFiles[];
  /** Jest does not wait for a listener to a worker's message, so they wait for each other. */
  private handling: Promise<void> = Promise.resolve();

  constructor(
    private readonly phase: Phase,
    private readonly setup: RunSetup,
  ) {
    this.shared = phase.shares
      .filter(({ project }) => project.sharesSandbox)
      .map(({ project, features }) => new SharedFiles(project, features, setup.listener));
  }

  async run(): Promise<void> {
    this.setup.watcher.on("change", ({ interrupted }) => void (interrupted && this.cancel()));
    // Those that share sandboxes go last: each holds its worker until no file is left.
    let jobs: Jobs = new Map([...this.isolatedJobs(), ...this.sandboxJobs()]);
    while (jobs.size > 0) {
      await this.runJobs(jobs);
      if (this.setup.watcher.isInterrupted()) return;
      const unshared = this.shared.flatMap((files) =>
        files.takeUnshareable().map((test) => [files.project.forWorker(test), test] as const),
      );
      for (const files of this.shared)
        for (const { message } of await files.settle())
          warn(`one worker could not run feature files, and left them to the others: ${message}`);
      jobs = new Map([...unshared, ...this.sandboxJobs()]);
    }
  }

  private isolatedJobs(): Jobs {
    const pairs = this.phase.shares.flatMap(({ project, features, plainTests }) =>
      [...plainTests, ...(project.sharesSandbox ? [] : features)].map(
        (test) => [project.forWorker(test), test] as const,
      ),
    );
    if (this.phase.workers === 1) return new Map(pairs);
    const places = new Map(this.setup.order.map((test, place) => [test, place]));
    return new Map(pairs.sort(([, a], [, b]) => (places.get(a) ?? 0) - (places.get(b) ?? 0)));
  }

  private sandboxJobs(): Jobs {
    return new Map(
      this.shared.flatMap((files) =>
        files.sandboxes(this.phase.workers).map((test) => [files.project.forWorker(test), files]),
      ),
    );
  }

  private async runJobs(jobs: Jobs): Promise<void> {
    const { globalConfig, context, watcher, serial } = this.setup;
    const { workerIdleMemoryLimit } = globalConfig;
    const { workers } = this.phase;
    passJestToWorkers();
    const runner = new (jestRunner())({ ...globalConfig, maxWorkers: workers }, context);
    this.listenTo(runner, jobs);
    const needsWorker = workers > 1 || isWatching(globalConfig) || Boolean(workerIdleMemoryLimit);
    await runner.runTests([...jobs.keys()], watcher, { serial: serial || !needsWorker });
    await this.handling;
  }

  private inTurn<Event>(handle: (event: Event) => Promise<void> | undefined) {
    return (event: Event): Promise<void> => {
      this.handling = this.handling.then(() => handle(event));
      // The failure is thrown when the jobs have ended.
      return this.handling.catch(() => this.cancel());
    };
  }

  private cancel(): void {
    for (const files of this.shared) files.cancel();
  }

  private listenTo(runner: JestRunner, jobs: Jobs): void {
    const { listener } = this.setup;
    const on = <Name extends keyof TestEvents>(
      name: Name,
      handle: (event: TestEvents[Name]) => Promise<void> | undefined,
    ): unknown => runner.on(name, this.inTurn(handle));
    const jobOf = (test: Test): Test | SharedFiles => jobs.get(test) ?? test;

    on("test-file-start", ([test]) => {
      const job = jobOf(test);
      return job instanceof SharedFiles ? undefined : listener.start(job);
    });
    on("test-file-success", ([test, result]) => {
      const job = jobOf(test);
      if (job instanceof SharedFiles) return job.onClosed(test.path, result);
      return listener.succeed(job, result);
    });
    on("test-file-failure", ([test, error]) => {
      const job = jobOf(test);
      if (job instanceof SharedFiles) return job.onBroken(test.path, error);
      return listener.fail(job, error);
    });
    on("test-case-start", (event) => listener.startCase(event));
    on("test-case-result", ([file, result]) => listener.endCase(file, result));
    const filesOf = ({ project: id }: FileEvent): SharedFiles | undefined =>
      this.shared.find(({ project }) => project.id === id);
    onFileEvent(
      runner,
      this.inTurn((event) => filesOf(event)?.onFileEvent(event)),
    );
  }
}
