import type { Dialect } from "../dialects/types";
import type { Feature, Scenario } from "../gherkin/feature";
import { readTagFilter } from "../gherkin/tags";
import type { Settings } from "../options/settings";
import type { Run } from "../run/folder";
import { scenariosAt } from "./lines";

export interface Selection {
  selected: Set<Scenario>;
  /** The scenarios whose `@only` has left the others out. */
  focused: Scenario[];
}

/** The name that Jest's `-t` is matched against. */
export function fullName({ name }: Feature, { rule, title }: Scenario): string {
  return [name, ...(rule ? [rule.name] : []), title].join(" ");
}

/** A scenario tagged `@helper` is there for others to run, and is no test of its own. */
export const isHelper = ({ tags }: Scenario): boolean => tags.includes("@helper");

/** Claimed in the run's folder if the tag has no effect in the project. */
export const HELPERS_ARE_TESTS = "helpers are tests";

export function withoutHelpers(feature: Feature, { folder }: Run): Feature {
  if (!feature.scenarios.some(isHelper) || folder?.isClaimed(HELPERS_ARE_TESTS)) return feature;
  const scenarios = feature.scenarios.filter((scenario) => !isHelper(scenario));
  return { ...feature, scenarios };
}

/** A scenario without steps would pass without checking anything, unless the dialect fails it. */
export function isSkipped({ tags, steps }: Scenario, dialect: Dialect): boolean {
  return tags.includes("@skip") || (steps.length === 0 && !dialect.failsEmptyScenario);
}

export function withTags(scenarios: Scenario[], expression: string | undefined): Scenario[] {
  if (!expression) return scenarios;
  const isWanted = readTagFilter(expression);
  return scenarios.filter(({ tags }) => isWanted(tags));
}

function onLine(feature: Feature, { onlyLine, onlyRow }: Settings): Scenario[] {
  if (onlyLine === undefined) return feature.scenarios;
  const scenarios = scenariosAt(feature, onlyLine);
  if (onlyRow === undefined) return scenarios;
  return scenarios.filter(({ example }) => example?.fromFile?.row === onlyRow);
}

/**
 * The scenarios that tags and BEHAT_API_LINE leave. Like `test.only`, `@only` speaks for its own
 * file.
 */
export function selectScenarios(feature: Feature, settings: Settings, dialect: Dialect): Selection {
  const tagged = withTags(onLine(feature, settings), settings.tags);
  const wanted = tagged.filter((scenario) => !isSkipped(scenario, dialect));
  const focused =
    settings.onlyLine === undefined ? wanted.filter(({ tags }) => tags.includes("@only")) : [];
  return { selected: new Set(focused.length > 0 ? focused : wanted), focused };
}
