// What the database service asks of PostgreSQL, MySQL, SQLite and MongoDB alike.
import type { Json, JsonObject } from "../../../json/value";

export type EngineName = "postgres" | "mysql" | "sqlite" | "mongodb";

/** A parsed URL. A part that the URL lacks is empty, except for the engine's default port. */
export interface DatabaseUrl {
  engine: EngineName;
  /** As it was written. */
  url: string;
  /** The URL without its password, for messages. */
  shown: string;
  /** The name of the database, or of SQLite's file. */
  name: string;
  host: string;
  port: string;
  user: string;
  password: string;
  /** The absolute path of SQLite's file. */
  path: string;
}

/** All that another process needs to connect. It is plain JSON, and `url` holds the password. */
export interface DatabaseAddress {
  url: string;
  /** The project's folder, from which the driver and SQLite's file are resolved. */
  root: string;
  /** Where the baseline is kept, if not in the database itself. */
  store?: string;
  /** For a copy, the name of the user's own database. */
  source?: string;
}

/** The copies that one run makes of one database. */
export interface Copies {
  /** A new database without tables. The source need not exist. */
  empty(): Promise<DatabaseAddress>;
  /** A copy of the source, or of an earlier result that nobody is connected to. */
  copy(of?: DatabaseAddress): Promise<DatabaseAddress>;
  /** Drops all that was made, even while it is being made. With `keep`, the next run does. */
  close(options?: { keep?: boolean }): Promise<void>;
}

export interface CopyOptions {
  root: string;
  /** A larger source is an error that names the option `database.maxSize`. @default 1e9 */
  maxBytes?: number;
  /** Gets warnings, and a line every few seconds while a copy takes long. */
  onProgress?: (line: string) => void;
}

/** The user's own database, locked against other runs and with its baseline taken. */
export interface InPlace {
  address: DatabaseAddress;
  /** Whether the writes of a killed run were undone first. */
  recovered: boolean;
  /** Restores the baseline, removes all of ours and unlocks. */
  close(): Promise<void>;
}

/**
 * How a column's values are read and written. SQL's NULL is `null` in all of them.
 *
 * - `integer`, `decimal`, `float`: a `JsonNumber` with every digit; `NaN` and infinities as text
 * - `boolean`: a boolean, also for MySQL's `tinyint(1)` and SQLite's `BOOLEAN`
 * - `timestamp`: ISO 8601 in UTC, as in `2031-04-09T10:00:00.123456Z`, without trailing zeros
 * - `date`, `time`: `2031-04-09` and `10:00:00`
 * - `json`: the parsed value; `array`: a list of values of the type `element`
 * - `binary`: `\x` and hexadecimal digits
 * - `text`, `uuid`, `enum`, `other`: the database's own text
 * - `any`: a SQLite column without a type, or a MongoDB field, which is relaxed Extended JSON
 *
 * A value that does not fit its type, as SQLite allows, is read as it is stored.
 */
export type ColumnType =
  | "integer"
  | "decimal"
  | "float"
  | "boolean"
  | "timestamp"
  | "date"
  | "time"
  | "json"
  | "array"
  | "binary"
  | "text"
  | "uuid"
  | "enum"
  | "other"
  | "any";

export interface Column {
  name: string;
  type: ColumnType;
  /** The database's own name of the type, as in `character varying(40)` or `inet`. */
  declared: string;
  element?: ColumnType;
  nullable: boolean;
  /** Whether the database fills it in when it is left out. */
  hasDefault: boolean;
  /** `identity` counts up and accepts a given value; `computed` cannot be written. */
  generated?: "identity" | "computed";
  /** The most characters or bytes, or a decimal's digits in all. */
  length?: number;
  /** A decimal's digits after the point. */
  scale?: number;
  /** An enum's labels, in order. */
  labels?: string[];
}

export interface ForeignKey {
  name: string;
  columns: string[];
  /** The `id` of the parent table. */
  table: string;
  references: string[];
}

export interface Table {
  /** Unique, and fit for messages: the name, with its schema if that is needed to find it. */
  id: string;
  /** PostgreSQL's schema, MySQL's and MongoDB's database, or SQLite's `main`. */
  schema: string;
  name: string;
  isView: boolean;
  /** In MongoDB only `_id`. */
  columns: Column[];
  primaryKey: string[];
  /** The columns of each other unique constraint or index. */
  uniqueKeys: string[][];
  foreignKeys: ForeignKey[];
}

/** Values by the exact names of their columns. */
export type Row = JsonObject;

/** How one table differs. An updated row is in both lists, and an unchanged one in neither. */
export interface TableChange {
  table: Table;
  before: Row[];
  after: Row[];
}

/** A moment that the database can be compared with, until the next reset. */
export interface Mark {
  changes(): Promise<TableChange[]>;
}

/** Reading and writing. Errors are `Failure`s without the password. */
export interface Data {
  /** Tables and views, without ours. Cached until the baseline is taken or SQL is run. */
  tables(): Promise<Table[]>;
  /** Sorted by the primary key. In MongoDB, `table` may be a collection that is not there. */
  rows(table: Table): Promise<Row[]>;
  count(table: Table): Promise<number>;
  /** All of the inserts in `work`, or none. Deferrable constraints are checked at its end. */
  transaction<Result>(work: () => Promise<Result>): Promise<Result>;
  /**
   * Gives the stored row, or throws `RejectedRow`. Generated ids go on above a given one. A string
   * that is not in its column's form is left for the database to read.
   */
  insert(table: Table, row: Row): Promise<Row>;
  /** One statement, with the driver's placeholders. In MongoDB, a command in Extended JSON. */
  query(sql: string, parameters?: readonly Json[]): Promise<Row[]>;
  /** The statements of a `.sql` file. Generated ids go on above those that it gave. */
  script(sql: string): Promise<void>;
}

/**
 * The baseline lives beside the data, so any connection can use one that another has taken.
 *
 * ```
 * await rewind(); // only if the API starts anew, as `app` does in each sandbox
 * // the API starts
 * await takeBaseline(); // does nothing if there is one
 * await reset("baseline"); // BeforeAll writes
 * await keepForFile();
 * await reset("file");   // before each scenario
 * ```
 */
export interface Baseline {
  /** Undoes all writes and forgets the baseline, if there is one. Never call it in place. */
  rewind(): Promise<void>;
  /** What the database holds now is the baseline, unless it has one. */
  takeBaseline(): Promise<void>;
  /** What the database holds now is what `reset("file")` restores. */
  keepForFile(): Promise<void>;
  /** `baseline` also forgets what was kept for the file. Without that, the two are the same. */
  reset(to: "baseline" | "file"): Promise<void>;
  mark(): Promise<Mark>;
}

/** Calls may overlap: they are run one at a time. */
export interface Connection extends Data, Baseline {
  readonly url: DatabaseUrl;
  /** Whether anyone else has used the database since this connected; undefined if unknown. */
  othersConnected(): Promise<boolean | undefined>;
  close(): Promise<void>;
}
