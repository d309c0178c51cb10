import type { Feature, Scenario } from "../../gherkin/feature";
import { readTagFilter } from "../../gherkin/tags";
import type { Settings } from "../../options/settings";

/** The name that Jest's `-t` is matched against. */
export function fullName({ name }: Feature, { rule, title }: Scenario): string {
  return [name, ...(rule ? [rule.name] : []), title].join(" ");
}

/**
 * The scenarios that tags and BEHAT_API_LINE leave. Like `test.only`, `@only` speaks for its own
 * file.
 */
export function selectScenarios(
  { scenarios }: Feature,
  { tags, onlyLine }: Settings,
): { selected: Set<Scenario>; isFocused: boolean } {
  const isWanted = tags ? readTagFilter(tags) : () => true;
  // A scenario without steps would pass without checking anything.
  const wanted = scenarios.filter(
    (scenario) =>
      scenario.steps.length > 0 && !scenario.tags.includes("@skip") && isWanted(scenario.tags),
  );
  const focused = wanted.filter((scenario) =>
    onlyLine ? scenario.line === onlyLine : scenario.tags.includes("@only"),
  );
  const isFocused = Boolean(onlyLine) || focused.length > 0;
  return { selected: new Set(isFocused ? focused : wanted), isFocused };
}
