// Where each scenario's snapshots are filed.
//
// Jest files them under a test's name and numbers them as they are taken, so scenarios that share a
// name would get each other's whenever one runs alone, fails or overtakes another. The second one's
// are therefore filed under "name (#2)". Files of version 0.2 have one series of numbers for all,
// and keep it until `jest -u` runs the whole feature file.
import type { Scenario } from "../../gherkin/feature";
import { HIDDEN } from "../../secrets/spans";
import { escapeRegExp } from "../../text/words";
import { lazy, memoize } from "../../util/memoize";
import type { FileSnapshots } from "../internals/snapshot-state";
import type { Titles } from "./titles";

/** Which scenarios of the file run. */
export interface Runs {
  /** Those that are not skipped. */
  possible: Set<Scenario>;
  /** Of those, the ones that tags select. */
  tagged: Set<Scenario>;
  /** Whether the tags are this run's own, and not those of the config. */
  hasOwnTags: boolean;
  /** Whether this run writes all of the file's snapshots anew. */
  renewsAll: boolean;
}

interface Filing {
  name: string;
  /** All scenarios whose snapshots are in its series of numbers, if there are several. */
  series?: Scenario[];
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

const snapshotSteps = ({ steps }: Scenario): number =>
  steps.filter(({ text }) => text.includes("the response should match its snapshot")).length;

export class SnapshotNames {
  constructor(
    private readonly scenarios: Scenario[],
    private readonly titles: Titles,
    private readonly file: FileSnapshots,
    private readonly runs: () => Runs,
  ) {}

  nameOf(scenario: Scenario): string {
    return (this.filings().get(scenario) as Filing).name;
  }

  /**
   * How many snapshots of this name come before the scenario's own. `countOf` tells how many an
   * earlier scenario has taken, if it has passed in this run.
   */
  offsetOf(
    scenario: Scenario,
    name: string,
    countOf: (earlier: Scenario) => number | undefined,
  ): number {
    const { series, name: ownName } = this.filings().get(scenario) as Filing;
    if (!series) return 0;
    const { possible, tagged, hasOwnTags } = this.runs();
    const before = (among: Scenario[]): Scenario[] => among.slice(0, among.indexOf(scenario));
    const written = name === ownName ? snapshotSteps : () => 0;
    const total = this.file.countOf(name);
    const all = series.filter((each) => possible.has(each));
    if (total > 0 && sum(all.map(written)) === total) return sum(before(all).map(written));
    // Helpers or the user's steps take some, or not all scenarios ran when they were stored.
    const stored =
      hasOwnTags && total % all.length === 0 ? all : all.filter((each) => tagged.has(each));
    const share = total / stored.length;
    const estimate = (each: Scenario): number =>
      Number.isInteger(share) ? share : written(each) || Math.ceil(share);
    return sum(before(stored).map((each) => countOf(each) ?? estimate(each)));
  }

  private readonly filings = lazy(() => {
    const filings = new Map<Scenario, Filing>();
    for (const [name, group] of this.groupedBy((each) => this.storedNameOf(each))) {
      const series = group.length > 1 && this.hasOneSeries(name) ? group : undefined;
      for (const [index, scenario] of group.entries())
        filings.set(scenario, {
          name: series || index === 0 ? name : `${name} (#${index + 1})`,
          series,
        });
    }
    return filings;
  });

  private groupedBy(nameOf: (scenario: Scenario) => string): Map<string, Scenario[]> {
    const groups = new Map<string, Scenario[]>();
    for (const each of this.scenarios) memoize(groups, nameOf(each), () => []).push(each);
    return groups;
  }

  private isStored(name: string): boolean {
    return (
      this.file.countOf(name) > 0 || this.hinted().some((each) => each.startsWith(`${name}: `))
    );
  }

  private readonly hinted = lazy(() => this.file.storedNames().filter((each) => /: /.test(each)));

  private hasOneSeries(name: string): boolean {
    if (this.runs().renewsAll || !this.isStored(name)) return false;
    return !this.file.storedNames().some((each) => each.startsWith(`${name} (#`));
  }

  /** Stored names with a hidden secret, which have more snapshots than their scenarios take. */
  private readonly maskedNames = lazy(() => {
    const holders = this.groupedBy((each) => this.titles.storedNameOf(each));
    const takenBy = (name: string): number =>
      sum((holders.get(name) ?? []).map((each) => snapshotSteps(each) || 1));
    return this.file
      .storedNames()
      .filter((name) => name.includes(HIDDEN) && this.file.countOf(name) > takenBy(name))
      .map((name) => {
        const pattern = new RegExp(`^${name.split(HIDDEN).map(escapeRegExp).join(".+")}$`);
        return { name, pattern };
      });
  });

  /** An earlier version may have hidden more of a row's title, or less. */
  private storedNameOf(scenario: Scenario): string {
    const name = this.titles.storedNameOf(scenario);
    if (!scenario.isTitleFromRow || this.runs().renewsAll || this.isStored(name)) return name;
    const written = this.titles.writtenNameOf(scenario);
    if (this.isStored(written)) return written;
    const spellings = [written, written + this.titles.placeOf(scenario)];
    const fits = ({ pattern }: { pattern: RegExp }): boolean =>
      spellings.some((each) => pattern.test(each));
    return this.maskedNames().find(fits)?.name ?? name;
  }
}
