// What the user's code calls: `defineTable`, and the methods of `database`.
import { withoutSecrets } from "../../client/api-response";
import { Failure } from "../../errors/failure";
import { toPlain } from "../../json/plain";
import { isRecord, kindOf } from "../../options/rules";
import type { Suite } from "../../suite/suite";
import { quote } from "../../text/words";
import { userArray, userPromise } from "../../util/realm";
import { findDatabase, requireDatabase } from "./access";
import type { Row } from "./engines/types";
import { inCell, refuseSharedNames } from "./rows/cells";
import type { Field } from "./rows/fields";
import { jsonFromCode, rowFromCode } from "./rows/from-code";
import { noteRow } from "./rows/show";
import type { TestData } from "./test-data";
import type { PrepareRow } from "./types";

function need(holds: boolean, usage: string, value: unknown): void {
  if (!holds) throw new Failure(`${usage}, but it was given a value ${describe(value)}.`);
}

const describe = (value: unknown): string =>
  value == null ? `that is ${String(value)}` : kindOf(value);

const isName = (value: unknown): value is string => typeof value === "string" && value !== "";

export function defineTable(suite: Suite, name: unknown, second?: unknown, third?: unknown): void {
  const [options = {}, prepare] = typeof second === "function" ? [{}, second] : [second, third];
  need(isName(name), "defineTable() needs a name", name);
  need(isRecord(options), 'defineTable() takes options such as { table: "app_user" }', options);
  const { table = name, ...others } = options as Record<string, unknown>;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw new Failure(`defineTable() has no option ${quote(unknown)}. It takes only "table".`);
  need(isName(table), 'The option "table" of defineTable() needs a name', table);
  need(
    ["function", "undefined"].includes(typeof prepare),
    "defineTable() takes a function",
    prepare,
  );

  const definitions = findDatabase(suite)?.definitions ?? [];
  if (definitions.some((each) => each.name === name))
    throw new Failure(`defineTable() has been called twice for ${quote(name as string)}.`);
  definitions.push({
    name: name as string,
    table: table as string,
    prepare: prepare as PrepareRow,
  });
}

function rowsFrom(suite: Suite, work: (data: TestData) => Promise<Row[]>): Promise<unknown[]> {
  const run = async (data: TestData): Promise<unknown[]> => {
    const rows = await work(data);
    for (const row of rows) noteRow(row, suite.secrets);
    return userArray(rows.map((row) => toPlain(data.plain(row))));
  };
  const call = async (): Promise<unknown[]> => {
    try {
      return await requireDatabase(suite).withData(run);
    } catch (error) {
      throw withoutSecrets(error, suite);
    }
  };
  return userPromise(call());
}

export function insert(suite: Suite, table: string, given: readonly object[]): Promise<unknown[]> {
  return rowsFrom(suite, async (data) => {
    need(isName(table), "insert() needs a table's name", table);
    need(Array.isArray(given), "insert() needs a list of rows", given);
    const rows = given.map((row, index) => rowFromCode(row, `row ${index + 1}`, data.hasDocuments));
    refuseSharedNames(rows);
    return data.insert(await data.fixtures(table, rows));
  });
}

export function rows(suite: Suite, table: string, where: object = {}): Promise<unknown[]> {
  return rowsFrom(suite, async (data) => {
    need(isName(table), "rows() needs a table's name", table);
    const filter = rowFromCode(where, "the filter of rows()", data.hasDocuments);
    const contents = await data.contents(table, [...filter.cells.keys()], () => true);
    const tests = Array.from(filter.cells, ([column, cell]) =>
      inCell(filter, column, () => {
        if (cell.value === undefined) throw new Failure("it is undefined. For NULL, write null.");
        const field = contents.fields.get(column) as Field;
        const value = field.read(cell, data.named);
        return (row: Row): boolean => field.equals(value, field.get(row) ?? null);
      }),
    );
    return contents.rows.filter((row) => tests.every((test) => test(row)));
  });
}

export function query(
  suite: Suite,
  sql: string,
  given: readonly unknown[] = [],
): Promise<unknown[]> {
  return rowsFrom(suite, (data) => {
    need(isName(sql), "query() needs a statement", sql);
    need(Array.isArray(given), "query() takes a list of parameters", given);
    const parameters = given.map((value, index) =>
      jsonFromCode(value, `Parameter ${index + 1}`, data.hasDocuments),
    );
    return data.connection.query(sql, parameters);
  });
}
