/** @jest-config-loader-options {"transpileOnly": true} */
import { availableParallelism } from "node:os";
import type { Config } from "jest";
import { projectOf, run } from "./__tests__/support/jest-config.js";

// The suites that need more than Node, npm and git have configs of their own, in their folders.
const config: Config = {
  ...run,
  // One more than there are cores, as many tests wait for something that must not happen.
  maxWorkers: availableParallelism() + 1,
  testSequencer: "<rootDir>/__tests__/support/longest-first.js",
  projects: [
    { displayName: "preset", ...projectOf("<rootDir>/__tests__/unit", "<rootDir>/__tests__/e2e") },
    "<rootDir>/examples/users-api",
  ],
};

export default config;
