// Decides whether a project's `@helper` scenarios are tests, and warns of those that never run.
import { displayPath } from "../../files/paths";
import { readText } from "../../files/read";
import { warn } from "../../output/warn";
import { quote } from "../../text/words";
import { lazy } from "../../util/memoize";
import { HELPERS_ARE_TESTS } from "../selection";
import { allTestFiles, isFeature } from "../test-files";
import type { Project } from "./project";

const calls = lazy(() => require("../helper-calls") as typeof import("../helper-calls"));

function mentionsHelper(file: string): boolean {
  try {
    return readText(file).includes("@helper");
  } catch {
    // The file fails by itself, and says why.
    return false;
  }
}

/** The whole project counts, so a file runs the same tests whichever others run with it. */
export function settleHelpers(project: Project, { warns }: { warns: boolean }): void {
  const { settings, stepFiles, context, folder } = project;
  const running = project.features.map(({ path }) => path);
  const tagged = running.filter(mentionsHelper).sort();
  // The search for an empty selection also goes through the files that do not run.
  if (tagged.length === 0 && !settings.tags && settings.onlyLine === undefined) return;
  const featureFiles = [...new Set([...tagged, ...allTestFiles(context).filter(isFeature)])];
  const files = { settings, stepFiles, featureFiles };
  if (!calls().helperTagApplies(files)) return void folder.claim(HELPERS_ARE_TESTS);
  if (!warns) return;
  for (const { file, line, title, isTitleFromRow } of calls().uncalledHelpers(tagged, files)) {
    // A row's title can hold a secret.
    const subject = isTitleFromRow ? "example row" : `scenario ${quote(title)}`;
    warn(
      `the ${subject} at ${displayPath(file)}:${line} never runs: it is tagged @helper, and nothing calls it. If it is a test, remove the tag.`,
    );
  }
}
