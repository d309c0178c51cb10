// What leads from a MySQL database to another one, where a write would be real and would stay.
import { Failure } from "../../../../errors/failure";
import { listSome } from "../../../../text/words";
import type { Client } from "./client";
import { codeIn, naming, type Sql } from "./names";
import { readRoutines, readTriggers } from "./programs";

const SYSTEM = ["information_schema", "mysql", "performance_schema", "sys"];
const LEAVES = /(?:^|;)\s*(use|(?:create(?:\s+or\s+replace)?|alter|drop)\s+(?:database|schema))\b/i;

/** The triggers, routines and views, each named for a message. */
async function readPrograms(client: Client, database: string): Promise<(Sql & { name: string })[]> {
  const views = await client.rows<{ name: string; sql: string }>(
    "select table_name as name, ifnull(view_definition, '') as `sql` from information_schema.views where table_schema = ?",
    [database],
  );
  const kinds = {
    trigger: await readTriggers(client, database),
    routine: await readRoutines(client, database),
    view: views,
  };
  return Object.entries(kinds).flatMap(([kind, programs]) =>
    programs.map((program) => ({ ...program, name: `the ${kind} ${program.name}` })),
  );
}

export async function checkStoresOwnRows(client: Client, database: string): Promise<void> {
  const tables = await client.column(
    `select concat(table_name, ' (', engine, ')') from information_schema.tables
     where table_schema = ? and upper(engine) in ('FEDERATED', 'CONNECT', 'SPIDER', 'MRG_MYISAM')`,
    [database],
  );
  if (tables.length > 0)
    throw new Failure(
      `The rows of ${listSome(tables)} are stored elsewhere, where a copy or a reset would write to them. Build the schema with database.setup, and give such tables the engine InnoDB there.`,
    );
}

/** A copy of ours never does, but what `setup` or the API has created in it may. */
export async function checkSparesSource(
  client: Client,
  copy: string,
  source: string,
): Promise<void> {
  const found = await naming(client, source, await readPrograms(client, copy));
  if (found.length > 0)
    throw new Failure(
      `In the copy, ${listSome(found.map(({ name }) => name))} would work on the database ${source} itself. Create it without "${source}." before its names.`,
    );
}

export async function warningsOfOthers(client: Client, copy: string): Promise<string[]> {
  const programs = await readPrograms(client, copy);
  const links: string[] = [];
  for (const other of programs.length > 0 ? await client.column("show databases") : []) {
    if ([copy, ...SYSTEM].includes(other)) continue;
    for (const { name } of await naming(client, other, programs))
      links.push(`${name} uses ${other}`);
  }
  if (links.length === 0) return [];
  return [
    `Other databases are not copied or reset, so a write to them is real: ${listSome(links, 6, 120)}.`,
  ];
}

/** An exported dump often names its database, and would be loaded into the user's own. */
export async function checkStaysInside(
  client: Client,
  sql: string,
  source?: string,
): Promise<void> {
  const lead = "SQL must work on the database that the API uses";
  const statement = LEAVES.exec(codeIn({ sql }))?.[1];
  if (statement) throw new Failure(`${lead}, so remove its ${statement.toUpperCase()} statement.`);
  if (source && (await naming(client, source, [{ sql }])).length > 0)
    throw new Failure(`${lead}, which is a copy of ${source}. Remove "${source}." from its names.`);
}
