// What an engine's adapter provides. The files beside this one build the rest on it.
import type { Baseline, Data, DatabaseAddress, DatabaseUrl } from "./types";

/** How long we wait for a server, or for a lock that the API holds. */
export const PATIENCE_MS = 5000;

/** The start of the name of all that we add to a database. */
export const OURS = "_behat_api_";

export interface Engine {
  /** Until it is closed, other runs leave the copies of `run` alone. */
  openServer(source: DatabaseUrl, root: string, run: string): Promise<Server>;
  openSession(url: DatabaseUrl, address: DatabaseAddress): Promise<Session>;
}

/** The place where one run keeps its copies. */
export interface Server {
  /** The names that may be what a run has left behind. */
  leftovers(): Promise<string[]>;
  /** Drops one if it has our mark, its run has ended, and the source is no part of it. */
  sweep(leftover: string): Promise<void>;
  /** In bytes, or undefined if the source does not exist. */
  sourceSize(): Promise<number | undefined>;
  /** Makes the run's copy with this number, which is empty without `from`. */
  create(number: number, from: DatabaseUrl | undefined, signal: AbortSignal): Promise<Copy>;
  /** Drops all that `create` has begun. */
  dropCopies(): Promise<void>;
  close(): Promise<void>;
}

export interface Copy extends Pick<DatabaseAddress, "url" | "store"> {
  warnings?: string[];
}

export interface Tracker extends Baseline {
  hasBaseline(): Promise<boolean>;
  /** Removes all of ours from the database. */
  uninstall(): Promise<void>;
}

/** One connection. It gets one call at a time, and may throw the driver's errors. */
export interface Session {
  data: Omit<Data, "transaction"> & Record<"begin" | "commit" | "rollback", () => Promise<unknown>>;
  tracker: Tracker;
  /** Takes the lock of `inPlace` until the session ends, unless another run has it. */
  tryLock(): Promise<boolean>;
  othersConnected(): Promise<boolean | undefined>;
  close(): Promise<void>;
}

/** The start of the names of a run's databases. Grants on `shop_%` cover the copies of `shop`. */
export function runName(source: DatabaseUrl, run: string): string {
  const letters = [...source.name];
  while (Buffer.byteLength(letters.join("")) > 40) letters.pop();
  return `${letters.join("")}_behat_${run}`;
}

/** Matches a `runName` with or without a copy's number, and captures the run. */
export const RUN_NAME = /_behat_([\da-f]{7})(?:_\d+)?$/;

export const isCopyOf = (run: string, name: string): boolean =>
  name.startsWith(run) && /^_\d+$/.test(name.slice(run.length));
