// Copies of a SQLite file, in a temporary folder of the run. The source is never opened as a
// database, as even a reader creates files beside it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { Failure } from "../../../../errors/failure";
import { PATIENCE_MS, type Server } from "../engine";
import { haveEnded, holdLease, type Lease, type Leases } from "../leases";
import type { DatabaseUrl } from "../types";
import { urlWith } from "../url";
import { loadSqlite, type Driver } from "./client";

const FOLDER = "behat-api-jest-sqlite-";
/** Committed rows may still be in the WAL, and a journal takes back those that are not. */
const PARTS = ["", "-wal", "-journal"];

/** Leases in the files whose paths begin with `start`. */
export function fileLeases(start: string): Leases {
  const folder = path.dirname(start);
  const read = (file: string): Lease[] => {
    try {
      return [JSON.parse(fs.readFileSync(file, "utf8")) as Lease].filter(
        ({ id }) => file === start + id,
      );
    } catch {
      return [];
    }
  };
  return {
    list: async () =>
      fs
        .readdirSync(folder)
        .map((name) => path.join(folder, name))
        .filter((file) => file.startsWith(start))
        .flatMap(read),
    async put(lease) {
      fs.writeFileSync(`${start}${lease.id}.new`, JSON.stringify(lease));
      fs.renameSync(`${start}${lease.id}.new`, start + lease.id);
    },
    remove: async (id) => fs.rmSync(start + id, { force: true }),
  };
}

const leasesIn = (folder: string): Leases => fileLeases(path.join(folder, "run-"));
const remove = (file: string): void => fs.rmSync(file, { recursive: true, force: true });

const statsOf = (file: string): (fs.Stats | undefined)[] =>
  PARTS.map((part) => fs.statSync(file + part, { throwIfNoEntry: false }));
const realPath = (file: string): string => (fs.existsSync(file) ? fs.realpathSync(file) : file);

/** False if the source was written meanwhile. */
async function tryCopy(from: string, to: string): Promise<boolean> {
  const stamp = (): string =>
    statsOf(from)
      .map((stats) => `${stats?.size} ${stats?.mtimeMs}`)
      .join();
  const before = stamp();
  try {
    for (const part of PARTS) {
      remove(to + part);
      if (!fs.existsSync(from + part)) continue;
      await fs.promises.copyFile(from + part, to + part, fs.constants.COPYFILE_FICLONE);
      fs.chmodSync(to + part, 0o644);
    }
  } catch (error) {
    if (stamp() === before) throw error;
  }
  return stamp() === before;
}

async function copyFiles(from: string, to: string, signal: AbortSignal): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await tryCopy(from, to))) {
    if (performance.now() > deadline)
      throw new Failure(
        `${from} is being written all the time, so it cannot be copied. Stop what writes it.`,
      );
    await pause(20, undefined, { signal });
  }
}

/** Opening the copy takes in its WAL or journal, and shows whether it is a database. */
function recover(driver: Driver, file: string): void {
  const handle = driver.open(file);
  try {
    if (!driver.supportsWal)
      handle.exec("pragma locking_mode = exclusive; pragma journal_mode = delete");
    handle.all("select count(*) from sqlite_master");
  } finally {
    handle.close();
  }
}

export async function openServer(source: DatabaseUrl, root: string): Promise<Server> {
  const driver = loadSqlite(root);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), FOLDER));
  const lease = await holdLease(leasesIn(folder));
  return {
    leftovers: async () => fs.readdirSync(os.tmpdir()).filter((name) => name.startsWith(FOLDER)),
    async sweep(name) {
      const other = path.join(os.tmpdir(), name);
      if (haveEnded(await leasesIn(other).list()) && !realPath(source.path).includes(name))
        remove(other);
    },
    // As in SQLite itself, a file that is not there is an empty database.
    sourceSize: async () =>
      statsOf(realPath(source.path)).reduce((sum, stats) => sum + (stats?.size ?? 0), 0),
    async create(number, from, signal) {
      const file = path.join(folder, String(number), source.name);
      fs.mkdirSync(path.dirname(file));
      if (from && fs.existsSync(from.path)) {
        await copyFiles(realPath(from.path), file, signal);
        recover(driver, file);
      } else fs.writeFileSync(file, "");
      return { url: urlWith(source, file) };
    },
    dropCopies: async () => remove(folder),
    close: () => (fs.existsSync(folder) ? lease.expire() : lease.release()),
  };
}
