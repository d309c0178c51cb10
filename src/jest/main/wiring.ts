import path from "node:path";
import type { Config } from "@jest/types";
import { Failure } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { warn } from "../../output/warn";
import { listSome } from "../../text/words";
import { findFiles } from "./find-files";

/** Files that Jest cannot see, and that its config does not leave out on purpose. */
function unseenFiles(glob: string, folders: string[], config: Config.ProjectConfig): string[] {
  const patterns = [...config.testPathIgnorePatterns, ...config.modulePathIgnorePatterns];
  const ignored = patterns.map((pattern) => new RegExp(pattern));
  return folders
    .flatMap((folder) => findFiles([glob], folder, ["**/vendor/**"]))
    .filter((file) => !ignored.some((pattern) => pattern.test(path.normalize(file))));
}

function hasFeatureFiles(config: Config.ProjectConfig): boolean {
  return unseenFiles("**/*.feature", config.roots, config).length > 0;
}

/**
 * A config's own value replaces the preset's, after which Jest would pass without ever seeing a
 * feature file.
 */
export function checkWiring(config: Config.ProjectConfig): void {
  if (!config.moduleFileExtensions.includes("feature") && hasFeatureFiles(config)) {
    const extensions = [...config.moduleFileExtensions, "feature"].map((name) => `"${name}"`);
    throw new Failure(
      `Jest cannot see the .feature files: this config's "moduleFileExtensions" replaces the preset's. Write:\n\n  moduleFileExtensions: [${extensions.join(", ")}],`,
    );
  }
  const patterns = [...config.testMatch, ...config.testRegex.map(String)];
  const mayFindFeatures = patterns.some((pattern) => /feature|\*$/.test(pattern));
  if (mayFindFeatures || !hasFeatureFiles(config)) return;
  warn(
    'no .feature file runs, as this config\'s "testMatch" replaces the preset\'s. To run them, add "**/*.feature" to it.',
  );
}

export function warnOfMarkdown(config: Config.ProjectConfig): void {
  const files = unseenFiles("**/*.feature.md", config.roots, config).map(displayPath);
  if (files.length === 0) return;
  warn(
    `Gherkin in Markdown is not read, so nothing runs of ${listSome(files.sort(), 5, 200)}. Move the scenarios into .feature files.`,
  );
}
