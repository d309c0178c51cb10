// Jest's config for matrix.mjs, which picks files from both folders.
const { projectOf, run } = require("./jest-config");

module.exports = { ...run, ...projectOf("<rootDir>/__tests__/e2e", "<rootDir>/__tests__/slow") };
