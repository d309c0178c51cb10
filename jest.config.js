const { availableParallelism } = require("node:os");
const { projectOf, run } = require("./__tests__/support/jest-config.js");

// The suites that need more than Node, npm and git have configs of their own, in their folders.
/** @type {import("jest").Config} */
module.exports = {
  ...run,
  // More than there are cores, as many tests wait for something that must not happen.
  maxWorkers: availableParallelism() + 2,
  projects: [
    { displayName: "preset", ...projectOf("<rootDir>/__tests__/unit", "<rootDir>/__tests__/e2e") },
    "<rootDir>/examples/users-api",
  ],
};
