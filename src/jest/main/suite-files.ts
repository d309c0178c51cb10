// Which of the files that Jest has found are test suites. A file of helpers alone is none.
import type { Test, TestContext } from "@jest/test-result";
import { resolveSettings } from "../../options/settings";
import { optionsIn } from "../../services/options";
import { lazy, memoize } from "../../util/memoize";
import { allTestFiles, isFeature, isVendored, mentionsHelper } from "../test-files";
import { findStepFiles } from "./step-files";

const calls = lazy(() => require("../helper-calls") as typeof import("../helper-calls"));

function tagApplies(context: TestContext): boolean {
  const { rootDir, testEnvironmentOptions } = context.config;
  try {
    const settings = resolveSettings(optionsIn(testEnvironmentOptions), rootDir, process.env);
    const featureFiles = allTestFiles(context).filter(isFeature);
    return calls().helperTagApplies({ settings, featureFiles, ...findStepFiles(settings) });
  } catch {
    // The runner says what is wrong with the options.
    return false;
  }
}

export function onlySuites<Found extends Pick<Test, "path" | "context">>(found: Found[]): Found[] {
  const applies = new Map<TestContext, boolean>();
  const isHelperFile = ({ path, context }: Found): boolean =>
    isFeature(path) &&
    mentionsHelper(path) &&
    calls().hasOnlyHelpers(path, context.config.rootDir) &&
    memoize(applies, context, () => tagApplies(context));
  return found.filter(
    (test) => !isVendored(test.path, test.context.config.rootDir) && !isHelperFile(test),
  );
}

/** The suites of a whole project, whatever this run selects. */
export function suitesOf(context: TestContext): string[] {
  const found = allTestFiles(context).map((path) => ({ path, context }));
  return onlySuites(found).map(({ path }) => path);
}
