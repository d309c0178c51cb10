// Finds the table that a step names, through the user's definitions.
import { distance } from "fastest-levenshtein";
import { Failure } from "../../../errors/failure";
import { quote } from "../../../text/words";
import type { Connection, Table } from "../engines/types";
import type { PrepareRow } from "../types";
import { findNamed, findTable, unknownTable } from "./names";

/** What `defineTable` has given. */
export interface TableDefinition {
  name: string;
  table: string;
  prepare?: PrepareRow<never>;
}

export const isMisspelling = (written: string, name: string): boolean =>
  distance(written.toLowerCase(), name.toLowerCase()) <= Math.min(2, name.length / 2);

function newCollection(name: string, schema: string): Table {
  const id = { name: "_id", type: "any", declared: "", nullable: false, hasDefault: true } as const;
  const keys = { primaryKey: ["_id"], uniqueKeys: [], foreignKeys: [] };
  return { id: name, schema, name, isView: false, columns: [id], ...keys };
}

/**
 * MongoDB makes a collection on its first write. So there, a name that is defined needs none, and
 * nor does that of a fixture, unless it looks like a mistake.
 */
export async function resolveTable(
  written: string,
  connection: Connection,
  definitions: readonly TableDefinition[],
  purpose: "read" | "write",
): Promise<{ table: Table; prepare?: PrepareRow<never> }> {
  const definition = findNamed(written, definitions, ({ name }) => name);
  const { table: name, prepare } = definition ?? { table: written };
  const tables = await connection.tables();
  const table = findTable(name, tables);
  if (table) return { table, prepare };

  const others = definitions.filter((each) => each !== definition);
  const names = [...tables.map(({ id }) => id), ...others.map((each) => each.name)];
  const { engine, name: schema } = connection.url;
  if (engine !== "mongodb") throw unknownTable(name, names);
  if (definition || (purpose === "write" && !names.some((each) => isMisspelling(name, each))))
    return { table: newCollection(name, schema), prepare };
  const advice = ` If the collection is still to be made, add defineTable(${quote(name)}) to a step file.`;
  // It is not final: `within` may wait for the API to make it.
  throw new Failure(unknownTable(name, names).message + advice);
}
