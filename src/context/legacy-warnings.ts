import { displayPath } from "../files/paths";
import type { Scenario } from "../gherkin/feature";
import type { Suite } from "../suite/suite";
import { fileAt, type StepPlace } from "./place";

interface Where {
  suite: Suite;
  scenario: Scenario;
  place: StepPlace;
}

/** Warns of legacy behaviour that changes a request, unless the user has chosen a dialect. */
export function warnOfLegacyBehaviour({ suite, scenario, place }: Where, behaviour: string): void {
  const { dialect, rootDir } = suite.settings;
  if (dialect !== undefined) return;
  const file = fileAt(place, scenario, rootDir);
  const { line } = place.helpers.at(-1)?.step ?? place.step ?? scenario;
  suite.warnOnce(
    "dialect",
    `${displayPath(file)}:${line}: ${behaviour}, as in Behat.\n` +
      'For a new suite, set dialect: "strict" in testEnvironmentOptions.behatApi: each request is then what its own steps say. ' +
      'To keep Behat\'s rules without this warning, set dialect: ["imbo1", "webapi"].',
  );
}
