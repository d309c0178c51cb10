import { randomBytes } from "node:crypto";
import { Failure } from "../../../errors/failure";
import { byteSize } from "../../../text/words";
import type { Engine, Server } from "./engine";
import { asFailure, reasonOf } from "./failures";
import { createQueue } from "./queue";
import type { Copies, CopyOptions, DatabaseAddress, DatabaseUrl } from "./types";
import { parseUrl } from "./url";

const PROGRESS_MS = 3000;

async function checkSource(server: Server, source: DatabaseUrl, maxBytes: number): Promise<void> {
  const size = await server.sourceSize();
  if (size === undefined)
    throw new Failure(
      `The database ${source.shown} does not exist, or the user cannot see it. Create it, or give the option database.setup a command that builds the schema.`,
    );
  if (size > maxBytes)
    throw new Failure(
      `The database ${source.shown} holds ${byteSize(size)}, and at most ${byteSize(maxBytes)} are copied. Raise the option database.maxSize, or build a small database with database.setup.`,
    );
}

export async function makeCopies(
  engine: Engine,
  source: DatabaseUrl,
  { root, maxBytes = 1e9, onProgress }: CopyOptions,
): Promise<Copies> {
  const server = await engine.openServer(source, root, randomBytes(4).toString("hex").slice(1));
  // What cannot be dropped now does this run no harm, and a later one tries again.
  for (const leftover of await server.leftovers().catch(() => []))
    await server.sweep(leftover).catch(() => {});
  const [inTurn, stop] = [createQueue(), new AbortController()];
  let count = 0;
  let closing: Promise<void> | undefined;

  async function create(from: DatabaseUrl | undefined): Promise<DatabaseAddress> {
    const started = Date.now();
    const timer = setInterval(() => {
      onProgress?.(`Copying ${source.shown} (${Math.round((Date.now() - started) / 1000)} s)`);
    }, PROGRESS_MS);
    try {
      stop.signal.throwIfAborted();
      if (from === source) await checkSource(server, source, maxBytes);
      const { warnings = [], ...copy } = await server.create(++count, from, stop.signal);
      if (from === source) for (const warning of warnings) onProgress?.(warning);
      return { ...copy, root, source: source.name };
    } catch (error) {
      if (error instanceof Failure) throw error;
      throw new Failure(`Cannot copy ${source.shown}: ${reasonOf(error)}.`);
    } finally {
      clearInterval(timer);
    }
  }

  async function close(keep: boolean): Promise<void> {
    try {
      if (!keep) await server.dropCopies();
    } catch (error) {
      const { message } = asFailure(error);
      throw new Failure(
        `The copies of ${source.shown} are left for the next run to drop: ${message}`,
      );
    } finally {
      await server.close();
    }
  }

  return {
    empty: () => inTurn(() => create(undefined)),
    copy: (of) => inTurn(() => create(of ? parseUrl(of.url, root) : source)),
    close({ keep = false } = {}) {
      stop.abort();
      return (closing ??= inTurn(() => close(keep)));
    },
  };
}
