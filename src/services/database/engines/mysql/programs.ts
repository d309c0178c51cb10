// Triggers and routines, which MySQL stores with the settings under which they were created.
import { Failure } from "../../../../errors/failure";
import { codeOf, reasonOf } from "../failures";
import { quoted, type Client } from "./client";

export interface Program {
  name: string;
  sql: string;
  mode: string;
  collation: string;
}

export interface Trigger extends Program {
  table: string;
}

export const DEFINER = /\bDEFINER=(?:`(?:[^`]|``)*`|[^\s@]+)(?:@(?:`(?:[^`]|``)*`|\S+))? /;

export async function showCreate(
  client: Client,
  kind: string,
  database: string,
  name: string,
): Promise<Program> {
  const [row = {}] = await client.rows(`show create ${kind} ${quoted(database, name)}`);
  const sql = Object.entries(row).find(([key]) => /^(Create |SQL Original)/.test(key))?.[1];
  if (!sql)
    throw new Failure(
      `The user may not read the definition of the ${kind.toLowerCase()} ${name}. Connect as its definer.`,
    );
  return {
    name,
    sql,
    mode: row.sql_mode ?? "",
    collation: row.collation_connection ?? "utf8mb4_general_ci",
  };
}

/** In the order in which they fire. */
export async function readTriggers(client: Client, database: string): Promise<Trigger[]> {
  const rows = await client.rows<{ name: string; owner: string }>(
    "select trigger_name as name, event_object_table as owner from information_schema.triggers where trigger_schema = ? order by action_order",
    [database],
  );
  const triggers: Trigger[] = [];
  for (const { name, owner } of rows)
    triggers.push({ ...(await showCreate(client, "trigger", database, name)), table: owner });
  return triggers;
}

/** Without the privilege TRIGGER, a database seems to have no triggers. */
export async function warningsOfHiddenTriggers(
  client: Client,
  database: string,
): Promise<string[]> {
  for (const grant of await client.column("show grants")) {
    const [, scope] =
      /\b(?:ALL PRIVILEGES|TRIGGER)\b.*? ON [`"]?(.+?)[`"]?\.\* TO /.exec(grant) ?? [];
    if (scope === "*") return [];
    if (
      scope &&
      (await client.rows("select 1 from dual where ? like ?", [database, scope])).length > 0
    )
      return [];
  }
  return [
    `The user cannot see the triggers of ${database}, so the copy has none of them. Grant it the privilege TRIGGER there.`,
  ];
}

export async function readRoutines(client: Client, database: string): Promise<Program[]> {
  const rows = await client.rows<{ kind: string; name: string }>(
    "select routine_type as kind, routine_name as name from information_schema.routines where routine_schema = ? order by 1",
    [database],
  );
  const routines: Program[] = [];
  for (const { kind, name } of rows) routines.push(await showCreate(client, kind, database, name));
  return routines;
}

/** In the connection's current database. */
export async function createProgram(
  client: Client,
  { name, sql, mode, collation }: Program,
): Promise<void> {
  const { raw } = client;
  await client.run(
    `set @mode = @@sql_mode, @collation = @@collation_connection, sql_mode = ${raw.escape(mode)}, collation_connection = ${raw.escape(collation)}`,
  );
  try {
    await client.run(sql);
  } catch (error) {
    if (codeOf(error) !== "ER_BINLOG_CREATE_ROUTINE_NEED_SUPER") throw error;
    throw new Failure(
      `The user may not create ${name}: ${reasonOf(error)}. Have an administrator run: SET GLOBAL log_bin_trust_function_creators = 1;`,
    );
  } finally {
    await client.run("set sql_mode = @mode, collation_connection = @collation");
  }
}
