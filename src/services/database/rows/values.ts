// Reads a cell by its column's type, and compares it with a stored value.
import { equalByValue, sameValue } from "../../../assertions/compare/equal";
import { isScalar, Predicate, type Expected } from "../../../assertions/compare/expected";
import { differencesOf } from "../../../assertions/compare/findings";
import { anyInstant } from "../../../assertions/dates";
import { Failure } from "../../../errors/failure";
import { JsonSyntaxError } from "../../../errors/json-syntax-error";
import { approximate, compareDecimals, decimalOf, numericValue } from "../../../json/numbers";
import { tryParseJson } from "../../../json/parse";
import { printJson, showJson } from "../../../json/print";
import {
  isContainer,
  isNumber,
  numberFrom,
  type Json,
  type JsonNumber,
  type JsonScalar,
} from "../../../json/value";
import { listSome } from "../../../text/words";
import type { Column, ColumnType } from "../engines/types";
import type { Cell } from "./cells";

/** Gives the value in the engines' form, or undefined if the text is none of the type. */
type Reader = (text: string, column: Column) => Json | undefined;

const BOOLEANS = new Map([
  ...["true", "t", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "0"].map((word) => [word, false] as const),
]);
const NOT_FINITE = /^(?:NaN|-?Infinity)$/;
const ENDLESS = /^-?infinity$/;

/** `007`, `+7` and `.5` are no JSON, which the engines are given. */
export function readNumber(text: string): JsonNumber | undefined {
  if (numericValue(text) === undefined) return undefined;
  const [, minus = "", whole, rest = ""] = /^(?:(-)|\+)?0*(\d*)(.*)$/.exec(text.trim()) ?? [];
  return numberFrom(minus + (whole || "0") + rest.replace(/\.(?!\d)/, ""));
}

function readInteger(text: string): Json | undefined {
  // SQLite and MySQL keep booleans in integer columns.
  if (/^(?:true|false)$/i.test(text)) return Number(BOOLEANS.get(text.toLowerCase()));
  const number = readNumber(text);
  if (number === undefined) return undefined;
  const { sign, digits, exponent } = decimalOf(number);
  if (exponent < digits.length || exponent > 100) return undefined;
  return numberFrom((sign < 0 ? "-" : "") + (digits.padEnd(Number(exponent), "0") || "0"));
}

const readDecimal: Reader = (text) => (NOT_FINITE.test(text) ? text : readNumber(text));

const withFraction = (whole: string, fraction = ""): string =>
  whole + `.${fraction}`.replace(/\.?0*$/, "");

/** ISO 8601 in UTC, with every digit of its fraction. */
export function readInstant(text: string): string | undefined {
  const instant = anyInstant(text.replace(/(?<=:\d\d(?:\.\d+)?) (?=[-+]\d\d:)/, ""));
  if (!instant) return undefined;
  const whole = new Date(instant.seconds * 1000).toISOString().slice(0, -5);
  return `${withFraction(whole, instant.fraction)}Z`;
}

function readTime(text: string): string | undefined {
  const [, hours, minutes, seconds = "00", fraction, zone = ""] =
    /^(-?\d{1,3}):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?([-+]\d\d(?::\d\d)?)?$/.exec(text) ?? [];
  return hours && withFraction(`${hours.padStart(2, "0")}:${minutes}:${seconds}`, fraction) + zone;
}

function readBinary(text: string): string | undefined {
  if (!text.startsWith("\\x")) return `\\x${Buffer.from(text).toString("hex")}`;
  return /^\\x(?:[\da-f]{2})*$/i.test(text) ? text.toLowerCase() : undefined;
}

function readUuid(text: string): string | undefined {
  const parts = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/i;
  return parts.exec(text)?.slice(1).join("-").toLowerCase();
}

/** For each type that not every text is a value of: its reader, and what it takes. */
const READERS: Partial<Record<ColumnType, [Reader, (column: Column) => string]>> = {
  integer: [readInteger, () => "a whole number"],
  decimal: [readDecimal, () => "a number"],
  float: [readDecimal, () => "a number"],
  boolean: [(text) => BOOLEANS.get(text.toLowerCase()), () => "true or false"],
  timestamp: [
    (text) => (ENDLESS.test(text) ? text : readInstant(text)),
    () => "a date and time such as 2031-04-09 10:00",
  ],
  date: [
    (text) => (ENDLESS.test(text) ? text : /^(.*)T00:00:00Z$/.exec(readInstant(text) ?? "")?.[1]),
    () => "a date such as 2031-04-09",
  ],
  time: [readTime, () => "a time such as 10:00"],
  binary: [readBinary, () => "text, or \\x and pairs of hexadecimal digits"],
  uuid: [readUuid, () => "a UUID"],
  enum: [
    (text, { labels }) => (!labels || labels.includes(text) ? text : undefined),
    ({ labels = [] }) => `one of ${listSome(labels)}`,
  ],
};

function unfit(value: Json, column: Column, wanted: string): Failure {
  const advice = value === "null" ? " For no value, write NULL." : "";
  return new Failure(
    `the type ${column.declared} takes ${wanted}, and not ${showJson(value)}.${advice}`,
  );
}

function readJson(value: Json, { form }: Cell, column: Column): Json {
  if (typeof value !== "string" || form === "quoted") return value;
  // In a file or in code a string is a JSON value already, unless it spells a list or an object.
  if (form === "typed" && !/^\s*[[{]/.test(value)) return value;
  const json = tryParseJson(value);
  if (!(json instanceof JsonSyntaxError)) return json;
  if (form === "typed") return value;
  throw unfit(value, column, "JSON, in which a string has double quotes");
}

const elementOf = (column: Column): Column => ({ ...column, type: column.element ?? "other" });

function readArray(list: Json, column: Column): Json {
  if (!Array.isArray(list)) throw unfit(list, column, 'a JSON list such as ["a", "b"]');
  return list.map((value) =>
    Array.isArray(value) && column.element !== "json"
      ? readArray(value, column)
      : readValue({ value, form: "quoted" }, elementOf(column)),
  );
}

/** A SQLite column without a type keeps what it is given, so a bare number must go as one. */
function readUntyped(value: Json, { form }: Cell): Json {
  if (isContainer(value)) return printJson(value);
  if (typeof value === "boolean") return Number(value);
  if (typeof value !== "string" || form === "quoted" || form === "typed") return value;
  const number = readNumber(value);
  return String(number) === value ? (number as JsonNumber) : value;
}

/** The value that a cell which is not empty stands for. */
export function readValue(cell: Cell, column: Column): Json {
  const { value = null, spelling } = cell;
  if (value === null) return null;
  if (column.type === "json") return readJson(value, cell, column);
  if (column.type === "any") return readUntyped(value, cell);
  if (column.type === "array")
    return readArray(readJson(value, { ...cell, form: "typed" }, column), column);
  return readText(spelling ?? (isContainer(value) ? printJson(value) : String(value)), column);
}

function readText(text: string, column: Column): Json {
  const [read, wanted] = READERS[column.type] ?? [];
  const value = read ? read(text, column) : text;
  if (value === undefined) throw unfit(text, column, wanted?.(column) ?? "");
  return value;
}

/** SQLite's users keep times as text in any spelling, or as seconds or milliseconds since 1970. */
function storedInstant(stored: Json): string | undefined {
  if (!isNumber(stored)) return readInstant(String(stored));
  const amount = approximate(stored);
  return readInstant(new Date(Math.abs(amount) < 1e11 ? amount * 1000 : amount).toJSON() ?? "");
}

const CANONICAL_INSTANT = /T[\d:]{8}(?:\.\d*[1-9])?Z$/;
const FIXED_WIDTH = /^(?:char|character|bpchar)\b(?! varying)/i;

function equalsText(expected: string, stored: Json, { type, declared }: Column): boolean {
  const text = String(stored);
  if (type === "timestamp")
    return !CANONICAL_INSTANT.test(text) && storedInstant(stored) === expected;
  if (type === "date") return storedInstant(stored) === `${expected}T00:00:00Z`;
  if (type === "time") return readTime(text) === expected;
  if (type === "uuid") return readUuid(text) === expected;
  if (FIXED_WIDTH.test(declared)) return text.replace(/ +$/, "") === expected.replace(/ +$/, "");
  // SQLite stores a number where the column's type is a name that it does not know.
  const number = type === "other" && isNumber(stored) ? readNumber(expected) : undefined;
  return number !== undefined && compareDecimals(number, stored as JsonNumber) === 0;
}

/** Whether a value from `readValue` equals a stored one. */
export function equalsStored(expected: Expected, stored: Json, column: Column): boolean {
  if (column.type === "json" || expected instanceof Predicate)
    return differencesOf(equalByValue, expected, stored).length === 0;
  if (Array.isArray(expected) && Array.isArray(stored)) return equalsList(expected, stored, column);
  return isScalar(expected) && !isContainer(stored) && equalsScalar(expected, stored, column);
}

function equalsScalar(expected: JsonScalar, stored: JsonScalar, column: Column): boolean {
  if (sameValue(expected, stored)) return true;
  return typeof expected === "string" && stored !== null && equalsText(expected, stored, column);
}

function equalsList(expected: Expected[], stored: Json[], column: Column): boolean {
  return (
    expected.length === stored.length &&
    expected.every((item, index) => equalsStored(item, stored[index] as Json, elementOf(column)))
  );
}
