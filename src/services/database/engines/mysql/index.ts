import type { Session } from "../engine";
import { SnapshotTracker } from "../snapshots";
import type { DatabaseAddress, DatabaseUrl } from "../types";
import { digestOf } from "../values";
import { Client } from "./client";
import { createData } from "./data";
import { createStore } from "./store";

export { openServer } from "./server";

export async function openSession(url: DatabaseUrl, address: DatabaseAddress): Promise<Session> {
  const client = await Client.open(url, address.root, url.name);
  const countConnections = async (): Promise<unknown> =>
    (await client.rows("show global status like 'Connections'"))[0]?.Value;
  const isShared = async (): Promise<boolean> =>
    (
      await client.rows(
        "select 1 from information_schema.processlist where db = database() and id <> connection_id()",
      )
    ).length > 0;
  const [connections, wasShared] = [await countConnections(), await isShared()];
  return {
    data: createData(client, url.name, address.source),
    tracker: new SnapshotTracker(createStore(client, url.name, address)),
    tryLock: async () =>
      (
        await client.column("select get_lock(?, 0)", [
          `behat-api-jest ${digestOf(url.name.toLowerCase())}`,
        ])
      )[0] === "1",
    async othersConnected() {
      if (wasShared || (await isShared())) return true;
      // The server counts the connections that have ended, but not by database.
      return (await countConnections()) === connections ? false : undefined;
    },
    close: () => client.close(),
  };
}
