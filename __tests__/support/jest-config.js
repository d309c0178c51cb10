// What the Jest configs of this repository's suites have in common.
const path = require("node:path");

const ROOT = path.resolve(__dirname, "../..");

// The workers inherit these.
process.execArgv.push(...require("./v8-flags.js"));

/** The settings of a whole run. Many tests start a process and wait for it. */
const run = {
  maxWorkers: "100%",
  testTimeout: 600_000,
  testSequencer: require.resolve("./longest-first.js"),
};

/** A Jest project of the tests in these folders. */
function projectOf(...folders) {
  return {
    preset: "behat-api-jest",
    rootDir: ROOT,
    roots: folders,
    testMatch: ["**/*.test.ts"],
    testEnvironment: require.resolve("./environment.js"),
    transform: { "\\.ts$": require.resolve("./transformer.js") },
    // The helpers in JavaScript run as they are, which spares loading Babel.
    transformIgnorePatterns: ["\\.[cm]?js$"],
  };
}

/** The config of a suite that has a folder and an npm script of its own. */
const suiteIn = (folder) => ({ ...run, ...projectOf(folder) });

module.exports = { projectOf, run, suiteIn };
