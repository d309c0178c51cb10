import type { Config } from "jest";

const config: Config = {
  // Most tests start a Jest of their own, and wait for it.
  maxWorkers: "100%",
  testTimeout: 300_000,
  projects: [
    {
      displayName: "preset",
      preset: "behat-api-jest",
      roots: ["<rootDir>/__tests__"],
      testMatch: ["**/*.test.ts"],
      testPathIgnorePatterns: [
        "/__tests__/conformance/",
        "/__tests__/bench/",
        "/__tests__/installs/",
      ],
    },
    "<rootDir>/examples/users-api",
  ],
};

export default config;
