// MySQL has no command that copies a database, so each object is created from its definition.
import { codeOf } from "../failures";
import { quoted, type Client } from "./client";
import { retarget } from "./names";
import { checkStoresOwnRows } from "./outside";
import {
  createProgram,
  DEFINER,
  readRoutines,
  readTriggers,
  showCreate,
  type Program,
} from "./programs";
import { readTables, writableColumns } from "./schema";

/** A view or a table may need one that comes later, and then gets another turn. */
async function createAll(client: Client, statements: string[]): Promise<void> {
  const waiting: string[] = [];
  for (const sql of statements)
    await client.run(sql).catch((error: unknown) => {
      if (codeOf(error) !== "ER_NO_SUCH_TABLE" || waiting.push(sql) === statements.length)
        throw error;
    });
  if (waiting.length > 0) await createAll(client, waiting);
}

export async function copyDatabase(
  client: Client,
  from: string,
  to: string,
  signal: AbortSignal,
): Promise<void> {
  await checkStoresOwnRows(client, from);
  const tables = await readTables(client, from);
  const stored = tables.filter(({ isView }) => !isView);
  const triggers = await readTriggers(client, from);
  const routines = await readRoutines(client, from);
  const names = [...tables, ...triggers, ...routines].map(({ name }) => name);
  const moved = (program: Program): Program => ({
    ...program,
    sql: retarget({ ...program, sql: program.sql.replace(DEFINER, "") }, from, to, names),
  });

  await client.verbatim(async () => {
    await client.run(`use ${quoted(to)}`);
    for (const routine of routines) await createProgram(client, moved(routine));
    const definitions: string[] = [];
    for (const { name, isView } of tables)
      definitions.push(moved(await showCreate(client, isView ? "view" : "table", from, name)).sql);
    await createAll(client, definitions);
    for (const table of stored) {
      signal.throwIfAborted();
      const columns = writableColumns(table)
        .map((name) => quoted(name))
        .join(", ");
      // Under READ COMMITTED this locks no row of the source.
      await client.run(
        `insert into ${quoted(to, table.name)} (${columns}) select ${columns} from ${quoted(from, table.name)}`,
      );
    }
    for (const trigger of triggers) await createProgram(client, moved(trigger));
  });
}
