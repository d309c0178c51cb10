// Between the text of a SQL database and the forms that `ColumnType` describes.
import { createHash } from "node:crypto";
import { parseNumber } from "../../../json/numbers";
import { tryParseJson } from "../../../json/parse";
import { printJson } from "../../../json/print";
import { isContainer, type Json } from "../../../json/value";
import { memoize } from "../../../util/memoize";
import type { ColumnType } from "./types";

const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d+)?)? ?(?:Z|([-+]\d\d)(?::?(\d\d))?)?$/i;
const BOOLEANS = new Map(Object.entries({ t: true, 1: true, f: false, 0: false }));

/** ISO 8601 in UTC with all digits of the fraction, or undefined if the text is no time. */
export function toInstant(text: string): string | undefined {
  const [, date, time = "00:00", seconds = ":00", fraction = "", hours = "+00", minutes = "00"] =
    TIMESTAMP.exec(text) ?? [];
  const instant = new Date(`${date}T${time}${seconds}${hours}:${minutes}`);
  // `Date` reads 30 February as a day in March.
  if (!instant.toJSON() || !new Date(`${date}`).toJSON().startsWith(`${date}`)) return undefined;
  return `${instant.toISOString().slice(0, -5)}${fraction.replace(/\.?0*$/, "")}Z`;
}

function readJson(text: string): Json {
  const value = tryParseJson(text);
  return value instanceof Error ? text : value;
}

const READERS: Partial<Record<ColumnType, (text: string) => Json | undefined>> = {
  integer: (text) => parseNumber(text.replace(/^0+(?=\d)/, "")),
  decimal: (text) => parseNumber(text.replace(/^0+(?=\d)/, "")),
  float: parseNumber,
  boolean: (text) => BOOLEANS.get(text) ?? parseNumber(text),
  timestamp: toInstant,
  time: (text) => text.replace(/\.0+$|(?<=\.\d*[1-9])0+$/, ""),
  json: readJson,
};

export function fromText(type: ColumnType, text: string | null): Json {
  const value = text === null ? null : READERS[type]?.(text);
  return value === undefined ? text : value;
}

/** A time goes as `2031-04-09 10:00:00` in UTC, which all three engines read. */
export function toText(type: ColumnType, value: Json): string | null {
  if (value === null) return null;
  if (type === "json" || isContainer(value)) return printJson(value);
  const instant = type === "timestamp" && toInstant(String(value));
  return instant ? instant.replace("T", " ").slice(0, -1) : String(value);
}

export const fromBytes = (bytes: Uint8Array): string => `\\x${Buffer.from(bytes).toString("hex")}`;

export function toBytes(text: string): Buffer {
  return /^\\x([\da-f]{2})*$/i.test(text) ? Buffer.from(text.slice(2), "hex") : Buffer.from(text);
}

export const digestOf = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 20);

/** An identifier in the quotes of PostgreSQL and SQLite. */
export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function groupBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) memoize(groups, keyOf(item), () => []).push(item);
  return groups;
}
