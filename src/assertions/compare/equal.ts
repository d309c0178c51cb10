import { compareAsPhp, compareExactly } from "../../json/numbers";
import { showJson } from "../../json/print";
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
import { isScalar, Predicate, showExpected, type Expected, type ExpectedObject } from "./expected";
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
    if (Array.isArray(expected) && Array.isArray(actual)) {
      if (expected.length !== actual.length) {
        findings.add(
          () =>
            `expected ${count(expected.length, "item")}, received ${actual.length}: ${showJson(actual)}`,
        );
      }
      compareChildren(compare, expected.slice(0, actual.length), actual, findings);
    } else if (expected instanceof Map && isObject(actual)) {
      compareChildren(compare, expected, actual, findings);
      if (findings.done) return;
      findExtraKeys(expected, actual, findings);
      if (keyOrderCounts)
        compareKeyOrder(
          [...expected.keys()].filter((key) => actual.has(key)),
          [...actual.keys()].filter((key) => expected.has(key)),
          findings,
        );
    } else if (!isScalar(expected) || isContainer(actual) || !scalars(expected, actual))
      findings.mismatch(expected, actual);
  };
  return compare;
}

function findExtraKeys(expected: ExpectedObject, actual: JsonObject, findings: Findings): void {
  for (const [key, value] of actual) {
    if (expected.has(key)) continue;
    findings.enter(key);
    findings.add(() => `not expected, received ${showJson(value)}`);
    findings.leave();
  }
}

function compareKeyOrder(expected: string[], actual: string[], findings: Findings): void {
  if (expected.every((key, index) => key === actual[index])) return;
  findings.add(
    () => `expected the keys in the order ${listSome(expected)}, received ${listSome(actual)}`,
  );
}

export const sameDocument = equality({ scalars: identicalInPhp, keyOrderCounts: true });
export const strictlyEqual = equality({ scalars: identical });
const looselyEqual = equality({ scalars: phpUnitEquals, emptiesAreEqual: true });

/** WebApi's `should contain json`: a subset at the top level, and loosely equal below it. */
export function findUnequalEntries(expected: JsonContainer, actual: JsonContainer): Difference[] {
  const findings = new Findings();
  compareChildren(looselyEqual, expected, actual, findings);
  return findings.differences;
}

export const unwantedMatch = (subject: string, verb: string, expected: Expected) => (): string =>
  `Expected ${subject} not to ${verb} ${showExpected(expected)}, but it does.`;
