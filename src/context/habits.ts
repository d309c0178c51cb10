import path from "node:path";
import type { Suite } from "../client/suite";
import { displayPath } from "../files/paths";
import type { Scenario } from "../gherkin/feature";
import type { Place } from "./place";

interface Where {
  suite: Suite;
  scenario: Scenario;
  place: Place;
}

/** Warns of a habit of Behat's that changes a request, unless the user has chosen a dialect. */
export function warnOfHabit({ suite, scenario, place }: Where, habit: string): void {
  const { dialect, rootDir } = suite.settings;
  if (dialect !== undefined) return;
  const helper = place.helpers.at(-1);
  const file = helper?.feature.file ?? path.resolve(rootDir, scenario.pickle.uri);
  const { line } = helper?.step ?? place.step ?? scenario;
  suite.warnOnce(
    "dialect",
    `${displayPath(file)}:${line}: ${habit}, as in Behat.\n` +
      'For a new suite, set dialect: "strict" in testEnvironmentOptions.behatApi: each request is then what its own steps say. ' +
      'To keep Behat\'s rules without this warning, set dialect: ["imbo1", "webapi"].',
  );
}
