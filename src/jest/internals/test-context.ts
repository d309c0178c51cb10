// Gives one test a config of its own. Jest reads it from the test each time, and not from the
// project.
//
// Upstream: packages/jest-runner/src/{index,runTest}.ts and jest-reporters/src/Status.ts. Read in
// 29.7.0, 30.0.0, 30.4.2 and 30.5.2.
import type { Test, TestContext } from "@jest/test-result";
import type { Config } from "@jest/types";

export function withConfig(
  context: TestContext,
  changes: Partial<Config.ProjectConfig>,
): TestContext {
  return { ...context, config: Object.freeze({ ...context.config, ...changes }) };
}

/** The undocumented `runtime` option names the class that loads modules. A project's own stays. */
export function runtimeOption(config: Config.ProjectConfig): Partial<Config.ProjectConfig> {
  return { runtime: config.runtime ?? require.resolve("./runtime") };
}

/** Jest's status line reads the name of a running file's project again after each test. */
export function withLiveName(test: Test, get: () => Config.DisplayName): Test {
  const config = Object.defineProperty({ ...test.context.config }, "displayName", { get });
  return { ...test, context: { ...test.context, config } };
}
