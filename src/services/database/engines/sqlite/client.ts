// One interface over the three SQLite drivers.
import { setTimeout as pause } from "node:timers/promises";
import { Failure, messageOf } from "../../../../errors/failure";
import { findDriver } from "../drivers";
import { PATIENCE_MS } from "../engine";
import { openTransaction } from "../failures";

export type Stored = null | string | number | bigint | Uint8Array;
export type StoredRow = Record<string, Stored>;

/** A synchronous connection that reads integers exactly. */
export interface Handle {
  all(sql: string, parameters?: Stored[]): StoredRow[];
  exec(sql: string): unknown;
  close(): unknown;
}

interface Statement {
  reader?: boolean;
  all(...parameters: Stored[]): StoredRow[];
  run(...parameters: Stored[]): unknown;
  setReadBigInts(on: boolean): void;
}

interface Native extends Omit<Handle, "all"> {
  prepare(sql: string): Statement;
  defaultSafeIntegers(on: boolean): void;
  unsafeMode(on: boolean): void;
}

type Constructor<Instance> = new (file: string, options?: object) => Instance;

export interface Driver {
  open(file: string): Handle;
  /** node-sqlite3-wasm has no shared memory, which WAL needs. */
  supportsWal: boolean;
}

const withAll = (
  native: Native,
  all: (statement: Statement, parameters: Stored[]) => StoredRow[],
): Handle => ({
  all: (sql, parameters = []) => all(native.prepare(sql), parameters),
  exec: (sql) => native.exec(sql),
  close: () => native.close(),
});

function openBetter(Database: Constructor<Native>, file: string): Handle {
  const native = new Database(file, { timeout: 0, fileMustExist: true });
  native.defaultSafeIntegers(true);
  // The tables behind a virtual table are restored directly.
  native.unsafeMode(true);
  return withAll(native, (statement, parameters) => {
    if (statement.reader) return statement.all(...parameters);
    statement.run(...parameters);
    return [];
  });
}

function openBuiltIn(Database: Constructor<Native>, file: string): Handle {
  return withAll(new Database(file, { defensive: false }), (statement, parameters) => {
    statement.setReadBigInts(true);
    return statement.all(...parameters);
  });
}

export function loadSqlite(root: string): Driver {
  const better = findDriver<Constructor<Native>>("better-sqlite3", root);
  if (better) return { open: (file) => openBetter(better, file), supportsWal: true };
  const wasm = findDriver<{ Database: Constructor<Handle> }>("node-sqlite3-wasm", root);
  if (wasm)
    return { open: (file) => new wasm.Database(file, { fileMustExist: true }), supportsWal: false };
  const builtIn = findDriver<{ DatabaseSync: Constructor<Native> }>("node:sqlite", root);
  if (builtIn)
    return { open: (file) => openBuiltIn(builtIn.DatabaseSync, file), supportsWal: true };
  throw new Failure(
    "SQLite needs the package better-sqlite3 or node-sqlite3-wasm, or Node 22.13 or later. Install the one that your API uses, as in: npm install --save-dev better-sqlite3",
  );
}

export class Client {
  constructor(
    readonly handle: Handle,
    /** What else can hold the lock, for the failure. */
    private readonly hints: () => string[],
  ) {}

  /** Tries again while the file is locked. SQLite's own wait would block an API in this process. */
  async whenFree<Result>(work: (handle: Handle) => Result): Promise<Result> {
    const deadline = performance.now() + PATIENCE_MS;
    for (let wait = 1; ; wait = Math.min(wait * 2, 50)) {
      try {
        return work(this.handle);
      } catch (error) {
        if (!/database is locked/.test(messageOf(error))) throw error;
        if (performance.now() > deadline) throw openTransaction(this.hints());
      }
      await pause(wait);
    }
  }

  all<Result = StoredRow>(sql: string, parameters?: Stored[]): Promise<Result[]> {
    return this.whenFree((handle) => handle.all(sql, parameters) as Result[]);
  }

  /** Several queries that see one state, and take the file's lock only once. */
  read<Result>(work: (handle: Handle) => Result): Promise<Result> {
    return this.whenFree((handle) => {
      // Unlike `begin`, this works inside a transaction too.
      handle.exec("savepoint reading");
      try {
        return work(handle);
      } finally {
        handle.exec("release reading");
      }
    });
  }

  /** A transaction without constraints, in one go, so an API in this process never meets it. */
  write<Result>(work: (handle: Handle) => Result): Promise<Result> {
    return this.whenFree((handle) => {
      try {
        handle.exec(
          "pragma foreign_keys = off; pragma ignore_check_constraints = on; begin immediate",
        );
        const result = work(handle);
        handle.exec("commit");
        return result;
      } finally {
        this.rollback();
        handle.exec("pragma foreign_keys = on; pragma ignore_check_constraints = off");
      }
    });
  }

  rollback(): void {
    try {
      this.handle.exec("rollback");
    } catch {
      // There was no transaction.
    }
  }
}
