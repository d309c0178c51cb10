import type { TestFileEvent, TestResult } from "@jest/test-result";
import type { Feature } from "../../gherkin/feature";
import { RunFolder } from "../../run/folder";
import { findCircusCore } from "../circus";
import { jestUtil } from "../internals/installed-jest";
import { FILE_EVENT, type FileNews } from "../protocol";
import { toSerializable } from "../results";
import { readWorkerConfig } from "../worker-config";
import { defineFeatureTests } from "./feature-tests";
import type { Host } from "./host";
import { openFeature } from "./open-feature";
import { SharedCircus, type Framework } from "./shared-circus";
import { importStepFiles } from "./step-files";
import { suiteOf } from "./suites";

/** The way to the main process. */
interface Channel {
  project: string;
  sandbox: string;
  send?: TestFileEvent;
}

type ConsoleBuffer = NonNullable<TestResult["console"]>;

/** Runs feature files one after another, until other workers have left none. */
class SharedSandbox {
  private readonly folder: RunFolder;
  private readonly queue: string[];
  private readonly circus: SharedCircus;
  private readonly console: { getBuffer?(): ConsoleBuffer | undefined };

  constructor(
    private readonly host: Host,
    private readonly channel: Channel,
  ) {
    this.folder = RunFolder.of(channel.project);
    const { queue, testRunner } = readWorkerConfig(this.folder);
    this.queue = queue.toReversed();
    this.circus = new SharedCircus(host, findCircusCore(testRunner) ?? "");
    this.console = host.global.console as never;
  }

  async run(framework: Framework): Promise<TestResult> {
    const { host, circus } = this;
    await circus.open(framework, this.channel.send);
    try {
      await importStepFiles(host.global, (file) => host.load(file));
      await this.runFiles();
    } catch (error) {
      await circus.close();
      throw error;
    }
    // The sandbox's prototypes would keep it alive. What goes through the channel is copied anyway.
    return jestUtil().deepCyclicCopy(await circus.close(), { keepPrototype: false });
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
    const start = Date.now();
    const result = await this.circus.run(feature.file, (jest) =>
      defineFeatureTests(feature, host.global, jest),
    );
    const printed = this.console.getBuffer?.()?.splice(0);
    host.observer?.finish();
    const end = Date.now();
    const slow = (end - start) / 1000 > host.config.slowTestThreshold;
    if (host.globalConfig.logHeapUsage) result.memoryUsage = process.memoryUsage().heapUsed;
    return {
      ...result,
      console: printed,
      perfStats: { ...result.perfStats, start, end, runtime: end - start, slow },
      skipped: !result.testExecError && result.numPendingTests === result.testResults.length,
    };
  }

  private async fail(file: string, error: unknown): Promise<undefined> {
    await this.tell(file, { kind: "failure", error: toSerializable(error) });
  }

  private async tell(file: string, news: FileNews): Promise<void> {
    const { project, sandbox, send } = this.channel;
    await send?.(FILE_EVENT as never, [{ ...news, project, sandbox, file }] as never);
  }
}

/** The result says only how the sandbox closed. Each file's own goes through the channel. */
export function runQueue(host: Host, framework: Framework, channel: Channel): Promise<TestResult> {
  return new SharedSandbox(host, channel).run(framework);
}
