// Decides whether a project's `@helper` scenarios are tests, and warns of those that never run.
import { displayPath } from "../../files/paths";
import { warn } from "../../output/warn";
import { quote } from "../../text/words";
import { lazy } from "../../util/memoize";
import { HELPERS_ARE_TESTS } from "../selection";
import { allTestFiles, isFeature, mentionsHelper } from "../test-files";
import type { Project } from "./project";

const calls = lazy(() => require("../helper-calls") as typeof import("../helper-calls"));

/** The files of helpers alone, which belong to a run that has all the other feature files. */
function helperFilesOfRun(running: string[], all: string[], rootDir: string): string[] {
  const isRunning = new Set(running);
  const absent = all.filter((file) => !isRunning.has(file));
  const isWhole = absent.every(
    (file) => mentionsHelper(file) && calls().hasOnlyHelpers(file, rootDir),
  );
  return isWhole ? absent : [];
}

/** The whole project counts, so a file runs the same tests whichever others run with it. */
export function settleHelpers(project: Project, { warns }: { warns: boolean }): void {
  const { settings, stepFiles, stepFeatures, context, folder } = project;
  const running = project.features.map(({ path }) => path);
  if (running.length === 0) return;
  const featureFiles = [...new Set([...stepFeatures, ...allTestFiles(context).filter(isFeature)])];
  const tagged = [
    ...running.filter(mentionsHelper),
    ...helperFilesOfRun(running, featureFiles, settings.rootDir),
  ].sort();
  // The search for an empty selection also goes through the files that do not run.
  const selects = settings.tags || settings.onlyLine !== undefined;
  if (tagged.length + stepFeatures.length === 0 && !selects) return;
  // The likeliest callers come first.
  const inOrder = [...new Set([...tagged, ...featureFiles])];
  const files = { settings, stepFiles, stepFeatures, featureFiles: inOrder };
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
