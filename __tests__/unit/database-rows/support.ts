// Tables, rows and cells without a database.
import type { Column, Row, Table } from "../../../src/services/database/engines/types";
import type { Cell, WrittenRow } from "../../../src/services/database/rows/cells";
import { engine } from "../../support/engine";

export const { parseJson } = engine<typeof import("../../../src/json/parse")>("json/parse");
export const { printJson } = engine<typeof import("../../../src/json/print")>("json/print");
const { Secrets } = engine<typeof import("../../../src/secrets/secrets")>("secrets/secrets");

/** A module of src/services/database/rows. */
export const rowsModule = (name: string) =>
  engine<Record<string, CallableFunction>>(`services/database/rows/${name}`);

export const newSecrets = () => new Secrets({ secrets: [], showSecrets: false });

export function column(name: string, type = "text", more: Partial<Column> = {}) {
  return { name, type, declared: type, nullable: true, hasDefault: false, ...more } as Column;
}

/** A name stands for a text column. The primary key is `id`, if there is such a column. */
export function table(
  id: string,
  given: (string | Column)[] = [],
  more: Partial<Table> = {},
): Table {
  const columns = given.map((each) => (typeof each === "string" ? column(each) : each));
  const primaryKey = columns.map(({ name }) => name).filter((name) => name === "id");
  const keys = { primaryKey, uniqueKeys: [], foreignKeys: [] };
  return { id, schema: "main", name: id, isView: false, columns, ...keys, ...more };
}

/** Foreign keys from columns to the `id` of tables. */
export const referring = (parents: Record<string, string>) => ({
  foreignKeys: Object.entries(parents).map(([name, parent]) => ({
    name,
    columns: [name],
    table: parent,
    references: ["id"],
  })),
});

export const json = (value: unknown) => parseJson(JSON.stringify(value));
export const plain = (value) => JSON.parse(printJson(value));
export const row = (values: object) => json(values) as Row;
export const cell = (value: unknown, form = "bare") =>
  ({ value: value === undefined ? value : json(value), form }) as Cell;

/** A row of a Gherkin table. */
export function written(
  { "@as": name, ...values }: Record<string, unknown>,
  place = "row 1",
): WrittenRow {
  const cells = Object.entries(values).map(([key, value]) => [key, cell(value)] as const);
  return { name: name as string, cells: new Map(cells), place };
}
