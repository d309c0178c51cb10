// Tells a living run from a killed one, where no lock ends with its connection.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import { codeOf } from "./failures";

const RENEW_MS = 10_000;
const EXPIRY_MS = 5 * 60_000;

export interface Lease {
  id: string;
  machine: string;
  pid: number;
  /** When that process started, which tells it from a later one with its id. */
  started: string;
  renewed: number;
}

export interface Leases {
  list(): Promise<Lease[]>;
  put(lease: Lease): Promise<unknown>;
  remove(id: string): Promise<unknown>;
}

export interface HeldLease {
  id: string;
  /** Leaves it there as expired, so that it still marks what a later run may drop. */
  expire(): Promise<void>;
  release(): Promise<void>;
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** Containers can share a host name without sharing process ids. */
const thisMachine = (): string =>
  `${os.hostname()} ${orEmpty(() => fs.readlinkSync("/proc/self/ns/pid"))}`;

/** Empty where there is no /proc. */
function startOf(pid: number): string {
  const fields = orEmpty(() => fs.readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /s, ""));
  return fields.startsWith("Z") ? "ended" : (fields.split(" ")[19] ?? "");
}

export function isAlive({ machine, pid, started, renewed }: Lease): boolean {
  if (machine !== thisMachine()) return Date.now() - renewed < EXPIRY_MS;
  try {
    process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
  return startOf(pid) === started;
}

/** Without any lease it is not ours, or its run is about to take one. */
export const haveEnded = (leases: Lease[]): boolean => leases.length > 0 && !leases.some(isAlive);

export async function holdLease(leases: Leases): Promise<HeldLease> {
  const { pid } = process;
  const lease = {
    id: randomBytes(8).toString("hex"),
    machine: thisMachine(),
    pid,
    started: startOf(pid),
  };
  let renewal = leases.put({ ...lease, renewed: Date.now() });
  await renewal;
  const timer = setInterval(() => {
    renewal = leases.put({ ...lease, renewed: Date.now() }).catch(() => {});
  }, RENEW_MS).unref();
  const end = async (last: () => Promise<unknown>): Promise<void> => {
    clearInterval(timer);
    await renewal;
    await last();
  };
  return {
    id: lease.id,
    expire: () => end(() => leases.put({ ...lease, machine: "", renewed: 0 })),
    release: () => end(() => leases.remove(lease.id)),
  };
}

/** The only living lease, or undefined if another run has one. */
export async function holdOnlyLease(leases: Leases): Promise<HeldLease | undefined> {
  // Two runs that start together see each other, and both step back for a random time.
  for (let attempt = 0; attempt < 4; attempt++) {
    const held = await holdLease(leases);
    const others = (await leases.list()).filter(({ id }) => id !== held.id);
    if (!others.some(isAlive)) {
      for (const { id } of others) await leases.remove(id);
      return held;
    }
    await held.release();
    await pause(Math.random() * 50);
  }
  return undefined;
}
