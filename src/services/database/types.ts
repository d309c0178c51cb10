// The public types of the database service.

export interface DatabaseOption {
  /**
   * The database to copy: `postgres://`, `postgresql://`, `mysql://`, `mariadb://`, `mongodb://`,
   * or `sqlite:` or `file:` and a path. It is a template, rendered after `globalSetup`.
   *
   * @example "postgres://shop:{{ env.PGPASSWORD }}@localhost/shop"
   */
  url: string;
  /**
   * The variable that gives `app`, `server` and `setup` the copy's URL. Or a map of variables to
   * templates of `database.url`, `name`, `host`, `port`, `user`, `password` and SQLite's `path`.
   *
   * @default "DATABASE_URL"
   * @example { DB_NAME: "{{ database.name }}" }
   */
  env?: string | Record<string, string>;
  /**
   * A command that builds the schema and the seeds in an empty database, once in a run. Without
   * it, the database at `url` is copied.
   *
   * @example "npx prisma migrate deploy && npm run seed"
   */
  setup?: string;
  /**
   * Works on the database at `url` itself, for an API that someone else starts, and restores it at
   * the end. Its name must have `test` as a word of its own.
   *
   * @default false
   */
  inPlace?: boolean;
  /**
   * The largest database that is copied, in bytes.
   *
   * @default 1_000_000_000
   */
  maxSize?: number;
}

export interface DatabaseOptions {
  /**
   * Gives each API a copy of a database, and resets it before each scenario. A string is its `url`.
   * See docs/database.md.
   *
   * @example { url: "postgres://shop@localhost/shop", setup: "npx prisma migrate deploy" }
   */
  database?: string | DatabaseOption;
}

/** Values by column. Stored times are ISO strings in UTC, and ObjectIds hexadecimal strings. */
export type DatabaseRow = Record<string, unknown>;

/** The database that the API under test uses. */
export interface Database {
  /** The URL of this API's copy, with its password. */
  readonly url: string;
  /**
   * Inserts the rows as a fixture does, all or none, and gives them as they were stored.
   *
   * @example const [ada] = await database.insert("users", [{ email: "ada@example.test" }]);
   */
  insert<Row = DatabaseRow>(table: string, rows: readonly object[]): Promise<Row[]>;
  /**
   * The rows whose columns equal those of `where`, in the order of the primary key.
   *
   * @example await database.rows("loans", { user_id: ada.id });
   */
  rows<Row = DatabaseRow>(table: string, where?: object): Promise<Row[]>;
  /**
   * Runs one statement, with the driver's placeholders. In MongoDB, a command in Extended JSON.
   *
   * @example await database.query("update loans set due = $1", ["2001-01-01"]);
   */
  query<Row = DatabaseRow>(sql: string, parameters?: readonly unknown[]): Promise<Row[]>;
}

export interface TableOptions {
  /**
   * The table's name in the database.
   *
   * @default The name that is being defined.
   */
  table?: string;
}

/**
 * Turns a written row into the stored one. A cell of a Gherkin table is a string, `NULL` is `null`,
 * and an empty cell is left out. In MongoDB, a cell that is JSON has been parsed.
 */
export type PrepareRow<Written = Record<string, string>> = (
  row: Written,
) => object | Promise<object>;

export interface DefineTable {
  <Written = Record<string, string>>(name: string, prepare: PrepareRow<Written>): void;
  <Written = Record<string, string>>(
    name: string,
    options?: TableOptions,
    prepare?: PrepareRow<Written>,
  ): void;
}

declare module "../../suite/open-service" {
  interface ServiceContext {
    /** The database of the `database` option. Using it without that option fails the step. */
    readonly database: Database;
  }
}
