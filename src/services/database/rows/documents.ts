// MongoDB's documents as rows: dotted names, and values in Extended JSON.
import { Predicate, type Expected } from "../../../assertions/compare/expected";
import { FinalFailure } from "../../../errors/final-failure";
import { JsonSyntaxError } from "../../../errors/json-syntax-error";
import { approximate, compareDecimals } from "../../../json/numbers";
import { tryParseJson } from "../../../json/parse";
import { childOf, isContainer, isNumber, isObject, type Json } from "../../../json/value";
import { quote } from "../../../text/words";
import type { Row } from "../engines/types";
import { referenceIn, type Cell } from "./cells";
import { requireNamed, type Field } from "./fields";
import { readInstant, readNumber } from "./values";

const OBJECT_ID = /^[\da-f]{24}$/i;

export const wrap = (type: string, value: Json): Json => new Map([[type, value]]);

/** The type and the content of a value such as `{"$oid": "…"}`. */
function unwrap(value: Json): [type: string, content: Json] | undefined {
  const [entry] = isObject(value) && value.size === 1 ? value : [];
  return entry?.[0].startsWith("$") ? entry : undefined;
}

/** A date before 1970 or after 9999 comes as a number of milliseconds. */
function plainDate(content: Json): Json {
  const plain = plainValue(content);
  return isNumber(plain) ? new Date(approximate(plain)).toJSON() : plain;
}

/** An ObjectId or a date as text, and any kind of number as a number, at any depth. */
export function plainValue(value: Json): Json {
  if (Array.isArray(value)) return value.map(plainValue);
  if (!isObject(value)) return value;
  const [type, content] = unwrap(value) ?? ["", null];
  if (type === "$oid") return String(content).toLowerCase();
  if (type === "$date") return plainDate(content);
  if (type.startsWith("$number")) return readNumber(String(content)) ?? content;
  return new Map(Array.from(value, ([key, child]) => [key, plainValue(child)]));
}

/** A cell that is Extended JSON is that value, and any other is text. */
export function documentValue({ value = null, form }: Cell): Json {
  if (typeof value !== "string" || form === "quoted" || form === "typed") return value;
  const json = tryParseJson(value);
  // A template's value that has quotes of its own keeps them.
  return json instanceof JsonSyntaxError || typeof json === "string" ? value : json;
}

/** Text may stand for a stored ObjectId or date, as responses show them so. */
function equalsWrapped(expected: Json, stored: Json): boolean | undefined {
  const [type] = unwrap(stored) ?? [];
  if (type !== "$oid" && type !== "$date") return undefined;
  if (isContainer(expected) && unwrap(expected)?.[0] !== type) return false;
  const [wanted, found] = [String(plainValue(expected)), String(plainValue(stored))];
  if (type === "$oid") return wanted.toLowerCase() === found;
  return wanted === found || (readInstant(wanted) ?? false) === readInstant(found);
}

const asNumber = (value: Json): Json =>
  unwrap(value)?.[0].startsWith("$number") ? plainValue(value) : value;

function equalsInDocument(written: Expected, found: Json): boolean {
  if (written instanceof Predicate) return written.test(plainValue(found)) === true;
  const [expected, stored] = [asNumber(written as Json), asNumber(found)];
  const wrapped = equalsWrapped(expected, stored);
  if (wrapped !== undefined) return wrapped;
  if (isNumber(expected) && isNumber(stored)) return compareDecimals(expected, stored) === 0;
  if (!isContainer(expected) || !isContainer(stored)) return expected === stored;
  const entries = [...expected.entries()];
  return (
    isObject(expected) === isObject(stored) &&
    entries.length === [...stored.keys()].length &&
    entries.every(([key, child]) => {
      const other = childOf(stored, String(key));
      return other !== undefined && equalsInDocument(child, other);
    })
  );
}

/** As `12345` and `"12345"` are. */
const isSpeltAlike = (expected: Json, stored: Json): boolean =>
  stored !== null && ![expected, stored].some(isContainer) && String(expected) === String(stored);

/** As in MongoDB's own queries, an item of a list counts too. */
const resembles = (expected: Expected, stored: Json): boolean =>
  equalsInDocument(expected, stored) ||
  isSpeltAlike(plainValue(expected as Json), plainValue(stored)) ||
  (Array.isArray(stored) && stored.some((item) => resembles(expected, item)));

function setPath(document: Row, [key = "", ...rest]: string[], value: Json, name: string): void {
  const inner = document.get(key);
  if (inner !== undefined && !(rest.length > 0 && isObject(inner)))
    throw new FinalFailure(`${quote(name)} overlaps another column.`);
  if (rest.length === 0) return void document.set(key, value);
  const child = new Map(inner as Row | undefined);
  document.set(key, child);
  setPath(child, rest, value, name);
}

export function documentField(name: string): Field {
  const path = name.split(".");
  if (path.includes("") || name.startsWith("@"))
    throw new FinalFailure(`${quote(name)} cannot be the name of a field.`);
  return {
    name,
    get: (row) => path.reduce<Json | undefined>(childOf, row),
    set: (row, value) => setPath(row, path, value, name),
    read(cell, named) {
      const reference = referenceIn(cell);
      if (reference !== undefined) return requireNamed(reference, named).row.get("_id") ?? null;
      const text = cell.spelling ?? cell.value;
      const isId = name === "_id" && cell.form !== "quoted" && typeof text === "string";
      return isId && OBJECT_ID.test(text) ? wrap("$oid", text.toLowerCase()) : documentValue(cell);
    },
    equals: equalsInDocument,
    resembles,
    plain: plainValue,
  };
}

/** The dotted name of every field that some document has. */
export function fieldNames(documents: Iterable<Row>): Set<string> {
  const names = new Set(["_id"]);
  const visit = (value: Json, prefix: string): void => {
    if (!isContainer(value) || unwrap(value)) return;
    for (const [key, child] of value.entries()) {
      names.add(`${prefix}${key}`);
      visit(child, `${prefix}${key}.`);
    }
  };
  for (const document of documents) visit(document, "");
  return names;
}
