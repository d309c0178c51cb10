import { pathOf, describeContents } from "../../json/node-path";
import { showJson } from "../../json/print";
import type { Json } from "../../json/value";
import type { Difference } from "../verdict";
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
