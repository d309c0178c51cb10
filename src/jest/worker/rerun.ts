import { displayPath } from "../../files/paths";
import type { Feature, Scenario } from "../../gherkin/feature";
import { shellQuote } from "../../output/curl";
import { escapeRegExp } from "../../text/words";
import { memoize } from "../../util/memoize";
import { fullName } from "./selection";
import type { JestSuite } from "./suites";

const nameCounts = new WeakMap<Feature, Map<string, number>>();

function countNames(feature: Feature): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of feature.scenarios.map((scenario) => fullName(feature, scenario).toLowerCase()))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** The shell command that runs one scenario and no other. */
export function rerunCommand(
  feature: Feature,
  scenario: Scenario,
  { workerConfig, env, secrets }: JestSuite,
): string {
  const name = fullName(feature, scenario);
  const isShared =
    memoize(nameCounts, feature, () => countNames(feature)).get(name.toLowerCase()) !== 1;
  const byLine =
    isShared ||
    secrets.hide(name) !== name ||
    /[^ -~\u00a0-\u2027]/.test(name.replace(/\p{L}/gu, ""));
  const variables = {
    BEHAT_API_BASE_URI: env.BEHAT_API_BASE_URI,
    BEHAT_API_TAGS: env.BEHAT_API_TAGS,
    BEHAT_API_LINE: byLine ? String(scenario.line) : undefined,
  };
  const file = displayPath(feature.file);
  // A plain path is read as a pattern.
  const target = /^[\w./][\w./-]*$/.test(file) ? [file] : ["--runTestsByPath", file];
  const words = [
    "npx",
    "jest",
    ...(workerConfig?.configArguments ?? []),
    ...target,
    ...(byLine ? [] : ["-t", `^${escapeRegExp(name)}$`]),
  ];
  return [
    ...Object.entries(variables).flatMap(([variable, value]) =>
      value ? [`${variable}=${shellQuote(value)}`] : [],
    ),
    ...words.map(shellQuote),
  ].join(" ");
}
