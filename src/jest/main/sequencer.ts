import type { Test, TestContext } from "@jest/test-result";
import type { ShardOptions } from "@jest/test-sequencer";
import type { Config } from "@jest/types";
import { jestSequencer, passJestToWorkers } from "../internals/installed-jest";
import { removeStaleReports } from "./stale-reports";
import { onlySuites } from "./suite-files";
import { warnOfMarkdown } from "./wiring";

interface Run {
  contexts: readonly TestContext[];
  globalConfig: Config.GlobalConfig;
}

/**
 * Jest's own sequencer. It sees a run before `globalSetup` does, and also one without any test,
 * which never reaches the runner. A config may replace it, so the runner relies on none of this.
 */
export default class Sequencer extends jestSequencer() {
  /** Jest 29 passes nothing. */
  constructor(private readonly run: Run | undefined) {
    super(run as Run);
    // The transformers need it also where a config has another runner.
    passJestToWorkers();
  }

  override shard(tests: Test[], options: ShardOptions): Test[] | Promise<Test[]> {
    return super.shard(onlySuites(tests), options);
  }

  override sort(given: Test[]): Test[] | Promise<Test[]> {
    const tests = onlySuites(given);
    if (this.run) prepare(this.run, tests);
    return super.sort(tests);
  }
}

function prepare({ contexts, globalConfig }: Run, tests: Test[]): void {
  const { listTests, collectTests, watch, watchAll, onlyFailures } = globalConfig;
  if ([listTests, collectTests, watch, watchAll, onlyFailures].some(Boolean)) return;
  const running = new Set(tests.map(({ context }) => context));
  for (const { config } of running.size > 0 ? running : contexts) {
    removeStaleReports(config);
    if (running.size === 0) warnOfMarkdown(config);
  }
}
