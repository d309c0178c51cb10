// Tells Jest what feature files depend on, so that `--watch`, `--changedSince` and
// `--findRelatedTests` rerun them.
import path from "node:path";
import { isInside } from "../../files/paths";
import { DEFAULT_STEPS } from "../../options/settings";
import { lazy, memoize } from "../../util/memoize";
import { isFeature } from "../test-files";
import type { ProjectInputs } from "./project-inputs";
import { findStepFiles } from "./step-files";

const projectInputs = lazy(() => require("./project-inputs") as typeof import("./project-inputs"));

/** Set in the main process, and inherited by the workers that read files. */
const INPUTS_VARIABLE = "BEHAT_API_JEST_INPUTS";
const RELATED_FLAGS = /^(-o|--(watch(?!man)|only-?changed|changed|last-?commit|find-?related))/i;

const found = new Map<string, string[]>();

function dependenciesOf(project: ProjectInputs): string[] {
  return memoize(found, JSON.stringify(project), () => {
    // In watch mode a later change must see the step files of that time.
    setTimeout(() => found.clear(), 500).unref();
    try {
      const { stepFiles, stepFeatures } = findStepFiles(project);
      return [...stepFiles, ...stepFeatures, ...project.files];
    } catch {
      // The run will say what is wrong.
      return project.files;
    }
  });
}

/** An extractor is not given the config, which is read only for a run of related tests. */
function projects(): ProjectInputs[] {
  const known = JSON.parse(process.env[INPUTS_VARIABLE] || "[]") as ProjectInputs[];
  const rootDir = process.cwd();
  const usual = { rootDir, roots: [rootDir], steps: [DEFAULT_STEPS], files: [] };
  return known.length > 0 ? known : [usual];
}

/** Files of examples, and the features whose scenarios this one runs. */
function filesNamedIn(feature: string, file: string): string[] {
  const names = feature.matchAll(
    /@file:(\S+)|I run the scenario .* from ["']?([^"'\s][^"'\r\n]*)/g,
  );
  return Array.from(names, ([, data, helper]) =>
    path.resolve(path.dirname(file), data ?? helper ?? ""),
  );
}

export function extract(
  code: string,
  file: string,
  extractImports: (code: string) => Set<string>,
): Set<string> {
  if (!isFeature(file)) return extractImports(code);
  const holdsFile = ({ roots }: ProjectInputs): boolean =>
    roots.some((root) => isInside(root, file));
  const shared = projects().filter(holdsFile).flatMap(dependenciesOf);
  return new Set([...shared, ...filesNamedIn(code, file)]);
}

/** Jest keeps what was extracted until this changes. */
export const getCacheKey = lazy((): string => {
  const isNeeded = process.argv.some((argument) => RELATED_FLAGS.test(argument));
  process.env[INPUTS_VARIABLE] = isNeeded ? JSON.stringify(projectInputs().readInputs()) : "";
  return isNeeded ? JSON.stringify([projects(), projects().map(dependenciesOf)]) : "usual";
});
