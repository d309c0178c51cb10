// `npm run mutate`: plants small faults in the source, and counts those that the tests notice.
// The mutation section of docs/CONTRIBUTING.md has the method.
const { MUTATE_SAMPLE, MUTATE_SEED = "1" } = process.env;
const results = MUTATE_SAMPLE ? `sample-${MUTATE_SAMPLE}-${MUTATE_SEED}` : "all";

export default {
  mutate: [
    "src/{assertions,steps,client,logins,services}/**/*.ts",
    // These run in a process of their own, or need a database server.
    "!src/services/server/{supervisor,process-tree}.ts",
    "!src/services/database/engines/{postgres,mysql,mongodb}/**",
  ],
  plugins: ["./__tests__/mutation/plugins.mjs"],
  testRunner: "in-process",
  checkers: MUTATE_SAMPLE ? ["sample"] : [],
  buildCommand: "node __tests__/mutation/build.cjs",
  coverageAnalysis: "perTest",
  concurrency: 1,
  // Each mutant leaves an engine behind in memory.
  maxTestRunnerReuse: 400,
  // The runner has its own limit for each test. This one is for a mutant that blocks the process.
  timeoutMS: 90_000,
  dryRunTimeoutMinutes: 30,
  incremental: true,
  incrementalFile: `reports/mutation/${results}.json`,
  tempDirName: "reports/mutation/temp",
  // Only these are copied into its sandbox.
  ignorePatterns: ["/*", "!/{src,dist,preset,docs,examples,__tests__}", "!/package.json"],
  disableTypeChecks: false,
  reporters: ["progress-append-only", "clear-text", "html"],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { high: 95, low: 85, break: 85 },
};
