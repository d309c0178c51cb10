import { compareAsPhp, compareDecimals, compareExactly } from "../../json/numbers";
import {
  childOf,
  isContainer,
  isEmptyContainer,
  isNumber,
  isObject,
  type Json,
  type JsonContainer,
  type JsonNumber,
  type JsonObject,
  type JsonScalar,
} from "../../json/value";
import { count, listSome } from "../../text/words";
import { phpUnitEquals } from "../loose";
import type { Difference } from "../verdict";
import { isScalar, Predicate, type Expected, type ExpectedObject } from "./expected";
import { Findings, type Comparison } from "./findings";

export type ScalarEquality = (expected: JsonScalar, actual: JsonScalar) => boolean;

interface EqualityRules {
  scalars: ScalarEquality;
  keyOrderCounts?: boolean;
  /** PHP reads `{}` and `[]` as the same empty array. */
  emptiesAreEqual?: boolean;
}

const byTypeAndValue =
  (compare: (a: JsonNumber, b: JsonNumber) => number): ScalarEquality =>
  (expected, actual) =>
    isNumber(expected) && isNumber(actual) ? compare(expected, actual) === 0 : expected === actual;

export const identical = byTypeAndValue(compareExactly);
export const sameValue = byTypeAndValue(compareDecimals);
export const identicalInPhp = byTypeAndValue(compareAsPhp);

export function testPredicate(predicate: Predicate, actual: Json, findings: Findings): void {
  const result = predicate.test(actual);
  if (result === false) findings.mismatch(predicate, actual);
  else if (result !== true) findings.add(() => `${predicate.label}: ${result}`);
}

/** Compares what `expected` has with what `actual` has under the same keys or positions. */
export function compareChildren(
  compare: Comparison,
  expected: Map<string, Expected> | Expected[],
  actual: Json,
  findings: Findings,
): void {
  for (const [key, wanted] of expected.entries()) {
    const child = childOf(actual, String(key));
    findings.enter(key);
    if (child === undefined) findings.missingFrom(actual);
    else compare(wanted, child, findings);
    findings.leave();
    if (findings.done) return;
  }
}

/** Whole equality: nothing may be left out on either side. */
export function equality({ scalars, keyOrderCounts, emptiesAreEqual }: EqualityRules): Comparison {
  const compare: Comparison = (expected, actual, findings) => {
    if (expected instanceof Predicate) return testPredicate(expected, actual, findings);
    if (emptiesAreEqual && isEmptyContainer(expected) && isEmptyContainer(actual)) return;
    if (Array.isArray(expected) && Array.isArray(actual)) compareLists(expected, actual, findings);
    else if (expected instanceof Map && isObject(actual))
      compareObjects(expected, actual, findings);
    else if (!areEqualScalars(expected, actual)) findings.mismatch(expected, actual);
  };

  const areEqualScalars = (expected: Expected, actual: Json): boolean =>
    isScalar(expected) && !isContainer(actual) && scalars(expected, actual);

  function compareLists(expected: Expected[], actual: Json[], findings: Findings): void {
    if (expected.length !== actual.length)
      findings.wrongLength(count(expected.length, "item"), actual);
    compareChildren(compare, expected.slice(0, actual.length), actual, findings);
  }

  function compareObjects(expected: ExpectedObject, actual: JsonObject, findings: Findings): void {
    compareChildren(compare, expected, actual, findings);
    if (findings.done) return;
    findExtraKeys(expected, actual, findings);
    if (keyOrderCounts) compareKeyOrder(expected, actual, findings);
  }

  return compare;
}

function findExtraKeys(expected: ExpectedObject, actual: JsonObject, findings: Findings): void {
  for (const [key, value] of actual) {
    if (expected.has(key)) continue;
    findings.unexpected(key, value);
  }
}

function compareKeyOrder(expected: ExpectedObject, actual: JsonObject, findings: Findings): void {
  const wanted = [...expected.keys()].filter((key) => actual.has(key));
  const found = [...actual.keys()].filter((key) => expected.has(key));
  if (wanted.every((key, index) => key === found[index])) return;
  findings.add(
    () => `expected the keys in the order ${listSome(wanted)}, received ${listSome(found)}`,
  );
}

export const sameDocument = equality({ scalars: identicalInPhp, keyOrderCounts: true });
export const strictlyEqual = equality({ scalars: identical });
export const equalByValue = equality({ scalars: sameValue });
const looselyEqual = equality({ scalars: phpUnitEquals, emptiesAreEqual: true });

/** WebApi's `should contain json`: a subset at the top level, and loosely equal below it. */
export function findUnequalEntries(expected: JsonContainer, actual: JsonContainer): Difference[] {
  const findings = new Findings();
  compareChildren(looselyEqual, expected, actual, findings);
  return findings.differences;
}
