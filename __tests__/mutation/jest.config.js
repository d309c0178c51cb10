// Runs the unit tests of src/assertions/ on the source alone, without a build. Stryker starts Jest
// once for each of some thousand mutants, so all here serves a quick start and a quick end.
module.exports = {
  rootDir: "../..",
  roots: ["<rootDir>/__tests__/mutation"],
  testMatch: ["**/all-in-one.js"],
  testEnvironment: require.resolve("./environment.js"),
  transform: { "\\.ts$": "<rootDir>/__tests__/mutation/transformer.js" },
  moduleFileExtensions: ["ts", "js", "json"],
};
