import type { Db, Document } from "mongodb";
import { isInt64, parseNumber } from "../../../../json/numbers";
import { parseJson } from "../../../../json/parse";
import { printJson } from "../../../../json/print";
import { isObject, SpelledNumber, type Json } from "../../../../json/value";
import type { Session } from "../engine";
import { codeOf, reasonOf } from "../failures";
import { RejectedRow } from "../rejected-row";
import type { Row, Table } from "../types";
import { toInstant } from "../values";
import { EXACT, listCollections, type Driver } from "./client";

/** A duplicate key, a failed validation, and a value or a name that cannot be stored. */
const REJECTION = ["11000", "121", "2", "52", "53", "166"];

function mapMembers(value: Json, map: (member: Json) => Json): Json {
  if (Array.isArray(value)) return value.map(map);
  return isObject(value) ? new Map([...value].map(([key, member]) => [key, map(member)])) : value;
}

/** Canonical Extended JSON as relaxed. The driver's own relaxed form rounds long integers. */
function relax(value: Json): Json {
  const [key = "", member = null] = isObject(value) && value.size === 1 ? [...value][0]! : [];
  if (/^\$number(Int|Long|Double)$/.test(key))
    return parseNumber(String(member).replace(/\.0$/, "")) ?? value;
  return key === "$date" ? new Map([[key, relaxDate(member)]]) : mapMembers(value, relax);
}

/** A date beyond JavaScript's range keeps its milliseconds. */
function relaxDate(milliseconds: Json): Json {
  return toInstant(new Date(Number(relax(milliseconds))).toJSON() ?? "") ?? milliseconds;
}

/** Keeps the digits that `JSON.parse` would lose. */
function keepDigits(value: Json): Json {
  const isLong = value instanceof SpelledNumber && isInt64(value);
  return isLong ? new Map([["$numberLong", value.text]]) : mapMembers(value, keepDigits);
}

export const toRow = ({ BSON }: Driver, document: Document): Row =>
  mapMembers(parseJson(BSON.EJSON.stringify(document, { relaxed: false })), relax) as Row;

export function describeCollection(db: Db, name: string, isView = false): Table {
  return {
    ...{ id: name, schema: db.databaseName, name, isView },
    columns: [{ name: "_id", type: "any", declared: "any", nullable: false, hasDefault: true }],
    ...{ primaryKey: ["_id"], uniqueKeys: [], foreignKeys: [] },
  };
}

export async function readDocuments(driver: Driver, db: Db, name: string): Promise<Row[]> {
  const documents = await db.collection(name).find({}, EXACT).sort({ _id: 1 }).toArray();
  return documents.map((document) => toRow(driver, document));
}

export function createData(driver: Driver, db: Db): Session["data"] {
  const toDocument = (value: Json): Document =>
    driver.BSON.EJSON.parse(printJson(keepDigits(value)), { relaxed: false }) as Document;
  /** A standalone server has no transactions, so a rollback deletes what was inserted. */
  let inserted: [collection: string, filter: Document][] = [];
  const forget = async (): Promise<void> => void (inserted = []);

  return {
    begin: forget,
    commit: forget,
    async rollback() {
      for (const [name, filter] of inserted.splice(0)) await db.collection(name).deleteOne(filter);
    },
    tables: async () =>
      (await listCollections(db)).map(({ name, type }) =>
        describeCollection(db, name, type === "view"),
      ),
    rows: ({ name }) => readDocuments(driver, db, name),
    count: ({ name }) => db.collection(name).countDocuments(),
    async insert({ name }, row) {
      const document = toDocument(row);
      const { insertedId } = await db
        .collection(name)
        .insertOne(document)
        .catch((error: unknown) => {
          if (!REJECTION.includes(codeOf(error))) throw error;
          throw new RejectedRow(reasonOf(error), /index: (\S+)/.exec(reasonOf(error))?.[1]);
        });
      inserted.push([name, { _id: { $eq: insertedId } }]);
      return toRow(driver, { _id: insertedId, ...document });
    },
    async query(text, parameters = []) {
      if (parameters.length > 0) throw new Error("A MongoDB command takes no parameters");
      const command = toDocument(parseJson(text));
      const documents = ["find", "aggregate", "listCollections", "listIndexes"].some(
        (key) => key in command,
      )
        ? await db.runCursorCommand(command, EXACT).toArray()
        : [await db.command(command, EXACT)];
      const [failed] = documents.flatMap(({ writeErrors = [] }) => writeErrors as Document[]);
      if (failed) throw new Error(String(failed.errmsg));
      return documents.map((document) => toRow(driver, document));
    },
    script: () =>
      Promise.reject(new Error("MongoDB cannot run SQL. Write the fixtures as YAML or JSON")),
  };
}
