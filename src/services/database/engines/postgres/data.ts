import { isContainer, isObject, type Json } from "../../../../json/value";
import type { Session } from "../engine";
import { codeOf, reasonOf } from "../failures";
import { RejectedRow } from "../rejected-row";
import type { Row, Table } from "../types";
import { fromText, quoted, toText } from "../values";
import type { Client, Texts } from "./client";
import { readTables, readTypes, shapeOf, type PgTable, type Shape, type Types } from "./schema";

const TEXT_ARRAY: number = 1009;
/** Bad data, a violated constraint, an error of the user's trigger, a view's check option. */
const REJECTION = /^(22|23|P0|44|428C9)/;

type Nested = string | null | Nested[];

const sqlName = ({ schema, name }: Table): string => `${quoted(schema)}.${quoted(name)}`;

export function toRow(client: Client, columns: (Shape & { name: string })[], texts: Texts): Row {
  const parseArray = client.driver.types.getTypeParser(TEXT_ARRAY) as (text: string) => Nested;
  const read = ({ type, element = type }: Shape, value: Nested): Json =>
    Array.isArray(value)
      ? value.map((item) => read({ type: element }, item))
      : fromText(element, value);
  return new Map(
    columns.map((column) => {
      const text = texts[column.name] ?? null;
      return [column.name, read(column, text && column.type === "array" ? parseArray(text) : text)];
    }),
  );
}

/** The driver writes a JavaScript array as PostgreSQL's. */
function toParameter({ type, element = "other" }: Shape, value: Json): unknown {
  if (type === "array" && Array.isArray(value))
    return value.map((item) =>
      toParameter(
        element === "json" || !isContainer(item) ? { type: element } : { type, element },
        item,
      ),
    );
  return toText(type, value);
}

function asRejection(error: unknown): unknown {
  if (!REJECTION.test(codeOf(error))) return error;
  // The detail is left out, as it repeats the row with its secrets.
  return new RejectedRow(reasonOf(error), (error as { constraint?: string }).constraint);
}

/** Moves the sequences of these columns past the highest value that each column holds. */
function advancing(table: PgTable, columns: Iterable<string>): string[] {
  return [...columns].flatMap((column) => {
    const sequence = table.sequences.get(column);
    return sequence
      ? `select setval(seqrelid, top) from pg_sequence, (select max(${quoted(column)}) as top from ${sqlName(table)}) t
         where seqrelid = ${sequence} and seqincrement > 0 and top <= seqmax
           and top >= coalesce(pg_sequence_last_value(seqrelid) + 1, seqstart)`
      : [];
  });
}

export function createData(client: Client): Session["data"] {
  let types: Types | undefined;
  let inTransaction = false;

  /** Lifts forced row security for the moment, where nobody else can see that. */
  async function unfiltered<Result>(table: Table, work: () => Promise<Result>): Promise<Result> {
    if (!(table as PgTable).isForced) return work();
    const alter = `alter table ${sqlName(table)}`;
    const [begin, commit] = inTransaction ? ["", ""] : ["begin", "commit"];
    return client.orRollBack(async () => {
      await client.results(
        begin,
        "set constraints all immediate",
        `${alter} no force row level security`,
      );
      const result = await work();
      await client.results(`${alter} force row level security`, commit);
      return result;
    });
  }

  async function insert(table: PgTable, row: Row): Promise<Row> {
    const given = table.columns.filter(({ name }) => row.has(name));
    const values = given.length
      ? `(${given.map(({ name }) => quoted(name)).join(", ")}) overriding system value
         values (${given.map((_, index) => `$${index + 1}`).join(", ")})`
      : "default values";
    const [stored] = await client.rows(
      `insert into ${sqlName(table)} ${values} returning *`,
      given.map((column) => toParameter(column, row.get(column.name) ?? null)),
    );
    if (!stored) throw new RejectedRow("a trigger or a rule kept the row from being stored");
    const statements = advancing(table, row.keys());
    if (statements.length > 0) await client.results(...statements);
    return toRow(client, table.columns, stored);
  }

  const reject = (error: unknown): Promise<never> => Promise.reject(asRejection(error));
  const transactionCommand = (sql: string, isOpen: boolean) => (): Promise<unknown> => {
    inTransaction = isOpen;
    return client.results(sql).catch(reject);
  };

  return {
    begin: transactionCommand("begin; set constraints all deferred", true),
    commit: transactionCommand("commit", false),
    rollback: transactionCommand("rollback", false),
    tables: () => readTables(client),
    async rows(table) {
      const order = table.primaryKey.length
        ? `order by ${table.primaryKey.map(quoted).join(", ")}`
        : "";
      const rows = await unfiltered(table, () =>
        client.rows(`select * from ${sqlName(table)} ${order}`),
      );
      return rows.map((texts) => toRow(client, table.columns, texts));
    },
    count: async (table) =>
      Number(await unfiltered(table, () => client.value(`select count(*) from ${sqlName(table)}`))),
    insert: (table, row) => unfiltered(table, () => insert(table as PgTable, row)).catch(reject),
    async query(sql, parameters = []) {
      const values = parameters.map((value) =>
        toParameter({ type: isObject(value) ? "json" : "array" }, value),
      );
      const { rows, fields } = await client.result(sql, values);
      const known = (types ??= await readTypes(client));
      const columns = fields.map(({ name, dataTypeID }) => ({
        name,
        ...shapeOf(known, String(dataTypeID)),
      }));
      return rows.map((texts) => toRow(client, columns, texts));
    },
    async script(sql) {
      // Files from pg_dump have psql's \restrict lines, and change the session's settings.
      await client.orRollBack(() => client.results(sql.replace(/^\\(un)?restrict \w+\r?$/gm, "")));
      if (!inTransaction) await client.results("commit");
      await client.results("reset role");
      await client.applySettings();
      for (const table of await readTables(client)) {
        const statements = advancing(table, table.sequences.keys());
        if (statements.length > 0) await unfiltered(table, () => client.results(...statements));
      }
    },
  };
}
