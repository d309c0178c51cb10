import { Failure } from "../../errors/failure";
import {
  approximate,
  compareAsPhp,
  isInt64,
  isWrittenWhole,
  numericValue,
} from "../../json/numbers";
import { showJson } from "../../json/print";
import {
  isContainer,
  isEmptyContainer,
  isNumber,
  isObject,
  sizeOf,
  type Json,
} from "../../json/value";
import { readPattern } from "../../pcre/pattern";
import { clip, count, quote } from "../../text/words";
import { memoize } from "../../util/memoize";
import { atLeast, atMost, exactly, wholeNumber, type Bound } from "../length";
import { asPhpText } from "../loose";
import type { MatcherReader } from "./contains";
import { Predicate } from "./expected";

/** Makes the test for `@name(argument)`. Undefined means that the text is no matcher after all. */
export type MatcherFunction = (argument: string) => Predicate["test"] | undefined;
type MatcherFunctions = ReadonlyMap<string, MatcherFunction>;

/** `<re>…</re>` is filed under a name that `@name(…)` cannot spell. */
const RE_TAG = "<re>";

function lengthTest(
  bound: Bound,
  limit: number,
  isCountable: (value: Json) => boolean,
): Predicate["test"] {
  return (actual) => {
    if (!isContainer(actual) || !isCountable(actual))
      return `expected a list, received ${showJson(actual)}`;
    return bound.holds(sizeOf(actual), limit) || `received ${count(sizeOf(actual), "item")}`;
  };
}

const entryCount =
  (bound: Bound): MatcherFunction =>
  (argument) =>
    /^\d+$/.test(argument) ? lengthTest(bound, Number(argument), isContainer) : undefined;

const listLength =
  (bound: Bound): MatcherFunction =>
  (argument) =>
    lengthTest(
      bound,
      wholeNumber(argument),
      (value) => Array.isArray(value) || isEmptyContainer(value),
    );

const matching =
  (takesBooleans: boolean): MatcherFunction =>
  (argument) => {
    const pattern = readPattern(argument);
    return (actual) =>
      actual !== null &&
      !isContainer(actual) &&
      (takesBooleans || typeof actual !== "boolean") &&
      pattern(asPhpText(actual));
  };

const ordering =
  (sign: number): MatcherFunction =>
  (argument) => {
    const limit = numericValue(argument);
    if (limit === undefined)
      throw new Failure(`@gt and @lt need a number, and ${quote(argument)} is none.`);
    return (actual) => {
      const value = numericValue(actual);
      return value !== undefined && compareAsPhp(value, limit) === sign;
    };
  };

function isInteger(value: Json): boolean {
  if (!isNumber(value)) return false;
  return isWrittenWhole(value)
    ? isInt64(value)
    : Number.isInteger(approximate(value)) && Math.abs(approximate(value)) < 1e15;
}

const isFloat = (value: Json): boolean => isNumber(value) && !isInteger(value);
const isBoolean = (value: Json): boolean => typeof value === "boolean";

const TYPES = new Map<string, (value: Json) => boolean>([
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

const variableType: MatcherFunction = (argument) => {
  const tests = argument.split("|").map((name) => {
    const test = TYPES.get(name.trim().toLowerCase());
    if (!test)
      throw new Failure(
        `@variableType does not know the type ${quote(name.trim())}. The types are: ${[...TYPES.keys()].join(", ")}.`,
      );
    return test;
  });
  return (actual) => tests.some((test) => test(actual));
};

export const IMBO1_FUNCTIONS: MatcherFunctions = new Map([
  [RE_TAG, matching(true)],
  ["length", entryCount(exactly)],
  ["atLeast", entryCount(atLeast)],
  ["atMost", entryCount(atMost)],
]);

/** All but `@jwt`, which needs a scenario's registered tokens. */
export const IMBO6_FUNCTIONS: MatcherFunctions = new Map([
  ["arrayLength", listLength(exactly)],
  ["arrayMinLength", listLength(atLeast)],
  ["arrayMaxLength", listLength(atMost)],
  ["variableType", variableType],
  ["regExp", matching(false)],
  ["gt", ordering(1)],
  ["lt", ordering(-1)],
]);

/**
 * Reads the matchers of these tables; the first table with the name wins. Any other text is
 * literal.
 */
export function matcherReader(...tables: MatcherFunctions[]): MatcherReader {
  const read = new Map<string, Predicate | undefined>();
  const parse = (text: string): Predicate | undefined => {
    const [, tagged, name = RE_TAG, argument = tagged] =
      /^(?:<re>(.*)<\/re>|@(\w+)\((.*)\))$/s.exec(text) ?? [];
    const test =
      argument === undefined
        ? undefined
        : tables.find((table) => table.has(name))?.get(name)?.(argument);
    return test && new Predicate(clip(text), test);
  };
  return (text) =>
    text.startsWith("@") || text.startsWith(RE_TAG)
      ? memoize(read, text, () => parse(text))
      : undefined;
}
