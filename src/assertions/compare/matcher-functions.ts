import { Failure } from "../../errors/failure";
import { numericValue } from "../../json/numbers";
import { showJson } from "../../json/print";
import {
  isContainer,
  isEmptyContainer,
  isNumber,
  isObject,
  sizeOf,
  type Json,
} from "../../json/value";
import { count, quote } from "../../text/words";
import { EXACT_VALUES } from "../exact";
import { atLeast, atMost, exactly, wholeNumber, type Bound } from "../length";
import { PHP_VALUES } from "../loose";
import type { ValueRules } from "../value-rules";
import type { Predicate } from "./expected";

/**
 * Makes the test for `@name(argument)`. Undefined means that the string is no matcher after all.
 */
export type MatcherFunction = (argument: string) => Predicate["test"] | undefined;
export type MatcherFunctions = ReadonlyMap<string, MatcherFunction>;

type ValueTest = (value: Json) => boolean;
type Entry = [name: string, MatcherFunction];

/** `<re>…</re>` is filed under a name that `@name(…)` cannot spell. */
export const RE_TAG = "<re>";

const lengthOf =
  (bound: Bound, isCountable: ValueTest): MatcherFunction =>
  (argument) => {
    const limit = wholeNumber(argument);
    return (actual) => {
      if (!isContainer(actual) || !isCountable(actual))
        return `expected a list, received ${showJson(actual)}`;
      return bound.holds(sizeOf(actual), limit) || `received ${count(sizeOf(actual), "item")}`;
    };
  };

const entryCount =
  (bound: Bound): MatcherFunction =>
  (argument) =>
    /^\d+$/.test(argument) ? lengthOf(bound, isContainer)(argument) : undefined;

const matching =
  (values: ValueRules, takesBooleans: boolean): MatcherFunction =>
  (argument) => {
    const pattern = values.readPattern(argument);
    return (actual) => {
      if (actual === null || isContainer(actual)) return false;
      if (typeof actual === "boolean" && !takesBooleans) return false;
      return pattern(values.asText(actual) as string);
    };
  };

const ordering =
  (values: ValueRules, sign: number): MatcherFunction =>
  (argument) => {
    const limit = numericValue(argument);
    if (limit === undefined)
      throw new Failure(`@gt and @lt need a number, and ${quote(argument)} is none.`);
    return (actual) => {
      const value = values.asNumber(actual);
      return value !== undefined && values.compareNumbers(value, limit) === sign;
    };
  };

function typeTests(values: ValueRules): Map<string, ValueTest> {
  const isInteger: ValueTest = (value) => isNumber(value) && values.isInteger(value);
  const isFloat: ValueTest = (value) => isNumber(value) && !values.isInteger(value);
  const isBoolean: ValueTest = (value) => typeof value === "boolean";
  return new Map<string, ValueTest>([
    ["int", isInteger],
    ["integer", isInteger],
    ["float", isFloat],
    ["double", isFloat],
    ["bool", isBoolean],
    ["boolean", isBoolean],
    ["string", (value) => typeof value === "string"],
    ["array", Array.isArray],
    ["object", isObject],
    ["null", (value) => value === null],
    ["scalar", (value) => value !== null && !isContainer(value)],
    ["any", () => true],
  ]);
}

const variableType =
  (types: Map<string, ValueTest>): MatcherFunction =>
  (argument) => {
    const tests = argument.split("|").map((name) => {
      const test = types.get(name.trim().toLowerCase());
      if (test) return test;
      throw new Failure(
        `@variableType does not know the type ${quote(name.trim())}. The types are: ${[...types.keys()].join(", ")}.`,
      );
    });
    return (actual) => tests.some((test) => test(actual));
  };

const imbo1Functions = (values: ValueRules): Entry[] => [
  [RE_TAG, matching(values, true)],
  ["length", entryCount(exactly)],
  ["atLeast", entryCount(atLeast)],
  ["atMost", entryCount(atMost)],
];

const imbo6Functions = (values: ValueRules, isList: ValueTest): Entry[] => [
  ["arrayLength", lengthOf(exactly, isList)],
  ["arrayMinLength", lengthOf(atLeast, isList)],
  ["arrayMaxLength", lengthOf(atMost, isList)],
  ["regExp", matching(values, false)],
  ["gt", ordering(values, 1)],
  ["lt", ordering(values, -1)],
];

export const IMBO1_FUNCTIONS: MatcherFunctions = new Map(imbo1Functions(PHP_VALUES));

/** This and the next lack `@jwt`, which needs a scenario's registered tokens. */
export const IMBO6_FUNCTIONS: MatcherFunctions = new Map([
  ...imbo6Functions(PHP_VALUES, (value) => Array.isArray(value) || isEmptyContainer(value)),
  ["variableType", variableType(typeTests(PHP_VALUES))],
]);

export const STRICT_FUNCTIONS: MatcherFunctions = new Map([
  ...imbo1Functions(EXACT_VALUES),
  ...imbo6Functions(EXACT_VALUES, Array.isArray),
  ["variableType", variableType(typeTests(EXACT_VALUES).set("number", isNumber))],
]);
