import { JsonSyntaxError } from "../../errors/json-syntax-error";
import { isInt64, numericValue } from "../../json/numbers";
import { tryParseJson } from "../../json/parse";
import { isContainer, isNumber, type Json } from "../../json/value";
import { anyInstant } from "../dates";

export interface PatternType {
  test(value: Json): boolean;
  /** What it stands for inside a string, as a regular expression without groups. */
  inText?: string;
  /** Checks that part of the string, where the expression is not enough. */
  testInText?(part: string): boolean;
}

const UUID = "[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}";
const ULID = "[0-7][\\dA-HJKMNP-TV-Za-hjkmnp-tv-z]{25}";
const TIME = "(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d+)?)?";

export const isDate = (value: Json): boolean =>
  typeof value === "string" && anyInstant(value) !== undefined;

function stringLike(inText: string): PatternType {
  const whole = new RegExp(`^${inText}$`);
  return { test: (value) => typeof value === "string" && whole.test(value), inText };
}

const integerText = stringLike("-?\\d+");
const anything: PatternType = { test: () => true, inText: ".+" };
const date: PatternType = { test: isDate, inText: ".+", testInText: isDate };

const isJson = (value: Json): boolean =>
  value === null ||
  isContainer(value) ||
  (typeof value === "string" && !(tryParseJson(value) instanceof JsonSyntaxError));

export const TYPES: ReadonlyMap<string, PatternType> = new Map<string, PatternType>([
  ["string", { test: (value) => typeof value === "string", inText: ".+" }],
  [
    "integer",
    {
      ...integerText,
      test: (value) => (isNumber(value) ? isInt64(value) : integerText.test(value)),
    },
  ],
  [
    "number",
    {
      test: (value) => numericValue(value) !== undefined,
      inText: "-?(?:\\d+(?:[.,]\\d+)?|\\.\\d+)",
    },
  ],
  ["double", { test: (value) => isNumber(value) && !isInt64(value), inText: "-?\\d*[.,]\\d+" }],
  ["boolean", { test: (value) => typeof value === "boolean", inText: "true|false" }],
  ["null", { test: (value) => value === null }],
  ["array", { test: isContainer }],
  ["json", { test: isJson }],
  ["uuid", stringLike(UUID)],
  ["ulid", stringLike(ULID)],
  ["date", date],
  ["datetime", date],
  ["time", stringLike(TIME)],
  ["*", anything],
  ["wildcard", anything],
]);
