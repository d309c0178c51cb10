import { isIP } from "node:net";
import { approximate, compareDecimals, numericValue } from "../../json/numbers";
import { tryParseJson } from "../../json/parse";
import {
  isContainer,
  isEmptyContainer,
  isNumber,
  isObject,
  sizeOf,
  type Json,
} from "../../json/value";
import { readPattern } from "../../pcre/pattern";
import { clip, didYouMean } from "../../text/words";
import { anyInstant, compareInstants } from "../dates";
import { anyCase, exactCase } from "../text";
import { Arguments } from "./arguments";
import { checkChild, holds, plainValue, testing, type Compile, type Pattern } from "./pattern";
import { invalidPattern, type ExpanderCall } from "./syntax";
import { isDate } from "./types";

type Test = (actual: Json) => boolean;

/** Most are a plain test. Those that look inside a value report their own differences. */
type Expander = (args: Arguments, compile: Compile) => Test | Pattern;

const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@([a-z\d]([a-z\d-]*[a-z\d])?\.)+[a-z]([a-z\d-]*[a-z\d])?$/i;

const onString =
  (test: (text: string) => boolean): Test =>
  (actual) =>
    typeof actual === "string" && test(actual);

const searching =
  (finds: (text: string, part: string) => boolean): Expander =>
  (args) => {
    const part = args.string();
    const { fold } = args.flag(false) ? anyCase : exactCase;
    return onString((text) => finds(fold(text), fold(part)));
  };

const beyondNumber =
  (sign: number): Expander =>
  (args) => {
    const limit = args.number();
    return (actual) => {
      const value = numericValue(actual);
      return value !== undefined && compareDecimals(value, limit) === sign;
    };
  };

const beyondDate =
  (sign: number): Expander =>
  (args) => {
    const limit = args.date();
    return onString((text) => {
      const instant = anyInstant(text);
      return instant !== undefined && compareInstants(instant, limit) === sign;
    });
  };

const isUrl = (text: string): boolean =>
  /^([a-z][a-z\d+.-]*:\/\/|mailto:)[!-~]+$/i.test(text) && URL.canParse(text);

const isBlank: Test = (actual) =>
  actual === null || actual === false || actual === "" || isEmptyContainer(actual);

/** Zero is both empty and not empty in php-matcher. */
const isZero: Test = (actual) => actual === "0" || (isNumber(actual) && approximate(actual) === 0);

const count: Expander = (args) => {
  const size = args.number();
  return (actual) => isContainer(actual) && compareDecimals(sizeOf(actual), size) === 0;
};

const inArray: Expander = (args) => {
  const wanted = plainValue(args.value());
  return (actual) =>
    isContainer(actual) && [...actual.values()].some((item) => holds(wanted, item));
};

const hasProperty: Expander = (args) => {
  const key = args.string();
  return (actual) => isObject(actual) && actual.has(key);
};

const oneOf: Expander = (args, compile) => {
  const choices = args.calls().map((call) => expand(call, args.source, compile));
  return (actual) => choices.some((choice) => holds(choice, actual));
};

/** A pattern as an argument, where an object or a list may be written as a string of JSON. */
function patternArgument(args: Arguments): Json {
  const written = args.value();
  const json = typeof written === "string" && tryParseJson(written);
  return isContainer(json) ? json : written;
}

const repeat: Expander = (args, compile) => {
  const written = patternArgument(args);
  const allowsMoreKeys = !args.flag(true) && isObject(written);
  const item = compile(allowsMoreKeys ? new Map([["@*@", "@*@"], ...written]) : written);
  const container = testing(clip(args.source), isContainer);
  return {
    check(actual, findings) {
      if (!isContainer(actual)) return container.check(actual, findings);
      for (const [key, child] of actual.entries()) checkChild(item, key, child, findings);
    },
  };
};

const EXPANDERS: ReadonlyMap<string, Expander> = new Map<string, Expander>([
  ["startsWith", searching((text, part) => text.startsWith(part))],
  ["endsWith", searching((text, part) => text.endsWith(part))],
  ["contains", searching((text, part) => text.includes(part))],
  ["notContains", searching((text, part) => !text.includes(part))],
  ["matchRegex", (args) => onString(readPattern(args.string()))],
  ["isDateTime", () => isDate],
  ["isEmail", () => onString((text) => EMAIL.test(text))],
  ["isUrl", () => onString(isUrl)],
  ["isIp", () => onString((text) => isIP(text) !== 0)],
  ["isEmpty", () => (actual) => isBlank(actual) || isZero(actual)],
  ["isNotEmpty", () => (actual) => !isBlank(actual)],
  ["greaterThan", beyondNumber(1)],
  ["lowerThan", beyondNumber(-1)],
  ["after", beyondDate(1)],
  ["before", beyondDate(-1)],
  ["count", count],
  ["inArray", inArray],
  ["hasProperty", hasProperty],
  ["repeat", repeat],
  ["match", (args, compile) => compile(patternArgument(args))],
  ["oneOf", oneOf],
  ["optional", () => ({ check: () => undefined, optional: true })],
]);

export const isExpander = (name: string): boolean => EXPANDERS.has(name);

/** The pattern for one expander of the expression `source`. */
export function expand(call: ExpanderCall, source: string, compile: Compile): Pattern {
  const expander = EXPANDERS.get(call.name);
  if (!expander)
    throw invalidPattern(
      source,
      `there is no expander ${call.name}().${didYouMean(call.name, EXPANDERS.keys())}`,
    );
  const args = new Arguments(call, source);
  const made = expander(args, compile);
  args.refuseMore();
  return typeof made === "function" ? testing(clip(source), made) : made;
}
