import type { TestFileEvent, TestResult } from "@jest/test-result";
import type { Feature } from "../../gherkin/feature";
import { RunFolder } from "../../run/folder";
import type { Host } from "../internals/host";
import { outOfSandbox, startFile, toSerializable } from "../internals/results";
import { SharedCircus } from "../internals/shared-circus";
import { sendFileEvent } from "../internals/worker-events";
import type { FileNews } from "../protocol";
import { readWorkerConfig, unshareableNotes } from "../worker-config";
import { defineFeatureTests } from "./feature-tests";
import { openFeature } from "./open-feature";
import { importStepFiles } from "./step-files";
import { suiteOf } from "./suites";

/** The way to the main process. */
interface Channel {
  project: string;
  sandbox: string;
  send?: TestFileEvent;
}

/** Runs feature files one after another, until other workers have left none. */
class SharedSandbox {
  private readonly folder: RunFolder;
  private readonly queue: string[];
  private readonly framework: SharedCircus;

  constructor(
    private readonly host: Host,
    private readonly channel: Channel,
  ) {
    this.folder = RunFolder.of(channel.project);
    const { queue, testRunner } = readWorkerConfig(this.folder);
    this.queue = queue.toReversed();
    this.framework = new SharedCircus(host, testRunner);
  }

  async run(): Promise<TestResult> {
    const { host, framework } = this;
    await this.tell(this.channel.sandbox, { kind: "open" });
    const { fault, result: empty } = await framework.open(this.channel.send);
    if (fault) {
      unshareableNotes.add({ folder: this.folder }, fault);
      return empty;
    }
    try {
      await importStepFiles(host.global, (file) => host.load(file));
      await this.runFiles();
    } catch (error) {
      await framework.close();
      throw error;
    }
    const closing = await framework.close();
    host.confirm(closing, 0);
    // What goes through the channel is copied anyway.
    return outOfSandbox(closing);
  }

  private async runFiles(): Promise<void> {
    // Titles and snapshots have their secrets hidden, and must not depend on which file ran before.
    const { secrets, workerConfig } = suiteOf(this.host.global);
    const forgetSecrets = secrets.checkpoint();
    // But a step file can carry a token from file to file, and so into a later failure.
    const keepsHiding = Boolean(workerConfig?.stepFiles.length);
    let feature = await this.claimFeature();
    while (feature) {
      const { file } = feature;
      forgetSecrets({ keepsHiding });
      await this.tell(file, { kind: "start" });
      const result = await this.runFile(feature).catch((error: unknown) => this.fail(file, error));
      feature = result && this.shouldEndAfter(result) ? undefined : await this.claimFeature();
      if (result) await this.tell(file, { kind: "result", result, isLast: !feature });
    }
  }

  /** The next file that can be read. A broken one fails alone. */
  private async claimFeature(): Promise<Feature | undefined> {
    for (let file = this.queue.pop(); file; file = this.queue.pop()) {
      try {
        if (this.folder.claim(file)) return openFeature(file, this.host.global);
      } catch (error) {
        await this.fail(file, error);
      }
    }
    return undefined;
  }

  /**
   * Jest may be about to bail out, or may want a fresh worker. The runner opens another sandbox.
   */
  private shouldEndAfter({ numFailingTests }: TestResult): boolean {
    const { bail, workerIdleMemoryLimit: limit } = this.host.globalConfig;
    if (bail > 0 && numFailingTests > 0) return true;
    return typeof limit === "number" && process.memoryUsage().heapUsed > limit;
  }

  private async runFile(feature: Feature): Promise<TestResult> {
    const { host } = this;
    const complete = startFile(host);
    const result = await this.framework.run(feature.file, (jest) =>
      defineFeatureTests(feature, host.global, jest),
    );
    const completed = complete(result);
    host.observer?.finish?.(result);
    return completed;
  }

  private async fail(file: string, error: unknown): Promise<undefined> {
    await this.tell(file, { kind: "failure", error: toSerializable(error) });
  }

  private async tell(file: string, news: FileNews): Promise<void> {
    const { project, sandbox, send } = this.channel;
    await sendFileEvent(send, { ...news, project, sandbox, file });
  }
}

/** The result says only how the sandbox closed. Each file's own goes through the channel. */
export function runQueue(host: Host, channel: Channel): Promise<TestResult> {
  return new SharedSandbox(host, channel).run();
}
