// Finds the databases that MySQL's SQL names. Through such a name, a copy could write to another.
import { quoted, type Client } from "./client";

const COMMENT = /\/\*M?!\d*|\/\*[^]*?\*\/|\*\/|(?:--\s|#).*/.source;
const NAME = /(?:`[^`]*`)+|(?:"[^"]*")+|[\p{L}\p{N}_$]+/u.source;
const NAMES = new RegExp(`(?:\\.\\s*)?(${NAME})(?=(\\s*\\.\\s*)(${NAME})?|)`, "gu");
const IS_DYNAMIC = /\b(prepare|execute\s+immediate)\b/i;
/** The words after which a name is a table that may not exist yet. */
const DECLARES = /\b(table|view|sequence|exists|to)\s+$/i;

export interface Sql {
  sql: string;
  /** The `sql_mode` in which it is read. */
  mode?: string;
}

interface Qualified {
  start: number;
  end: number;
  database: string;
  /** Undefined where a routine adds it to a string at run time. */
  member?: string;
  isDeclared: boolean;
}

const blank = (text: string): string => " ".repeat(text.length);

const bare = (name: string): string =>
  (/^[`"]/.test(name) ? name.slice(1, -1).replace(/([`"])\1/g, "$1") : name).toLowerCase();

/** The SQL with spaces in place of its comments and strings, unless it runs strings as SQL. */
export function codeIn({ sql, mode = "" }: Sql): string {
  const string = (quote: string): string =>
    mode.includes("NO_BACKSLASH_ESCAPES")
      ? `${quote}[^${quote}]*${quote}`
      : `${quote}[^${quote}\\\\]*(?:\\\\[^][^${quote}\\\\]*)*${quote}`;
  const name = mode.includes("ANSI_QUOTES") ? '`[^`]*`|"[^"]*"' : "`[^`]*`";
  const tokens = new RegExp(`(${name})|(${string("'")}|${string('"')})|${COMMENT}`, "g");
  const without = (strings: (text: string) => string): string =>
    sql.replace(tokens, (token, name?: string, text?: string) =>
      text ? strings(text) : (name ?? blank(token)),
    );
  const code = without(blank);
  return IS_DYNAMIC.test(code) ? without((text) => ` ${text.slice(1, -1)},`) : code;
}

/** Each `a.b`, whose `a` may be a database, a table or an alias. */
function qualifiedIn(sql: Sql): Qualified[] {
  const code = codeIn(sql);
  return [...code.matchAll(NAMES)].flatMap(({ 0: token, 2: dot, 3: member, index }) => {
    if (!dot || token.startsWith(".")) return [];
    return {
      start: index,
      end: index + token.length,
      database: bare(token),
      member: member && bare(member),
      isDeclared: DECLARES.test(code.slice(Math.max(0, index - 80), index)),
    };
  });
}

/** The places that name one of the database's `objects`, or a new one in it. */
function placesOf(sql: Sql, database: string, objects: readonly string[]): Qualified[] {
  const found = qualifiedIn(sql).filter((each) => each.database === database.toLowerCase());
  const members = new Set([
    undefined,
    ...objects.map((name) => name.toLowerCase()),
    ...found.filter(({ isDeclared }) => isDeclared).map(({ member }) => member),
  ]);
  return found.filter(({ member }) => members.has(member));
}

/** A trigger that names `shop`.`audit` would otherwise write to the source from inside the copy. */
export function retarget(sql: Sql, from: string, to: string, objects: readonly string[]): string {
  return placesOf(sql, from, objects).reduceRight(
    (text, { start, end }) => text.slice(0, start) + quoted(to) + text.slice(end),
    sql.sql,
  );
}

/** Those of the statements that name something in the database. */
export async function naming<Each extends Sql>(
  client: Client,
  database: string,
  statements: readonly Each[],
): Promise<Each[]> {
  const name = database.toLowerCase();
  const suspects = statements.filter(
    (each) =>
      each.sql.toLowerCase().includes(name.replace(/[`"].*/, "")) &&
      qualifiedIn(each).some((found) => found.database === name),
  );
  if (suspects.length === 0) return [];
  const objects = await client.column(
    `select table_name from information_schema.tables where table_schema = ?
     union all select routine_name from information_schema.routines where routine_schema = ?`,
    [database, database],
  );
  return suspects.filter((each) => placesOf(each, database, objects).length > 0);
}
