// `npm run mutate`: plants small faults in the checks, and counts those that their unit tests notice.
export default {
  mutate: ["src/assertions/**/*.ts"],
  testRunner: "jest",
  jest: { configFile: "__tests__/mutation/jest.config.js", enableFindRelatedTests: false },
  coverageAnalysis: "perTest",
  concurrency: 1,
  // A process that has started Jest a thousand times takes several times as long for the next.
  maxTestRunnerReuse: 100,
  // A timeout counts as noticed, so a busy machine must not cause one.
  timeoutMS: 60_000,
  incremental: true,
  incrementalFile: "reports/mutation/incremental.json",
  tempDirName: "reports/mutation/temp",
  // Only these are copied into its sandbox.
  ignorePatterns: ["/*", "!/src", "!/__tests__", "!/package.json", "!/tsconfig.json"],
  disableTypeChecks: false,
  reporters: ["progress-append-only", "clear-text", "html"],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { high: 95, low: 90, break: 90 },
};
