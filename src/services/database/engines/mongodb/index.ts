import type { Session } from "../engine";
import { codeOf, connectFailure } from "../failures";
import { holdOnlyLease, type HeldLease } from "../leases";
import { SnapshotTracker } from "../snapshots";
import type { DatabaseAddress, DatabaseUrl } from "../types";
import { LEASES, leasesIn, openClient } from "./client";
import { createData } from "./data";
import { createStore } from "./store";
import { visitorsOf } from "./visitors";

export { openServer } from "./server";

export async function openSession(
  url: DatabaseUrl,
  { root, store }: DatabaseAddress,
): Promise<Session> {
  const [client, driver] = await openClient(url, root);
  const db = client.db(url.name);
  const othersConnected = store ? visitorsOf(db) : async () => undefined;
  const snapshots = createStore(driver, db, store ? client.db(store) : undefined);
  let lease: HeldLease | undefined;
  return {
    data: createData(driver, db),
    // `dbHash` waits for open transactions, so a reset has only the profiler to see to.
    tracker: new SnapshotTracker({ ...snapshots, settle: othersConnected }),
    async tryLock() {
      lease = await holdOnlyLease(leasesIn(db)).catch((error: unknown) => {
        throw codeOf(error) === "13" ? connectFailure(url, error) : error;
      });
      return lease !== undefined;
    },
    othersConnected,
    async close() {
      try {
        await lease?.release();
        if (lease) await db.collection(LEASES).drop();
      } finally {
        await client.close();
      }
    },
  };
}
