// Runs end-to-end tests on Jest 29.7 and 30, with a sandbox for each feature file and with shared ones.
// Usage: node __tests__/support/matrix.mjs [test file pattern ...]
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const given = process.argv.slice(2);
/** The install tests bring their own Jest. */
const patterns = given.length > 0 ? given : ["__tests__/e2e/(?!install)"];

const oldJest = fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-matrix-"));
try {
  fs.writeFileSync(path.join(oldJest, "package.json"), "{}");
  const install = ["install", "--silent", "--prefer-offline", "--ignore-scripts", "jest@29.7.0"];
  execFileSync("npm", install, { cwd: oldJest, stdio: "inherit" });
  for (const [version, home] of Object.entries({ 29.7: oldJest, 30: root })) {
    for (const isolate of ["true", "false"]) {
      console.log(`\nJest ${version}, isolate: ${isolate}`);
      const env = { ...process.env, TEST_JEST_HOME: home, TEST_ISOLATE: isolate };
      const jest = ["node_modules/jest/bin/jest.js", ...patterns];
      const { status } = spawnSync(process.execPath, jest, { cwd: root, env, stdio: "inherit" });
      if (status !== 0) process.exitCode = 1;
    }
  }
} finally {
  fs.rmSync(oldJest, { recursive: true, force: true });
}
