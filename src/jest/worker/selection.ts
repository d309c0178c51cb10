import type { Suite } from "../../client/suite";
import type { Dialect } from "../../dialects/types";
import type { Feature, Scenario } from "../../gherkin/feature";
import { readTagFilter } from "../../gherkin/tags";

/** The name that Jest's `-t` is matched against. */
export function fullName({ name }: Feature, { rule, title }: Scenario): string {
  return [name, ...(rule ? [rule.name] : []), title].join(" ");
}

/** A scenario tagged `@helper` is there for others to run, and is no test of its own. */
export function withoutHelpers(feature: Feature): Feature {
  const scenarios = feature.scenarios.filter(({ tags }) => !tags.includes("@helper"));
  return { ...feature, scenarios };
}

/** A scenario without steps would pass without checking anything, unless the dialect fails it. */
export function isSkipped({ tags, steps }: Scenario, dialect: Dialect): boolean {
  const failsIfEmpty = "failsEmptyScenario" in dialect && dialect.failsEmptyScenario === true;
  return tags.includes("@skip") || (steps.length === 0 && !failsIfEmpty);
}

/**
 * The scenarios that tags and BEHAT_API_LINE leave. Like `test.only`, `@only` speaks for its own
 * file.
 */
export function selectScenarios(
  { scenarios }: Feature,
  { settings: { tags, onlyLine }, dialect }: Suite,
): { selected: Set<Scenario>; isFocused: boolean } {
  const isWanted = tags ? readTagFilter(tags) : () => true;
  const wanted = scenarios.filter(
    (scenario) => !isSkipped(scenario, dialect) && isWanted(scenario.tags),
  );
  const focused = wanted.filter((scenario) =>
    onlyLine ? scenario.line === onlyLine : scenario.tags.includes("@only"),
  );
  const isFocused = Boolean(onlyLine) || focused.length > 0;
  return { selected: new Set(isFocused ? focused : wanted), isFocused };
}
