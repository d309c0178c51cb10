import { isUtf8 } from "node:buffer";
import { Failure } from "../errors/failure";
import { encodeComponent, percentDecode } from "../http/url";
import { printJson } from "../json/print";
import { isContainer, isEmptyContainer, sizeOf } from "../json/value";
import { didYouMean, quote } from "../text/words";
import { modifyDate } from "./date-change";
import { formatDate } from "./date-format";
import { readDate } from "./dates";
import type { FilterCall } from "./expression";
import { textOf, type Value } from "./value";

type Filter = (value: Value, args: FilterCall["args"]) => Value;

/** A string stays the node or the variable that it was. */
function withText(value: Value, text: string): Value {
  return {
    json: text,
    form: value.form === "node" && typeof value.json !== "string" ? "text" : value.form,
  };
}

const onText =
  (change: (text: string) => string): Filter =>
  (value) =>
    withText(value, change(textOf(value)));

/** What is decoded is text again, which must be escaped for its place. */
function decoded(value: Value, filter: string, bytes: Buffer): Value {
  if (!isUtf8(bytes)) throw new Failure(`${filter} gives bytes that are not UTF-8 text.`);
  return withText(value.form === "encoded" ? { ...value, form: "text" } : value, bytes.toString());
}

/** Takes the URL-safe alphabet too. Node alone would skip what is not Base64. */
const base64Decode: Filter = (value) => {
  const text = textOf(value).replace(/[\r\n]/g, "");
  const digits = text.replace(/={1,2}$/, "");
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1)
    throw new Failure(`base64_decode cannot read ${quote(text)}: it is not Base64.`);
  return decoded(value, "base64_decode", Buffer.from(digits, "base64"));
};

function lengthOf(value: Value): number {
  if (isContainer(value.json)) return sizeOf(value.json);
  return value.json === null ? 0 : [...textOf(value)].length;
}

function onlyArgument([argument, ...more]: FilterCall["args"], usage: string): string {
  if (argument && more.length === 0) return textOf(argument);
  throw new Failure(`This filter takes one string, as in ${usage}. Dates are always in UTC.`);
}

/** Twig's, for `date` without an argument. */
const DEFAULT_DATE_FORMAT = "F j, Y H:i";

const date: Filter = (value, args) => {
  const format = args.length === 0 ? DEFAULT_DATE_FORMAT : onlyArgument(args, "date('Y-m-d')");
  return withText(value, formatDate(readDate(textOf(value)), format));
};

const dateModify: Filter = (value, args) => {
  const change = onlyArgument(args, "date_modify('+2 days')");
  return withText(value, modifyDate(readDate(textOf(value)), change).toISO());
};

const FILTERS = new Map<string, Filter>([
  ["raw", (value) => ({ ...value, form: "encoded" })],
  ["json_encode", ({ json }) => ({ json: printJson(json), form: "encoded" })],
  ["url_encode", (value) => ({ json: encodeComponent(textOf(value)), form: "encoded" })],
  ["url_decode", (value) => decoded(value, "url_decode", percentDecode(textOf(value)))],
  ["base64_encode", onText((text) => Buffer.from(text).toString("base64"))],
  ["base64_decode", base64Decode],
  ["upper", onText((text) => text.toUpperCase())],
  ["lower", onText((text) => text.toLowerCase())],
  ["trim", onText((text) => text.trim())],
  ["length", (value) => ({ json: lengthOf(value), form: "node" })],
  ["date", date],
  ["date_modify", dateModify],
]);

function orDefault(value: Value | undefined, [fallback]: FilterCall["args"]): Value {
  if (!fallback)
    throw new Failure("The filter default needs a string or a number, as in default('x').");
  const isEmpty =
    !value || value.json === null || value.json === "" || isEmptyContainer(value.json);
  return isEmpty ? fallback : value;
}

function applyFilter(value: Value | undefined, { name, args }: FilterCall): Value | undefined {
  if (name === "default") return orDefault(value, args);
  const filter = FILTERS.get(name);
  if (filter) return value && filter(value, args);
  const known = [...FILTERS.keys(), "default"];
  throw new Failure(
    `The template filter ${quote(name)} is unknown.${didYouMean(name, known)} The filters are: ${known.join(", ")}.`,
  );
}

/** Undefined stands for an unknown name, which only `default` can mend. */
export function applyFilters(start: Value | undefined, filters: FilterCall[]): Value | undefined {
  return filters.reduce(applyFilter, start);
}
