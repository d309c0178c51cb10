// In one test file the source is loaded once, and not once for each file of tests.
const fs = require("node:fs");
const path = require("node:path");

const folder = path.join(__dirname, "../unit/assertions");

// Stryker names the tests that reach a mutant, and each name starts with its file.
const wanted = globalThis.testNamePattern?.replaceAll("\\", "");

for (const file of fs.readdirSync(folder, { recursive: true }).sort()) {
  if (!file.endsWith(".test.ts") || wanted?.includes(file) === false) continue;
  describe(file, () => void require(path.join(folder, file)));
}
