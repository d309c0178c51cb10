// Rows that the user's code gives, and those that it is given.
import { types } from "node:util";
import { Failure } from "../../../errors/failure";
import { fromPlain, toPlain } from "../../../json/plain";
import type { Json } from "../../../json/value";
import { isRecord, kindOf } from "../../../options/rules";
import { capitalise, quote } from "../../../text/words";
import { userObject } from "../../../util/realm";
import type { PrepareRow } from "../types";
import { rowOf, typedCell, type Cell, type WrittenRow } from "./cells";
import { documentValue, wrap } from "./documents";

/** Dates, bytes and the values of MongoDB's driver, which JSON would turn into something else. */
function specialValue(value: object, isDocument: boolean): Json | undefined {
  if (types.isDate(value)) {
    if (Number.isNaN(value.getTime())) throw new Failure("A row holds an invalid Date.");
    return isDocument ? wrap("$date", value.toISOString()) : value.toISOString();
  }
  if (types.isUint8Array(value)) {
    const bytes = Buffer.from(value);
    if (!isDocument) return `\\x${bytes.toString("hex")}`;
    const parts = { base64: bytes.toString("base64"), subType: "00" };
    return wrap("$binary", new Map(Object.entries(parts)));
  }
  const type = String((value as { _bsontype?: unknown })._bsontype).toLowerCase();
  const wrapper = { objectid: "$oid", long: "$numberLong" }[type];
  return wrapper && wrap(wrapper, String(value));
}

export function jsonFromCode(value: unknown, what: string, isDocument: boolean): Json {
  return fromPlain(value, what, { leaf: (object) => specialValue(object, isDocument) }) as Json;
}

/** A property that is undefined is an empty cell. */
export function rowFromCode(given: unknown, place: string, isDocument: boolean): WrittenRow {
  if (!isRecord(given))
    throw new Failure(`${capitalise(place)} must be an object, but it is ${kindOf(given)}.`);
  const cells = Object.entries(given).map(([column, value]): [string, Cell] => {
    const what = `In ${place}, ${quote(column)}`;
    const json = value === undefined ? undefined : jsonFromCode(value, what, isDocument);
    return [column, typedCell(json)];
  });
  return rowOf(cells, place);
}

/** Passes a row through a `defineTable` function. A cell that it leaves alone keeps its form. */
export async function prepareRow(
  row: WrittenRow,
  prepare: PrepareRow<never>,
  isDocument: boolean,
): Promise<WrittenRow> {
  const plainOf = (cell: Cell): unknown =>
    isDocument ? toPlain(documentValue(cell)) : (cell.spelling ?? toPlain(cell.value ?? null));
  const filled = [...row.cells].filter(([, { value }]) => value !== undefined);
  const given = new Map(filled.map(([column, cell]) => [column, plainOf(cell)]));
  const result: unknown = await prepare(userObject(given) as never);
  const prepared = rowFromCode(result, `what defineTable made of ${row.place}`, isDocument);
  for (const [column, cell] of filled) {
    const value = (result as Record<string, unknown>)[column];
    if (typeof value !== "object" && value === given.get(column)) prepared.cells.set(column, cell);
  }
  return { ...prepared, name: row.name ?? prepared.name, place: row.place };
}
