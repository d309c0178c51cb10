// A suite may have a `@helper` tag of its own, and would lose those tests in silence.
import { displayPath } from "../../files/paths";
import { readText } from "../../files/read";
import { warn } from "../../output/warn";
import { listSome } from "../../text/words";
import { allTestFiles, isFeature } from "../test-files";
import type { Project } from "./project";

const HELPER_TAG = /^[ \t]*(@\S+[ \t]+)*@helper(?!\S)/m;
const CALL = /I run the scenario/;

/** A file that cannot be read fails by itself, and says why. */
function holds(file: string, pattern: RegExp): boolean {
  try {
    return pattern.test(readText(file));
  } catch {
    return false;
  }
}

export function warnOfUnusedHelpers({ features, stepFiles, context }: Project): void {
  const files = features.map(({ path }) => path).filter((file) => holds(file, HELPER_TAG));
  if (files.length === 0) return;
  const callers = [...allTestFiles(context).filter(isFeature), ...stepFiles];
  if (callers.some((file) => holds(file, CALL))) return;
  warn(
    `a scenario tagged @helper is no test, and nothing has "I run the scenario", so those of ${listSome(files.map(displayPath).sort(), 5, 200)} never run. If they are tests, rename the tag.`,
  );
}
