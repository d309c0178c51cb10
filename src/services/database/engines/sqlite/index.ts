import fs from "node:fs";
import { Failure } from "../../../../errors/failure";
import type { Session } from "../engine";
import { reasonOf } from "../failures";
import { holdOnlyLease, type HeldLease } from "../leases";
import { SnapshotTracker } from "../snapshots";
import type { DatabaseAddress, DatabaseUrl } from "../types";
import { Client, loadSqlite } from "./client";
import { createData } from "./data";
import { fileLeases } from "./files";
import { createStore } from "./store";

export { openServer } from "./files";

export async function openSession(
  url: DatabaseUrl,
  { root, source }: DatabaseAddress,
): Promise<Session> {
  const driver = loadSqlite(root);
  if (!fs.existsSync(url.path)) throw new Failure(`The SQLite file ${url.path} does not exist.`);
  const file = fs.realpathSync(url.path);
  const lock = `${url.path}.lock`;
  const client = new Client(driver.open(url.path), () =>
    fs.existsSync(lock) ? [`If a killed process has left the folder ${lock}, delete it.`] : [],
  );
  /** It changes with each commit of another connection. */
  const dataVersion = async (): Promise<unknown> =>
    (await client.all("pragma data_version"))[0]?.data_version;
  const first = await dataVersion().catch((error: unknown) => {
    client.handle.close();
    const advice =
      !driver.supportsWal && /unable to open/.test(reasonOf(error))
        ? " node-sqlite3-wasm cannot share a file in WAL mode. Install better-sqlite3."
        : "";
    throw new Failure(`Cannot open ${url.path}: ${reasonOf(error)}.${advice}`);
  });
  // A copy need not survive a crash of the machine, but the user's own file must.
  await client.whenFree((handle) =>
    handle.exec(`pragma foreign_keys = on; pragma synchronous = ${source ? "off" : "full"}`),
  );
  let lease: HeldLease | undefined;
  return {
    data: createData(client),
    tracker: new SnapshotTracker(createStore(client, file)),
    tryLock: async () =>
      Boolean((lease = await holdOnlyLease(fileLeases(`${file}.behat-api-run-`)))),
    // A reader leaves no trace.
    othersConnected: async () => (await dataVersion()) !== first || undefined,
    async close() {
      client.handle.close();
      await lease?.release();
    },
  };
}
