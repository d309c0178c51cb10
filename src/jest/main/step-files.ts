import fs from "node:fs";
import path from "node:path";
import { OptionFailure } from "../../errors/option-failure";
import { isFile } from "../../files/paths";
import { DEFAULT_STEPS, type Settings } from "../../options/settings";
import { quote } from "../../text/words";
import { isFeature, mentionsHelper } from "../test-files";
import { findFiles } from "./find-files";

const DEFAULT_STEP_FEATURES = "features/steps/**/*.feature";
const NOT_STEPS = ["**/*.d.{ts,mts,cts}", "**/*.{test,spec}.*"];

/**
 * On Windows a config's `path.join` gives backslashes, which a glob would take for escapes. And
 * the name of `rootDir` may hold characters that mean something in one.
 */
export function toGlob(written: string, rootDir: string, { sep }: { sep: string } = path): string {
  const withSlashes = (text: string): string => text.replaceAll(sep, "/");
  const [negation, glob] = written.startsWith("!") ? ["!", written.slice(1)] : ["", written];
  const root = [withSlashes(rootDir), "<rootDir>"].find((start) =>
    withSlashes(glob).startsWith(`${start}/`),
  );
  return negation + withSlashes(glob).slice(root === undefined ? 0 : root.length + 1);
}

function matchingFiles(globs: string[], rootDir: string): string[] {
  return findFiles(globs, rootDir, NOT_STEPS).filter((file) =>
    /\.([cm]?[jt]sx?|feature)$/.test(file),
  );
}

/** A project's step files, by their kind. */
export interface StepFiles {
  stepFiles: string[];
  /** The feature files among them that may have a `@helper` scenario, which defines a step. */
  stepFeatures: string[];
}

export function findStepFiles(settings: Pick<Settings, "steps" | "rootDir">): StepFiles {
  const files = findAll(settings);
  return {
    stepFiles: files.filter((file) => !isFeature(file)),
    stepFeatures: files.filter((file) => isFeature(file) && mentionsHelper(file)),
  };
}

/** Files that are named outright come first, in their given order. */
function findAll({ steps, rootDir }: Pick<Settings, "steps" | "rootDir">): string[] {
  const isDefault = steps.join() === DEFAULT_STEPS;
  if (isDefault && !fs.existsSync(path.join(rootDir, "features/steps"))) return [];
  const entries = steps.map((written) => toGlob(written, rootDir));
  // A file's own path may hold characters that mean something in a glob.
  const named = entries.filter((entry) => isFile(path.resolve(rootDir, entry)));
  const globs = entries.filter((entry) => !named.includes(entry));
  // Without one of its step files a suite would lose hooks and overrides in silence.
  const mustMatch = globs.filter((glob) => glob !== DEFAULT_STEPS && !glob.startsWith("!"));
  const empty = mustMatch.filter((glob) => matchingFiles([glob], rootDir).length === 0);
  if (empty.length > 0) {
    const list = empty.map((glob) => quote(glob)).join(", ");
    throw new OptionFailure(`"steps" matches no file: ${list}, below ${rootDir}.`);
  }
  if (globs.includes(DEFAULT_STEPS)) globs.unshift(DEFAULT_STEP_FEATURES);
  const files = [...named, ...matchingFiles(globs, rootDir).sort()];
  return [...new Set(files.map((file) => path.resolve(rootDir, file)))];
}
