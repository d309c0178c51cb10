import { AsyncLocalStorage } from "node:async_hooks";
import { Failure } from "../../../errors/failure";
import { lazy } from "../../../util/memoize";
import type { Session } from "./engine";
import { asFailure } from "./failures";
import { createQueue, type Queue } from "./queue";
import type { Connection, DatabaseUrl, Table } from "./types";

const KEEPS_SCHEMA = /^\s*(select|insert|update|delete|with)\b[^;]*;?\s*$/i;

/** Adds to a session the order of calls, transactions, the cache of tables and plain failures. */
export function createConnection(url: DatabaseUrl, session: Session): Connection {
  const { data, tracker } = session;
  const outside = createQueue();
  /** Calls made by a transaction's own work belong to it. All others wait for its end. */
  const current = new AsyncLocalStorage<{ queue?: Queue }>();
  let tables: Table[] | undefined;

  async function call<Result>(task: () => Promise<Result>, lead?: string): Promise<Result> {
    try {
      return await (current.getStore()?.queue ?? outside)(task);
    } catch (error) {
      throw lead ? new Failure(`${lead} ${asFailure(error).message}`) : asFailure(error);
    }
  }

  async function transact<Result>(work: () => Promise<Result>): Promise<Result> {
    const queue = createQueue();
    const scope: { queue?: Queue } = { queue };
    const end = (task: () => Promise<unknown>): Promise<unknown> => {
      delete scope.queue;
      return queue(task).catch((error: unknown) => Promise.reject(asFailure(error)));
    };
    try {
      await data.begin().catch((error: unknown) => Promise.reject(asFailure(error)));
      const result = await current.run(scope, work);
      await end(() => data.commit());
      return result;
    } catch (error) {
      await end(() => data.rollback()).catch(() => {});
      throw error;
    } finally {
      // While it is enabled, every promise of the process is slower.
      current.disable();
    }
  }

  const changingSchema = <Result>(task: () => Promise<Result>, lead?: string): Promise<Result> =>
    call(() => task().finally(() => (tables = undefined)), lead);
  const NO_RESET = "The database cannot be reset.";

  return {
    url,
    tables: () =>
      call(async () =>
        url.engine === "mongodb" ? data.tables() : (tables ??= await data.tables()),
      ),
    rows: (table) => call(() => data.rows(table)),
    count: (table) => call(() => data.count(table)),
    insert: (table, row) => call(() => data.insert(table, row)),
    transaction: (work) => (current.getStore()?.queue ? work() : outside(() => transact(work))),
    query: (sql, parameters) =>
      (KEEPS_SCHEMA.test(sql) ? call : changingSchema)(() => data.query(sql, parameters)),
    script: (sql) => changingSchema(() => data.script(sql)),
    rewind: () => call(() => tracker.rewind(), NO_RESET),
    takeBaseline: () =>
      changingSchema(() => tracker.takeBaseline(), "The database's baseline cannot be taken."),
    keepForFile: () => call(() => tracker.keepForFile(), NO_RESET),
    reset: (to) => call(() => tracker.reset(to), NO_RESET),
    async mark() {
      const mark = await call(() => tracker.mark());
      return { changes: () => call(() => mark.changes()) };
    },
    othersConnected: () => call(() => session.othersConnected()),
    close: lazy(() => session.close()),
  };
}
