// All that talks to a database. An engine's adapter loads when a URL first names it.
import { createConnection } from "./connection";
import { makeCopies } from "./copies";
import type { Engine } from "./engine";
import { asFailure } from "./failures";
import { takeInPlace } from "./in-place";
import type {
  Connection,
  Copies,
  CopyOptions,
  DatabaseAddress,
  EngineName,
  InPlace,
} from "./types";
import { parseUrl } from "./url";

export { RejectedRow } from "./rejected-row";
export type * from "./types";
export { parseUrl };

const ENGINES: Record<EngineName, () => Engine> = {
  postgres: () => require("./postgres") as typeof import("./postgres"),
  mysql: () => require("./mysql") as typeof import("./mysql"),
  sqlite: () => require("./sqlite") as typeof import("./sqlite"),
  mongodb: () => require("./mongodb") as typeof import("./mongodb"),
};

const fail = (error: unknown): Promise<never> => Promise.reject(asFailure(error));

/** Reaches the server, and drops the copies of runs that were killed. */
export async function openCopies(url: string, options: CopyOptions): Promise<Copies> {
  const source = parseUrl(url, options.root);
  return makeCopies(ENGINES[source.engine](), source, options).catch(fail);
}

export async function openInPlace(url: string, root: string): Promise<InPlace> {
  const parsed = parseUrl(url, root);
  return takeInPlace(ENGINES[parsed.engine](), parsed, root).catch(fail);
}

export async function connect(address: DatabaseAddress): Promise<Connection> {
  const url = parseUrl(address.url, address.root);
  return createConnection(url, await ENGINES[url.engine]().openSession(url, address).catch(fail));
}
