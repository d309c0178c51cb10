import { descend } from "../../json/node-path";
import { isContainer, isEmptyContainer, isObject, type Json } from "../../json/value";
import type { Difference } from "../verdict";
import { testPredicate, type ScalarEquality } from "./equal";
import { isScalar, Predicate, type Expected, type ExpectedObject } from "./expected";
import { differencesOf, type Findings } from "./findings";
import type { ItemComparer } from "./list-search";
import type { MatcherReader } from "./matcher-reader";

export type ListRule = (
  subset: Subset,
  expected: Expected[],
  actual: Json[],
  findings: Findings,
) => void;

/** What "contains" means in one vocabulary. */
export interface ContainsRules {
  scalars: ScalarEquality;
  /** Whether an expected `{}` or `[]` accepts the value. */
  emptyAccepts: (expected: Expected, actual: Json) => boolean;
  list: ListRule;
  /**
   * The rule for a list under an index key, such as `items[2]`. Without one, such keys are plain
   * keys.
   */
  listUnderIndexKey?: ListRule;
  /** Whether `items[2]` is a plain key in an object that has that very key. */
  wholeKeyWins?: boolean;
}

export const INDEX_KEY = /^(.*)\[(\d+)\]$/s;

/** One comparison of an expected subset with a value. */
export class Subset implements ItemComparer {
  constructor(
    private readonly rules: ContainsRules,
    readonly readMatcher: MatcherReader,
  ) {}

  isPlainKey(key: string): boolean {
    return !INDEX_KEY.test(key);
  }

  isPlainString(text: string): boolean {
    return this.readMatcher(text) === text;
  }

  readonly compare = (
    written: Expected,
    actual: Json,
    findings: Findings,
    list = this.rules.list,
  ): void => {
    const expected = typeof written === "string" ? this.readMatcher(written) : written;
    if (expected instanceof Predicate) testPredicate(expected, actual, findings);
    else if (!this.accepts(expected, actual)) findings.mismatch(expected, actual);
    else if (isEmptyContainer(expected)) return;
    else if (expected instanceof Map) this.compareObject(expected, actual, findings);
    else if (Array.isArray(expected)) list(this, expected, actual as Json[], findings);
  };

  /** Whether they agree, short of looking inside a container. */
  private accepts(expected: Exclude<Expected, Predicate>, actual: Json): boolean {
    if (isScalar(expected)) return !isContainer(actual) && this.rules.scalars(expected, actual);
    if (isEmptyContainer(expected)) return this.rules.emptyAccepts(expected, actual);
    return Array.isArray(expected) ? Array.isArray(actual) : isContainer(actual);
  }

  /** The one or two steps that a key stands for. */
  private stepsOf(key: string, actual: Json): (string | number)[] {
    const indexKey = this.rules.listUnderIndexKey && INDEX_KEY.exec(key);
    if (!indexKey || (this.rules.wholeKeyWins && isObject(actual) && actual.has(key))) return [key];
    const [, name, index] = indexKey;
    return name ? [name, Number(index)] : [Number(index)];
  }

  private compareObject(expected: ExpectedObject, actual: Json, findings: Findings): void {
    for (const [key, wanted] of expected) {
      const steps = this.stepsOf(key, actual);
      const list = steps[0] === key ? this.rules.list : this.rules.listUnderIndexKey;
      const { value, taken } = descend(actual, steps);
      const entered = steps.slice(0, taken + 1);
      findings.enter(...entered);
      if (taken < steps.length) findings.missingFrom(value);
      else this.compare(wanted, value, findings, list);
      findings.leave(entered.length);
      if (findings.done) return;
    }
  }
}

/** Every place where `actual` lacks what `expected` asks for. Empty means it matches. */
export function findMissing(
  expected: Expected,
  actual: Json,
  rules: ContainsRules,
  readMatcher: MatcherReader = (text) => text,
): Difference[] {
  return differencesOf(new Subset(rules, readMatcher).compare, expected, actual);
}
