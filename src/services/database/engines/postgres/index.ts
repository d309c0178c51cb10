import type { Session } from "../engine";
import type { DatabaseAddress, DatabaseUrl } from "../types";
import { Client, LOCK_CLASS } from "./client";
import { createData } from "./data";
import { JournalTracker } from "./tracker";

export { openServer } from "./server";

/** `sessions` counts the connections that have ended too. PostgreSQL 13 does not have it. */
const VISITS = `
  select to_json(d) ->> 'sessions' as sessions, exists (select from pg_stat_activity a where a.datid = d.datid
    and usename is not null and application_name <> 'behat-api-jest') as others
  from pg_stat_database d where datname = current_database()`;

export async function openSession(
  url: DatabaseUrl,
  { root, source }: DatabaseAddress,
): Promise<Session> {
  const client = await Client.open(url, root);
  const [first] = await client.rows(VISITS);
  return {
    data: createData(client),
    tracker: new JournalTracker(client, source !== undefined),
    tryLock: async () =>
      (await client.value(`select pg_try_advisory_lock(${LOCK_CLASS}, -1)`)) === "t",
    async othersConnected() {
      const [now] = await client.rows(VISITS);
      if ([first, now].some((visits) => visits?.others === "t")) return true;
      return now?.sessions ? now.sessions !== first?.sessions : undefined;
    },
    close: () => client.close(),
  };
}
