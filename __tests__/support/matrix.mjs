// Runs the tests that depend on Jest's version or on `isolate` in a real Jest 29.7 and 30.
// Usage: node __tests__/support/matrix.mjs [part of a test file's path ...]
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** These run in all four modes: on both versions, with `isolate` on and off. */
const IN_ALL_MODES = [
  "e2e/app",
  "slow/app-in-jest",
  "e2e/app-traps",
  "e2e/hooks",
  "slow/parallel",
  "slow/reports",
  "e2e/selection",
  "slow/selection",
  "e2e/shared-titles",
];

/** These choose `isolate` themselves. `npm test` runs them on a stand-in for Jest's runtime. */
const ON_BOTH_VERSIONS = ["e2e/changed-jest", "e2e/late-errors"];

/** These choose `isolate` themselves, or do not depend on it. Other suites run them on Jest 30. */
const ON_OLD_JEST = [
  "slow/config",
  "slow/report-verdicts",
  "slow/step-files",
  "slow/es-modules",
  "slow/isolate",
  "slow/project-settings",
  "slow/run-ends",
  "slow/watched-process",
  "slow/workers",
];

const root = fileURLToPath(new URL("../..", import.meta.url));
const oldJest = fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-matrix-"));
const homes = { 29.7: oldJest, 30: root };

const MODES = [
  { version: "29.7", isolate: true, names: [...IN_ALL_MODES, ...ON_BOTH_VERSIONS, ...ON_OLD_JEST] },
  { version: "29.7", isolate: false, names: IN_ALL_MODES },
  { version: "30", isolate: true, names: [...IN_ALL_MODES, ...ON_BOTH_VERSIONS] },
  { version: "30", isolate: false, names: IN_ALL_MODES },
];

const wanted = process.argv.slice(2);
const isWanted = (name) => wanted.length === 0 || wanted.some((part) => name.includes(part));

function passes({ version, isolate, names }) {
  const files = names.filter(isWanted).map((name) => `__tests__/${name}.test.ts`);
  if (files.length === 0) return true;
  console.log(`\nJest ${version}, isolate: ${isolate}`);
  const jest = ["node_modules/jest/bin/jest.js", "--config", "__tests__/support/matrix.config.js"];
  const env = { ...process.env, TEST_JEST_HOME: homes[version], TEST_ISOLATE: String(isolate) };
  // With this flag, a file that has been renamed is an error.
  const args = [...jest, "--runTestsByPath", ...files];
  return spawnSync(process.execPath, args, { cwd: root, env, stdio: "inherit" }).status === 0;
}

try {
  if (!MODES.some(({ names }) => names.some(isWanted)))
    throw new Error(`No test file of the matrix matches: ${wanted.join(" ")}`);
  fs.writeFileSync(path.join(oldJest, "package.json"), "{}");
  const install = ["install", "--silent", "--prefer-offline", "--ignore-scripts", "jest@29.7.0"];
  execFileSync("npm", [...install, "--no-audit"], { cwd: oldJest, stdio: "inherit" });
  if (MODES.map(passes).includes(false)) process.exitCode = 1;
} finally {
  fs.rmSync(oldJest, { recursive: true, force: true });
}
