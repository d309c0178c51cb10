import path from "node:path";
import type { Config } from "@jest/types";
import { Failure } from "../../errors/failure";

function hasFeatureFiles({
  roots,
  testPathIgnorePatterns,
  modulePathIgnorePatterns,
}: Config.ProjectConfig): boolean {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const ignored = [...testPathIgnorePatterns, ...modulePathIgnorePatterns].map(
    (pattern) => new RegExp(pattern),
  );
  const files = roots.flatMap((cwd) =>
    globSync("**/*.feature", { cwd, absolute: true, ignore: ["**/node_modules", "**/vendor"] }),
  );
  return files.some((file) => !ignored.some((pattern) => pattern.test(path.normalize(file))));
}

/**
 * A config's own value replaces the preset's, after which Jest would pass without ever seeing a
 * feature file.
 */
export function checkWiring(config: Config.ProjectConfig): string | undefined {
  if (!config.moduleFileExtensions.includes("feature") && hasFeatureFiles(config)) {
    const line = `moduleFileExtensions: ${JSON.stringify([...config.moduleFileExtensions, "feature"]).replaceAll(",", ", ")},`;
    throw new Failure(
      `Jest cannot see the .feature files: this config's "moduleFileExtensions" replaces the preset's. Write:\n\n  ${line}`,
    );
  }
  const mayFindFeatures = [...config.testMatch, ...config.testRegex.map(String)].some((pattern) =>
    /feature|\*$/.test(pattern),
  );
  if (mayFindFeatures || !hasFeatureFiles(config)) return undefined;
  return 'behat-api-jest: no .feature file runs, as this config\'s "testMatch" replaces the preset\'s. To run them, add "**/*.feature" to it.';
}
