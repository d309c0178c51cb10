import type mysql from "mysql2/promise";
import { loadDriver } from "../drivers";
import { PATIENCE_MS } from "../engine";
import { codeOf, connectFailure, openTransaction } from "../failures";
import type { DatabaseUrl } from "../types";
import { queryOf } from "../url";

export const quoted = (...names: string[]): string =>
  names.map((name) => `\`${name.replaceAll("`", "``")}\``).join(".");

export type Texts = Record<string, string | null>;
export type Parameter = string | number | boolean | Buffer | null;

const SETTINGS = `
  set names utf8mb4;
  set session transaction isolation level read committed;
  set time_zone = '+00:00', sql_mode = default, autocommit = 1, foreign_key_checks = 1, unique_checks = 1,
    sql_safe_updates = 0, sql_select_limit = 18446744073709551615, sql_quote_show_create = 1, wait_timeout = 604800,
    lock_wait_timeout = ${PATIENCE_MS / 1000}, innodb_lock_wait_timeout = ${PATIENCE_MS / 1000}
    /*!80003 , information_schema_stats_expiry = 0 */`;

/** The driver warns of parameters that it does not know, such as Doctrine's `serverVersion`. */
function transportOf(url: DatabaseUrl): Pick<mysql.ConnectionOptions, "socketPath" | "ssl"> {
  const query = queryOf(url.url);
  const first = (...names: string[]): string | undefined =>
    names.map((name) => query.get(name)).find(Boolean) ?? undefined;
  const tls = first("ssl", "ssl-mode", "sslmode", "sslaccept") ?? "false";
  const socketPath = first("socketPath", "socket", "unix_socket");
  if (/^(false|disabled?|prefer(red)?)$/i.test(tls)) return { socketPath };
  if (tls.startsWith("{")) return { socketPath, ssl: JSON.parse(tls) as mysql.SslOptions };
  return {
    socketPath,
    ssl: { rejectUnauthorized: !/^(required?|accept_invalid_certs)$/i.test(tls) },
  };
}

/** MySQL's default login needs one of these without TLS. Older drivers do not know them. */
function serverKeyOf(url: DatabaseUrl): object {
  const query = queryOf(url.url);
  return {
    ...(query.get("allowPublicKeyRetrieval") === "true" && { allowPublicKeyRetrieval: true }),
    ...(query.has("serverPublicKey") && { serverPublicKey: query.get("serverPublicKey") }),
  };
}

export class Client {
  private constructor(readonly raw: mysql.Connection) {}

  static async open(url: DatabaseUrl, root: string, database?: string): Promise<Client> {
    const driver = loadDriver<typeof mysql>("mysql2/promise", root);
    const { host, port, user, password } = url;
    const raw = await driver
      .createConnection({
        ...{
          host,
          port: Number(port),
          user,
          password,
          database,
          ...transportOf(url),
          ...serverKeyOf(url),
        },
        ...{
          supportBigNumbers: true,
          bigNumberStrings: true,
          dateStrings: true,
          jsonStrings: true,
        },
        ...{ multipleStatements: true, connectTimeout: PATIENCE_MS, maxPreparedStatements: 200 },
      })
      .catch((error: unknown) => Promise.reject(connectFailure(url, error)));
    // A lost connection fails the next query.
    raw.on("error", () => {});
    const client = new Client(raw);
    await client.applySettings();
    return client;
  }

  applySettings(): Promise<void> {
    return this.run(SETTINGS);
  }

  /** With parameters it is a prepared statement, so that they never become SQL text. */
  async send(
    sql: string,
    parameters?: Parameter[],
  ): Promise<[unknown, mysql.FieldPacket[] | undefined]> {
    try {
      return await (parameters ? this.raw.execute(sql, parameters) : this.raw.query(sql));
    } catch (error) {
      throw codeOf(error) === "ER_LOCK_WAIT_TIMEOUT" ? openTransaction() : error;
    }
  }

  async rows<Result = Texts>(sql: string, parameters?: Parameter[]): Promise<Result[]> {
    return (await this.send(sql, parameters))[0] as Result[];
  }

  /** The first column of each row. */
  async column(sql: string, parameters?: Parameter[]): Promise<string[]> {
    return (await this.rows(sql, parameters)).map((row) => String(Object.values(row)[0]));
  }

  async run(...statements: string[]): Promise<void> {
    if (statements.length > 0) await this.send(statements.join(";\n"));
  }

  /** Rows go in as they are: in any order, with an id of 0, or with a date that is not valid. */
  async verbatim<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.run(
      "set foreign_key_checks = 0, sql_mode = 'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES'",
    );
    try {
      return await work();
    } finally {
      await this.run("rollback", "set foreign_key_checks = 1, sql_mode = default");
    }
  }

  async close(): Promise<void> {
    await this.raw.end().catch(() => this.raw.destroy());
  }
}
