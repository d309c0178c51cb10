// The runner's own files, in reports/mutation. It loads before ./fence.cjs, which would stop it.
const { existsSync, mkdirSync, readFileSync, writeFileSync } = require("node:fs");
const path = require("node:path");

/** This file runs in reports/mutation/temp/SANDBOX. */
const pathOf = (name) => path.resolve(__dirname, "../../../..", name);

exports.readReport = (name) =>
  existsSync(pathOf(name)) ? readFileSync(pathOf(name), "utf8") : undefined;

exports.writeReport = (name, text) => {
  mkdirSync(path.dirname(pathOf(name)), { recursive: true });
  writeFileSync(pathOf(name), text);
};
