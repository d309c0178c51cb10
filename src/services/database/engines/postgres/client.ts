import type pg from "pg";
import { loadDriver } from "../drivers";
import { PATIENCE_MS } from "../engine";
import { codeOf, connectFailure, openTransaction } from "../failures";
import type { DatabaseUrl } from "../types";
import { queryOf } from "../url";
import { quoted } from "../values";

/** The class of our advisory locks: "bhat" in ASCII. */
export const LOCK_CLASS = 0x62686174;

/** The settings that decide how a value is written as text. */
export const TEXT_FORMAT = [
  "set timezone = 'UTC'",
  "set datestyle = 'ISO, YMD'",
  "set intervalstyle = 'postgres'",
  "set extra_float_digits = 3",
  "set bytea_output = 'hex'",
];

export const literal = (text: string): string => `E'${text.replace(/['\\]/g, "$&$&")}'`;

const BLOCKERS = `
  select format('Connection %s is %s, after: %s', pid, state, left(regexp_replace(
    regexp_replace(query, '''([^'']|'''')*''', '''…''', 'g'), '\\s+', ' ', 'g'), 120)) as line
  from pg_stat_activity
  where datname = current_database() and pid <> pg_backend_pid() and xact_start is not null
    and backend_type = 'client backend'
  order by xact_start limit 3`;

export type Texts = Record<string, string | null>;

/** A connection on which every value arrives as the server's text. */
export class Client {
  private constructor(
    readonly driver: typeof pg,
    readonly raw: pg.Client,
    private readonly schema: string | null,
  ) {}

  /** `onError` may throw another error, or give a client to use instead. */
  static async open(
    url: DatabaseUrl,
    root: string,
    onError: (error: unknown) => Promise<Client> = (error) =>
      Promise.reject(connectFailure(url, error)),
  ): Promise<Client> {
    const driver = loadDriver<typeof pg>("pg", root);
    const raw = new driver.Client({
      // pg cannot fall back to a plain connection, as these modes ask.
      connectionString: url.url.replace(/(?<=[?&])sslmode=(prefer|allow)\b/, "sslmode=disable"),
      connectionTimeoutMillis: PATIENCE_MS,
      types: { getTypeParser: () => (text: string) => text },
    });
    // A lost connection fails the next query.
    raw.on("error", () => {});
    const client = new Client(driver, raw, queryOf(url.url).get("schema"));
    try {
      await raw.connect();
      await client.applySettings();
      return client;
    } catch (error) {
      await client.close();
      return onError(error);
    }
  }

  async applySettings(): Promise<void> {
    await this.results(
      "reset all",
      ...TEXT_FORMAT,
      "set application_name = 'behat-api-jest'",
      `set lock_timeout = ${PATIENCE_MS}`,
      "set default_transaction_isolation = 'read committed'",
      "set standard_conforming_strings = on",
      "set jit = off",
      // A policy that would hide rows from a check is then an error.
      "set row_security = off",
      "select set_config(name, '0', false) from pg_settings where name in ('statement_timeout', 'idle_session_timeout')",
      // Prisma's parameter.
      this.schema ? `set search_path = ${quoted(this.schema)}, public` : "",
    );
  }

  async rows<Result = Texts>(sql: string, values?: unknown[]): Promise<Result[]> {
    return (await this.result(sql, values)).rows as Result[];
  }

  async result(sql: string, values?: unknown[]): Promise<pg.QueryResult<Texts>> {
    return (await this.send(sql, values)).at(-1)!;
  }

  /** Several statements in one round trip, and the rows of each that has columns. */
  async results(...statements: string[]): Promise<Texts[][]> {
    const results = await this.send(statements.join(";\n"));
    return results.filter(({ fields }) => fields.length > 0).map(({ rows }) => rows);
  }

  /** The first column of the first row. */
  async value(sql: string, values?: unknown[]): Promise<string | undefined> {
    return Object.values((await this.rows(sql, values))[0] ?? {})[0] ?? undefined;
  }

  async json<Result>(sql: string): Promise<Result[]> {
    return JSON.parse((await this.value(`select json_agg(r) from (${sql}) r`)) ?? "[]") as Result[];
  }

  /** `work` begins and commits a transaction, each along with other statements. */
  async orRollBack<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      await this.raw.query("rollback").catch(() => {});
      throw error;
    }
  }

  close(): Promise<void> {
    return this.raw.end().catch(() => {});
  }

  private async send(sql: string, values?: unknown[]): Promise<pg.QueryResult<Texts>[]> {
    try {
      return [await this.raw.query<Texts>(sql, values)].flat();
    } catch (error) {
      if (codeOf(error) !== "55P03") throw error;
      await this.raw.query("rollback");
      const { rows } = await this.raw.query<{ line: string }>(BLOCKERS);
      throw openTransaction(rows.map(({ line }) => line));
    }
  }
}
