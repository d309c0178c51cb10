// A run of related tests passes if it selects none, so it warns of the changes that it cannot see.
import path from "node:path";
import type { Config } from "@jest/types";
import { displayPath, isInside } from "../../files/paths";
import { warn } from "../../output/warn";

function whyUnseen(file: string, config: Config.ProjectConfig): string | undefined {
  if (!config.roots.some((root) => isInside(root, file))) return 'it lies outside Jest\'s "roots"';
  if (!config.moduleFileExtensions.includes(path.extname(file).slice(1)))
    return '"moduleFileExtensions" lacks its extension';
  return undefined;
}

/** `files` are those that the feature files depend on. */
export function warnOfUnseenChanges(files: string[], config: Config.ProjectConfig): void {
  const unseen = files.find((file) => whyUnseen(file, config));
  if (unseen)
    warn(
      `a change to ${displayPath(unseen)} selects no feature file, as ${whyUnseen(unseen, config)}.`,
    );
}
