import { displayPath } from "../../files/paths";
import type { Feature, Scenario } from "../../gherkin/feature";
import { shellOf } from "../../output/shell";
import type { Suite } from "../../suite/suite";
import { escapeRegExp } from "../../text/words";
import { memoize } from "../../util/memoize";
import { fullName } from "../selection";

const nameCounts = new WeakMap<Feature, Map<string, number>>();

function countNames(feature: Feature): Map<string, number> {
  const counts = new Map<string, number>();
  for (const scenario of feature.scenarios) {
    const name = fullName(feature, scenario).toLowerCase();
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}

/** Whether the name picks out one scenario, and can be shown and typed as it is. */
function isUsable(name: string, feature: Feature, { secrets }: Suite): boolean {
  const counts = memoize(nameCounts, feature, () => countNames(feature));
  const isPrintable = !/[^ -~\u00a0-\u2027\p{L}]/u.test(name);
  return counts.get(name.toLowerCase()) === 1 && isPrintable && secrets.hide(name) === name;
}

function lineOf({ line, example }: Scenario): string {
  return example?.fromFile ? `${line}:${example.fromFile.row}` : String(line);
}

/** The shell command that runs one scenario and no other. */
export function rerunCommand(
  feature: Feature,
  scenario: Scenario,
  suite: Suite,
  configArguments: string[],
): string {
  const shell = shellOf(process.platform, suite.env);
  const name = fullName(feature, scenario);
  const pattern = `^${escapeRegExp(name)}$`;
  const byName = isUsable(name, feature, suite) && shell.canPass(pattern);
  const variables: Record<string, string> = {};
  for (const variable of ["BEHAT_API_BASE_URI", "BEHAT_API_TAGS"])
    if (suite.env[variable]) variables[variable] = suite.env[variable];
  if (!byName) variables.BEHAT_API_LINE = lineOf(scenario);
  const file = displayPath(feature.file);
  // A plain path is read as a pattern.
  const target = /^[\w./][\w./-]*$/.test(file) ? [file] : ["--runTestsByPath", file];
  const selection = byName ? ["-t", pattern] : [];
  return shell.command(variables, ["npx", "jest", ...configArguments, ...target, ...selection]);
}
