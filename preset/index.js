const fs = require("node:fs");
const path = require("node:path");
const { escapeRegExp } = require("../dist/text/words");

const own = (file) => path.join(__dirname, file);
// Jest puts <rootDir> into a pattern unescaped, which a folder such as "c++" would break.
const asPattern = (folder) => escapeRegExp(folder.replaceAll(path.sep, "/")).replaceAll("\\/", "/");

module.exports = {
  runner: own("runner.js"),
  testSequencer: own("../dist/jest/main/sequencer.js"),
  resolver: own("../dist/jest/transform/resolver.js"),
  dependencyExtractor: own("../dist/jest/main/dependency-extractor.js"),
  ...(process.versions.pnp && { setupFiles: [own("../dist/jest/sandbox/pnp.js")] }),
  setupFilesAfterEnv: [own("../dist/jest/sandbox/setup.js")],
  moduleFileExtensions: [
    "js",
    "mjs",
    "cjs",
    "jsx",
    "ts",
    "mts",
    "cts",
    "tsx",
    "json",
    "node",
    "feature",
    // Jest notices a changed OpenAPI document only if it has one of these extensions.
    "yaml",
    "yml",
  ],
  testMatch: [
    "**/*.feature",
    "**/__tests__/**/*.?([mc])[jt]s?(x)",
    "**/?(*.)+(spec|test).?([mc])[jt]s?(x)",
  ],
  // This spares Jest from reading Composer's packages. Their tests are left out wherever it starts.
  modulePathIgnorePatterns: fs.existsSync("composer.json")
    ? [`^${asPattern(path.resolve("vendor"))}/`]
    : [],
  transform: {
    "\\.feature$": own("feature-transformer.js"),
    "\\.[cm]?tsx?$": own("typescript-transformer.js"),
    "\\.[cm]?jsx?$": own("javascript-transformer.js"),
  },
  // A linked copy of this package lies outside node_modules.
  transformIgnorePatterns: [
    "/node_modules/",
    "\\.pnp\\.[^\\/]+$",
    `^${asPattern(own(".."))}/(dist|preset)/`,
  ],
};
