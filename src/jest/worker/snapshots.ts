// The snapshots that the scenarios of one feature file take.
import type { Scenario } from "../../gherkin/feature";
import { memoize } from "../../util/memoize";
import type { JestTest } from "../internals/circus-test";
import type { FileSnapshots, SnapshotKeys } from "../internals/snapshot-state";
import type { SnapshotNames } from "./snapshot-names";

/** What one attempt at a scenario has taken. */
interface Taken {
  /** By name, as a matcher's hint adds to it. */
  counts: Map<string, number>;
  mismatches: number;
  /** The number before the first snapshot of each name. */
  offsets: Map<string, number>;
}

export class Snapshots implements SnapshotKeys {
  private readonly taken = new Map<JestTest, Taken>();
  private readonly passed = new Map<Scenario, Map<string, number>>();

  constructor(
    private readonly file: FileSnapshots,
    private readonly names: SnapshotNames,
    private readonly scenarioOf: (test: JestTest) => Scenario | undefined,
  ) {}

  start(): void {
    this.file.control(this);
  }

  nameOf(test: JestTest): string | undefined {
    const scenario = this.scenarioOf(test);
    return scenario && this.names.nameOf(scenario);
  }

  nextNumber(test: JestTest, name: string): number {
    const { counts } = this.takenBy(test);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return this.lastNumber(test, name);
  }

  onMismatch(test: JestTest): void {
    this.takenBy(test).mismatches++;
  }

  /** Returns the way to undo the snapshots that the running test takes from now on. */
  mark(): () => void {
    const test = this.file.runningTest;
    if (!test) return () => undefined;
    const taken = this.takenBy(test);
    const [counts, mismatches] = [[...taken.counts], taken.mismatches];
    return () => {
      this.file.forgetMismatches(taken.mismatches - mismatches);
      Object.assign(taken, { counts: new Map(counts), mismatches });
    };
  }

  /** The string that the running test's next snapshot will be compared with. */
  upcoming(): string | undefined {
    const test = this.file.runningTest;
    const name = test && this.nameOf(test);
    return name && this.file.storedString(name, this.lastNumber(test, name) + 1);
  }

  onDone(test: JestTest): void {
    const scenario = this.scenarioOf(test);
    if (scenario && !test.hasFailed) this.passed.set(scenario, this.takenBy(test).counts);
    this.taken.delete(test);
  }

  /** A test that did not pass says nothing about which of its snapshots are obsolete. */
  onFinished(tests: JestTest[]): void {
    const hasStored = this.file.storedNames().length > 0;
    const unfinished = hasStored ? tests.filter((test) => test.isSkipped || test.hasFailed) : [];
    this.file.release(new Set(unfinished.flatMap((test) => this.nameOf(test) ?? [])));
  }

  private takenBy(test: JestTest): Taken {
    const fresh = (): Taken => ({ counts: new Map(), mismatches: 0, offsets: new Map() });
    return memoize(this.taken, test, fresh);
  }

  private lastNumber(test: JestTest, name: string): number {
    const { counts, offsets } = this.takenBy(test);
    const countOf = (earlier: Scenario): number | undefined =>
      this.passed.has(earlier) ? (this.passed.get(earlier)?.get(name) ?? 0) : undefined;
    const offset = memoize(offsets, name, () =>
      this.names.offsetOf(this.scenarioOf(test) as Scenario, name, countOf),
    );
    return offset + (counts.get(name) ?? 0);
  }
}
