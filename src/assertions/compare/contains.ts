import { descend } from "../../json/node-path";
import { isWrittenWhole } from "../../json/numbers";
import { isContainer, isEmptyContainer, isNumber, isObject, type Json } from "../../json/value";
import { sameNumericValue } from "../loose";
import type { Difference } from "../verdict";
import {
  compareChildren,
  equality,
  identical,
  identicalInPhp,
  testPredicate,
  type ScalarEquality,
} from "./equal";
import { isScalar, Predicate, type Expected, type ExpectedObject } from "./expected";
import { differencesOf, type Findings } from "./findings";
import { ListSearch } from "./list-search";

/** The matcher function that an expected text spells, if it is one. */
export type MatcherReader = (text: string) => Predicate | undefined;

type ListRule = (subset: Subset, expected: Expected[], actual: Json[], findings: Findings) => void;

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
}

const INDEX_KEY = /^(.*)\[(\d+)\]$/s;

class Subset {
  constructor(
    private readonly rules: ContainsRules,
    readonly readMatcher: MatcherReader,
  ) {}

  readonly isLiteral = (text: string): boolean => !INDEX_KEY.test(text) && !this.readMatcher(text);

  readonly compare = (
    written: Expected,
    actual: Json,
    findings: Findings,
    list = this.rules.list,
  ): void => {
    const expected = (typeof written === "string" && this.readMatcher(written)) || written;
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
  private stepsOf(key: string): (string | number)[] {
    const indexKey = this.rules.listUnderIndexKey && INDEX_KEY.exec(key);
    if (!indexKey) return [key];
    const [, name, index] = indexKey;
    return name ? [name, Number(index)] : [Number(index)];
  }

  private compareObject(expected: ExpectedObject, actual: Json, findings: Findings): void {
    for (const [key, wanted] of expected) {
      const steps = this.stepsOf(key);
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

const byPosition: ListRule = (subset, expected, actual, findings) =>
  compareChildren(subset.compare, expected, actual, findings);

/**
 * Each item is found somewhere; but a matcher function that is itself an item must hold for every
 * item.
 */
const inAnyOrder: ListRule = (subset, expected, actual, findings) => {
  const sought: Expected[] = [];
  for (const item of expected) {
    const matcher = typeof item === "string" ? subset.readMatcher(item) : undefined;
    if (!matcher) sought.push(item);
    else if (actual.length === 0)
      findings.add(() => `expected items that match ${matcher.label}, received an empty list`);
    else
      compareChildren(
        subset.compare,
        Array<Expected>(actual.length).fill(matcher),
        actual,
        findings,
      );
  }
  if (!findings.done)
    new ListSearch(actual, subset.compare, subset.isLiteral).findAll(sought, findings);
};

const wholeItem = equality({
  scalars: (a, b) => a === b || sameNumericValue(a, b),
  emptiesAreEqual: true,
});
const wholeItemsInAnyOrder: ListRule = (_subset, expected, actual, findings) =>
  new ListSearch(actual, wholeItem, () => true).findAll(expected, findings);

const sameKind: ContainsRules["emptyAccepts"] = (expected, actual) =>
  isContainer(actual) && isObject(actual) === isObject(expected);

export const IMBO1_RULES: ContainsRules = {
  scalars: identicalInPhp,
  emptyAccepts: (_expected, actual) => isContainer(actual),
  list: wholeItemsInAnyOrder,
  listUnderIndexKey: byPosition,
};

export const IMBO6_RULES: ContainsRules = {
  // An expected 1 takes 1.0, but an expected 1.0 does not take 1.
  scalars: (expected, actual) =>
    identicalInPhp(expected, actual) &&
    !(
      isNumber(expected) &&
      isNumber(actual) &&
      !isWrittenWhole(expected) &&
      isWrittenWhole(actual)
    ),
  emptyAccepts: (_expected, actual) => Array.isArray(actual) || isEmptyContainer(actual),
  list: inAnyOrder,
  listUnderIndexKey: inAnyOrder,
};

export const MATCHER_RULES: ContainsRules = {
  scalars: identical,
  emptyAccepts: sameKind,
  list: inAnyOrder,
  listUnderIndexKey: inAnyOrder,
};

export const SUPERSET_RULES: ContainsRules = {
  scalars: identical,
  emptyAccepts: sameKind,
  list: byPosition,
};

/**
 * A malformed matcher must throw even if the comparison never reaches it, or a negated check would
 * pass.
 */
function readAllMatchers(expected: Expected, readMatcher: MatcherReader): void {
  if (typeof expected === "string") readMatcher(expected);
  else if (expected instanceof Map || Array.isArray(expected))
    for (const child of expected.values()) readAllMatchers(child, readMatcher);
}

/** Every place where `actual` lacks what `expected` asks for. Empty means it matches. */
export function findMissing(
  expected: Expected,
  actual: Json,
  rules: ContainsRules,
  readMatcher: MatcherReader = () => undefined,
): Difference[] {
  if (rules.list === inAnyOrder) readAllMatchers(expected, readMatcher);
  return differencesOf(new Subset(rules, readMatcher).compare, expected, actual);
}
