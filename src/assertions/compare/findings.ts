import { pathOf, describeContents } from "../../json/node-path";
import { showJson } from "../../json/print";
import type { Json } from "../../json/value";
import { capitalise } from "../../text/words";
import { noDifferences, type Difference, type Verdict } from "../verdict";
import { showExpected, type Expected } from "./expected";

/**
 * Collects the differences of one comparison. Paths and messages are built only for those that are
 * read.
 */
export class Findings {
  readonly differences: Difference[] = [];
  private readonly keys: (string | number)[] = [];

  private readonly firstOnly: boolean;
  /** How many searches of a list lie around this comparison. */
  readonly listDepth: number;

  /** With `firstOnly` the comparison just asks yes or no, and stops at the first difference. */
  constructor({ firstOnly = false, listDepth = 0 } = {}) {
    this.firstOnly = firstOnly;
    this.listDepth = listDepth;
  }

  get done(): boolean {
    return this.firstOnly && this.differences.length > 0;
  }

  // A pair of calls and no callback: JSON may nest 1,000 deep, and each level must take little of
  // the stack.
  enter(...keys: (string | number)[]): void {
    this.keys.push(...keys);
  }

  leave(levels = 1): void {
    this.keys.length -= levels;
  }

  add(describe: () => string): void {
    this.differences.push(new LazyDifference([...this.keys], describe));
  }

  mismatch(expected: Expected, actual: Json): void {
    this.add(() => `expected ${showExpected(expected)}, received ${showJson(actual)}`);
  }

  /** `wanted` reads "2 items". */
  wrongLength(wanted: string, actual: Json[]): void {
    this.add(() => `expected ${wanted}, received ${actual.length}: ${showJson(actual)}`);
  }

  unexpected(key: string | number, value: Json): void {
    this.enter(key);
    this.add(() => `not expected, received ${showJson(value)}`);
    this.leave();
  }

  missingFrom(parent: Json): void {
    this.add(() => `missing (${describeContents(parent).replace(/^is/, "its parent is")})`);
  }
}

class LazyDifference implements Difference {
  constructor(
    private readonly keys: (string | number)[],
    private readonly describe: () => string,
  ) {}

  get path(): string {
    return pathOf(this.keys);
  }

  get message(): string {
    return this.describe();
  }
}

export type Comparison = (expected: Expected, actual: Json, findings: Findings) => void;

export function differencesOf(
  compare: Comparison,
  expected: Expected,
  actual: Json,
  listDepth = 0,
): Difference[] {
  const findings = new Findings({ listDepth });
  compare(expected, actual, findings);
  return findings.differences;
}

/** The verdict on a comparison of the value called `name` with `expected`. */
export function comparisonVerdict(
  name: string,
  verb: "contain" | "equal" | "match",
  expected: Expected,
  differences: readonly Difference[],
): Verdict {
  return noDifferences(
    differences,
    `${capitalise(name)} differs`,
    () => `Expected ${name} not to ${verb} ${showExpected(expected)}, but it does.`,
  );
}
