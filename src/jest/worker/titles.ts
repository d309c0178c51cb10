// The names of one feature file's tests. An example row can put a secret into its title.
import path from "node:path";
import type { Feature, Scenario } from "../../gherkin/feature";
import { noteFeatureSecrets } from "../../runtime/step-secrets";
import type { StepSuite } from "../../runtime/suite";
import { HIDDEN } from "../../secrets/spans";
import { escapeRegExp } from "../../text/words";
import { fullName } from "../selection";

export class Titles {
  private readonly hidden = new Map<Scenario, string>();

  /** They are made before any scenario runs, so what one learns does not change them. */
  constructor(
    private readonly feature: Feature,
    private readonly suite: StepSuite,
  ) {
    const rows = feature.scenarios.filter(({ isTitleFromRow }) => isTitleFromRow);
    if (rows.length > 0) noteFeatureSecrets(feature, suite);
    for (const row of rows) {
      const title = suite.secrets.hideAlways(row.title);
      const place = this.placeOf(row);
      if (title !== row.title) this.hidden.set(row, title.endsWith(place) ? title : title + place);
    }
  }

  /** The rows of a data file share their line, and may differ only in a secret. */
  placeOf({ example }: Scenario): string {
    return example?.fromFile ? ` (${path.posix.basename(example.fromFile.place)})` : "";
  }

  readonly isHidden = (scenario: Scenario): boolean => this.hidden.has(scenario);

  /** What Jest shows. */
  titleOf(scenario: Scenario): string {
    return this.suite.settings.showSecrets ? scenario.title : this.storedTitleOf(scenario);
  }

  nameOf(scenario: Scenario): string {
    return fullName(this.feature, { ...scenario, title: this.titleOf(scenario) });
  }

  writtenNameOf(scenario: Scenario): string {
    return fullName(this.feature, scenario);
  }

  /** For snapshots, which are the same under BEHAT_API_SHOW_SECRETS. */
  storedNameOf(scenario: Scenario): string {
    return fullName(this.feature, { ...scenario, title: this.storedTitleOf(scenario) });
  }

  /** `-t` matches the title as written. A pattern with `***` in it is for the one that is shown. */
  matcherFor(testNamePattern = ""): (scenario: Scenario) => boolean {
    const pattern = new RegExp(testNamePattern, "i");
    const hasMask = testNamePattern.includes(escapeRegExp(HIDDEN));
    return (scenario) =>
      pattern.test(this.writtenNameOf(scenario)) ||
      (hasMask && pattern.test(this.nameOf(scenario)));
  }

  private storedTitleOf(scenario: Scenario): string {
    return this.hidden.get(scenario) ?? scenario.title;
  }
}
