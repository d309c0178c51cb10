// MySQL has no command that copies a database, so each object is created from its definition.
import { codeOf } from "../failures";
import { quoted, type Client } from "./client";
import { createProgram, DEFINER, readTriggers, showCreate, type Program } from "./programs";
import { readTables, writableColumns } from "./schema";

const NAME = /`(?:[^`]|``)+`|"(?:[^"]|"")+"|[\p{L}\p{N}_$]+/u.source;
const PASSED_OVER = /'(?:[^'\\]|\\[^]|'')*'|\/\*(?!M?!)[^]*?\*\/|(?:-- |#).*/.source;
const TOKENS = new RegExp(`${PASSED_OVER}|(${NAME})(?:(?=\\s*\\.\\s*(${NAME})))?`, "gu");

const bare = (name: string): string =>
  (/^[`"]/.test(name) ? name.slice(1, -1).replace(/([`"])\1/g, "$1") : name).toLowerCase();

/** A trigger that names `shop`.`audit` would otherwise write to the source from inside the copy. */
export function retarget(
  sql: string,
  from: string,
  to: string,
  objects: readonly string[],
): string {
  const names = new Set(objects.map((name) => name.toLowerCase()));
  return sql.replace(TOKENS, (token, name?: string, member?: string) =>
    name && member && bare(name) === from.toLowerCase() && names.has(bare(member))
      ? quoted(to)
      : token,
  );
}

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
  const tables = await readTables(client, from);
  const stored = tables.filter(({ isView }) => !isView);
  const triggers = await readTriggers(client, from);
  const routines: Program[] = [];
  const sql =
    "select routine_type as kind, routine_name as name from information_schema.routines where routine_schema = ? order by 1";
  for (const { kind, name } of await client.rows<{ kind: string; name: string }>(sql, [from]))
    routines.push(await showCreate(client, kind, from, name));
  const names = [...tables, ...triggers, ...routines].map(({ name }) => name);
  const moved = (program: Program): Program => ({
    ...program,
    sql: retarget(program.sql.replace(DEFINER, ""), from, to, names),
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
