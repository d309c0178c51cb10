import fs from "node:fs";
import type { Config } from "@jest/types";
import { absolutePath } from "../../options/environment";

const KINDS = ["html", "junit", "messages", "coverage"];

/**
 * An earlier run's reports must not pass for those of a run that cannot start or is killed. The
 * options are read unchecked, as a wrong one is among the causes.
 */
export function removeStaleReports(config: Config.ProjectConfig): void {
  const { testEnvironmentOptions, rootDir } = config;
  const { reports } = Object(testEnvironmentOptions.behatApi) as { reports?: unknown };
  for (const kind of KINDS) {
    const name = (Object(reports) as Record<string, unknown>)[kind];
    if (typeof name !== "string") continue;
    const file = absolutePath(name, rootDir);
    try {
      if (fs.lstatSync(file).isFile()) fs.rmSync(file);
      // A link is the user's, and the next report is written through it.
      else if (fs.statSync(file).isFile()) fs.truncateSync(file);
    } catch {
      // There is none. Or it cannot be written either, which the end of the run will say.
    }
  }
}
