import { isWrittenWhole } from "../../json/numbers";
import { isContainer, isEmptyContainer, isNumber, isObject, type Json } from "../../json/value";
import { sameNumericValue } from "../loose";
import type { ContainsRules, ListRule } from "./contains";
import {
  compareChildren,
  equality,
  identical,
  identicalInPhp,
  sameValue,
  type ScalarEquality,
} from "./equal";
import { Predicate, type Expected } from "./expected";
import { fingerprint } from "./fingerprint";
import { ListSearch, type ItemComparer } from "./list-search";

const byPosition: ListRule = (subset, expected, actual, findings) =>
  compareChildren(subset.compare, expected, actual, findings);

/**
 * Each item is found somewhere; but a matcher function that is itself an item must hold for every
 * item.
 */
const inAnyOrder: ListRule = (subset, expected, actual, findings) => {
  const sought: Expected[] = [];
  for (const item of expected) {
    const matcher = typeof item === "string" && subset.readMatcher(item);
    if (!(matcher instanceof Predicate)) sought.push(item);
    else if (actual.length === 0)
      findings.add(() => `expected items that match ${matcher.label}, received an empty list`);
    else
      compareChildren(
        subset.compare,
        actual.map(() => matcher),
        actual,
        findings,
      );
  }
  if (!findings.done) new ListSearch(actual, subset).findAll(sought, findings);
};

const eachWithItsOwnItem: ListRule = (subset, expected, actual, findings) => {
  const search = new ListSearch(actual, subset, fingerprint);
  // One item has no rival, and the plain search takes less of the stack.
  if (expected.length === 1) search.findAll(expected, findings);
  else search.findOwnItems(expected, findings);
};

const WHOLE_ITEMS: ItemComparer = {
  compare: equality({
    scalars: (a, b) => a === b || sameNumericValue(a, b),
    emptiesAreEqual: true,
  }),
  isPlainKey: () => true,
  isPlainString: () => true,
};

const wholeItemsInAnyOrder: ListRule = (_subset, expected, actual, findings) =>
  new ListSearch(actual, WHOLE_ITEMS).findAll(expected, findings);

const sameKind = (expected: Expected, actual: Json): boolean =>
  isContainer(actual) && isObject(actual) === isObject(expected);

const sameKindAndEmpty = (expected: Expected, actual: Json): boolean =>
  isEmptyContainer(actual) && sameKind(expected, actual);

/** An expected 1 takes 1.0, but an expected 1.0 does not take 1. */
const identicalInImbo6: ScalarEquality = (expected, actual) => {
  if (!identicalInPhp(expected, actual)) return false;
  return (
    !isNumber(expected) || isWrittenWhole(expected) || !isWrittenWhole(actual as typeof expected)
  );
};

export const STRICT_RULES: ContainsRules = {
  scalars: sameValue,
  emptyAccepts: sameKindAndEmpty,
  list: eachWithItsOwnItem,
  listUnderIndexKey: eachWithItsOwnItem,
  wholeKeyWins: true,
};

export const STRICT_SUPERSET_RULES: ContainsRules = {
  scalars: sameValue,
  emptyAccepts: sameKindAndEmpty,
  list: byPosition,
};

export const IMBO1_RULES: ContainsRules = {
  scalars: identicalInPhp,
  emptyAccepts: (_expected, actual) => isContainer(actual),
  list: wholeItemsInAnyOrder,
  listUnderIndexKey: byPosition,
};

export const IMBO6_RULES: ContainsRules = {
  scalars: identicalInImbo6,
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
