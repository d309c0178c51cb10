/** @jest-config-loader-options {"transpileOnly": true} */
import type { Config } from "jest";
import { projectOf, run } from "./__tests__/support/jest-config.js";

// The suites that need more than Node, npm and git have configs of their own, in their folders.
const config: Config = {
  ...run,
  projects: [
    { displayName: "preset", ...projectOf("<rootDir>/__tests__/unit", "<rootDir>/__tests__/e2e") },
    "<rootDir>/examples/users-api",
  ],
};

export default config;
