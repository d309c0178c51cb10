import type { Test, TestCaseResult } from "@jest/test-result";
import { withLiveName } from "../internals/test-context";

/**
 * Without workers, Jest's status line has no counts. It does redraw the name of the running file's
 * project after each test, so the count goes there.
 */
export class LiveCount {
  private passed = 0;
  private failed = 0;

  add({ status, invocations = 1 }: TestCaseResult): void {
    // This attempt replaces one that failed.
    if (invocations > 1) this.failed--;
    if (status === "passed") this.passed++;
    if (status === "failed") this.failed++;
  }

  /** The test as the status line is to show it. */
  label(test: Test): Test {
    const { config } = test.context;
    return withLiveName(test, () => ({
      name: [config.displayName?.name, this.describe()].filter(Boolean).join(" "),
      color: this.failed > 0 ? "red" : "green",
    }));
  }

  private describe(): string {
    return `Tests: ${this.failed > 0 ? `${this.failed} failed, ` : ""}${this.passed} passed`;
  }
}
