// Jest passes a run in which every test is skipped, so a misspelt tag would turn a build green.
import type { Config } from "@jest/types";
import { dialectNamed } from "../../dialects";
import { Failure } from "../../errors/failure";
import { displayPath } from "../../files/paths";
import { readFeature, type Feature } from "../../gherkin/feature";
import { count, didYouMean, quote } from "../../text/words";
import { selectScenarios, withoutHelpers, withTags } from "../selection";
import { allTestFiles, isFeature } from "../test-files";
import type { Project } from "./project";

/** A file that cannot be read counts as a hit: it fails by itself, and says why. */
function someFeature(files: string[], project: Project, holds: (feature: Feature) => boolean) {
  return files.some((file) => {
    try {
      return holds(withoutHelpers(readFeature(file, project.settings.rootDir), project));
    } catch {
      return true;
    }
  });
}

const runningFeatures = ({ features }: Project): string[] => features.map(({ path }) => path);

/** Those of this run come first, as they are the likeliest to end the search. */
function allFeatures(project: Project): string[] {
  const all = allTestFiles(project.context).filter(isFeature);
  return [...new Set([...runningFeatures(project), ...all])];
}

function checkTags(expression: string, projects: Project[]): void {
  const known = new Set<string>();
  const selects = ({ scenarios }: Feature): boolean => {
    for (const tag of scenarios.flatMap(({ tags }) => tags)) known.add(tag);
    return withTags(scenarios, expression).length > 0;
  };
  if (projects.some((project) => someFeature(allFeatures(project), project, selects))) return;
  const unknown = expression.match(/@[^\s()&,]+/g)?.find((tag) => !known.has(tag));
  const advice = unknown ? didYouMean(unknown, known) : "";
  throw new Failure(
    `The tag expression ${quote(expression)} selects no scenario of the project.${advice}\nIf that is meant, add --passWithNoTests.`,
  );
}

function checkLine(projects: Project[], isShard: boolean): void {
  const filesOf = isShard ? allFeatures : runningFeatures;
  const selectsIn = (project: Project): boolean => {
    const { settings } = project;
    const dialect = dialectNamed(settings.dialect);
    const selects = (feature: Feature): boolean =>
      selectScenarios(feature, settings, dialect).selected.size > 0;
    return someFeature(filesOf(project), project, selects);
  };
  if (projects.length === 0 || projects.some(selectsIn)) return;
  const [file = "", ...others] = projects.flatMap(filesOf);
  const place = others.length > 0 ? count(others.length + 1, "feature file") : displayPath(file);
  throw new Failure(
    `BEHAT_API_LINE is ${process.env.BEHAT_API_LINE}, and no scenario that may run is on that line of ${place}.\nGive the line of a scenario, a step or an example row that no tag leaves out.`,
  );
}

export function refuseEmptySelection(all: Project[], globalConfig: Config.GlobalConfig): void {
  const projects = all.filter(({ features }) => features.length > 0);
  const withLine = projects.filter(({ settings }) => settings.onlyLine !== undefined);
  checkLine(withLine, Boolean(globalConfig.shard));
  if (globalConfig.passWithNoTests) return;
  // BEHAT_API_TAGS speaks for all projects, and may well be meant for one of them.
  for (const expression of new Set(projects.flatMap(({ settings }) => settings.tags || []))) {
    const sharing = projects.filter(({ settings }) => settings.tags === expression);
    checkTags(expression, sharing);
  }
}
