import type { SerializableError, Test, TestResult } from "@jest/test-result";
import { warn } from "../../output/warn";
import { unsupportedJest } from "../internals/assumptions";
import { jestVersion } from "../internals/installed-jest";
import { addFailure, toSerializable, withClosing } from "../internals/results";
import type { FileEvent } from "../protocol";
import { readWorkerConfig, unshareableNotes, writeWorkerConfig } from "../worker-config";
import type { Project } from "./project";

/** Where each file's start and end are told. */
export interface FileListener {
  start(test: Test): Promise<void>;
  succeed(test: Test, result: TestResult): Promise<void>;
  fail(test: Test, error: SerializableError): Promise<void>;
}

const LOST = {
  message: "The worker process that ran this file ended before the file did.",
  stack: "",
};

const LOST_IN_CLOSING = {
  message: "The worker process that ran this file ended while its sandbox was closing.",
  stack: "",
};

/**
 * The feature files of a project that share sandboxes. Jest takes each sandbox for one test file.
 * The sandboxes claim the real files one by one, and this tells Jest of each as if it ran alone.
 */
export class SharedFiles {
  private readonly unfinished: Map<string, Test>;
  private readonly started = new Set<string>();
  private readonly lastResults = new Map<string, { file: string; result: TestResult }>();
  private hasOpened = false;
  private errors: SerializableError[] = [];
  private startedEarlier = 0;

  constructor(
    readonly project: Project,
    tests: Test[],
    private readonly listener: FileListener,
  ) {
    this.unfinished = new Map(tests.map((test) => [test.path, test]));
  }

  /** Tests for Jest to run, each of which opens one sandbox. */
  sandboxes(workers: number): Test[] {
    return [...this.unfinished.values()].slice(0, workers);
  }

  async onFileEvent(event: FileEvent): Promise<void> {
    if (event.kind === "open") await this.onOpened(event.sandbox);
    else if (event.kind === "start") await this.start(event.file);
    else if (event.kind === "failure") await this.fail(event.file, event.error);
    else if (event.isLast) this.lastResults.set(event.sandbox, event);
    else await this.succeed(event.file, event.result);
  }

  /** What belongs to the whole sandbox goes with its last file. */
  async onClosed(sandbox: string, closing: TestResult): Promise<void> {
    const last = this.takeLast(sandbox);
    if (!this.hasOpened)
      this.errors.push(toSerializable(unsupportedJest("a worker's events do not arrive")));
    if (last) await this.succeed(last.file, withClosing(last.result, closing, this.config));
    else if (closing.testExecError) this.errors.push(closing.testExecError);
  }

  async onBroken(sandbox: string, error: SerializableError): Promise<void> {
    const last = this.takeLast(sandbox);
    if (!last) return void this.errors.push(error);
    addFailure(last.result, error, this.config);
    await this.succeed(last.file, last.result);
  }

  /**
   * After all sandboxes have ended. A file that one of them took and never finished fails. So do
   * the rest if none could start any, as when a step file throws. Others are left for new
   * sandboxes. Returns the errors that no file has failed with.
   */
  async settle(): Promise<SerializableError[]> {
    const { errors } = this;
    const isStuck = this.started.size === this.startedEarlier;
    const lost = [...this.unfinished.keys()].filter(
      (file) => isStuck || this.project.folder.isClaimed(file),
    );
    for (const file of lost) await this.fail(file, errors[0] ?? LOST);
    this.errors = [];
    this.startedEarlier = this.started.size;
    return lost.length > 0 ? [] : errors;
  }

  /** If a sandbox has found that it cannot be shared, gives up the files that none has taken. */
  takeUnshareable(): Test[] {
    const { folder } = this.project;
    const [fault] = unshareableNotes.all(this.project);
    const tests = [...this.unfinished.values()].filter(({ path }) => !folder.isClaimed(path));
    if (fault === undefined || tests.length === 0) return [];
    warn(
      `each feature file gets a sandbox of its own, as with isolate: true, because in Jest ${jestVersion()} ${fault}.`,
    );
    writeWorkerConfig(folder, { ...readWorkerConfig(folder), queue: [] });
    for (const { path } of tests) this.unfinished.delete(path);
    return tests;
  }

  /** Leaves no file for the sandboxes to take. */
  cancel(): void {
    for (const file of this.unfinished.keys()) this.project.folder.claim(file);
  }

  private get config() {
    return this.project.context.config;
  }

  /** Jest opens a sandbox again if its worker has died, and the second one would close well. */
  private async onOpened(sandbox: string): Promise<void> {
    this.hasOpened = true;
    if (this.lastResults.has(sandbox)) await this.onBroken(sandbox, LOST_IN_CLOSING);
  }

  private takeLast(sandbox: string): { file: string; result: TestResult } | undefined {
    const last = this.lastResults.get(sandbox);
    this.lastResults.delete(sandbox);
    return last;
  }

  private async start(file: string): Promise<void> {
    const test = this.unfinished.get(file);
    if (!test || this.started.has(file)) return;
    this.started.add(file);
    await this.listener.start(test);
  }

  private async finish(file: string): Promise<Test | undefined> {
    await this.start(file);
    const test = this.unfinished.get(file);
    this.unfinished.delete(file);
    return test;
  }

  private async succeed(file: string, result: TestResult): Promise<void> {
    const test = await this.finish(file);
    if (test) await this.listener.succeed(test, result);
  }

  private async fail(file: string, error: SerializableError): Promise<void> {
    const test = await this.finish(file);
    if (test) await this.listener.fail(test, error);
  }
}
