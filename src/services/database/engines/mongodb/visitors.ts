// A MongoDB connection belongs to no database. So a copy's profiler notes the commands of others,
// until it has noted one.
import type { Db } from "mongodb";
import { APP_NAME } from "./client";

/** It needs the role `dbAdmin`, without which nothing is known. */
export async function watchForVisitors(db: Db): Promise<void> {
  await db.command({ profile: 1, filter: { appName: { $ne: APP_NAME } } }).catch(() => {});
}

export function visitorsOf(db: Db): () => Promise<boolean | undefined> {
  let answer: boolean | undefined = false;
  async function look(): Promise<boolean | undefined> {
    if (!(await db.collection("system.profile").findOne()))
      return (await db.command({ profile: -1 })).was === 0 ? undefined : false;
    await db.command({ profile: 0, filter: "unset" });
    return true;
  }
  return async () => (answer === false ? (answer = await look().catch(() => undefined)) : answer);
}
