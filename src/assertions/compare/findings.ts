import { childPath, describeContents } from "../../json/node-path";
import { showJson } from "../../json/print";
import type { Json } from "../../json/value";
import type { Difference } from "../verdict";
import { showExpected, type Expected } from "./expected";

/** Collects the differences of one comparison. Paths and messages are built only for those that are read. */
export class Findings {
  readonly differences: Difference[] = [];
  private readonly keys: (string | number)[] = [];

  /** With `firstOnly` the comparison just asks yes or no, and stops at the first difference. */
  constructor(readonly firstOnly = false) {}

  get done(): boolean {
    return this.firstOnly && this.differences.length > 0;
  }

  at(key: string | number, compare: () => void): void {
    if (this.done) return;
    this.keys.push(key);
    compare();
    this.keys.pop();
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
    return this.keys.reduce<string>(childPath, "");
  }

  get message(): string {
    return this.describe();
  }
}

export type Comparison = (expected: Expected, actual: Json, findings: Findings) => void;

export function differencesOf(compare: Comparison, expected: Expected, actual: Json, firstOnly = false): Difference[] {
  const findings = new Findings(firstOnly);
  compare(expected, actual, findings);
  return findings.differences;
}
