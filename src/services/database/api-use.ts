// Whether the API uses its copy. Workers claim what they see, and the main process warns.
import type { HttpResponse } from "../../http/messages";
import type { RunFolder } from "../../run/folder";
import type { Connection, Mark } from "./engines/types";

/** `silent`: the engine cannot tell who connects, but a reported write has changed nothing. */
export type Evidence = "used" | "unused" | "silent" | "unknown";

export const claimOf = (evidence: Evidence): string => `database ${evidence}`;

/** A POST that gets 200 may be a login or a search. */
export const reportsWrite = ({ status, request }: HttpResponse): boolean =>
  status === 201 || (status < 300 && /^(PUT|PATCH|DELETE)$/i.test(request.method));

/** `beforeWrite` is the moment before a request that has reported a write. */
export async function evidenceOf(connection: Connection, beforeWrite?: Mark): Promise<Evidence> {
  const hasConnected = await connection.othersConnected();
  if (hasConnected !== undefined) return hasConnected ? "used" : "unused";
  const changes = await beforeWrite?.changes().catch(() => undefined);
  if (!changes) return "unknown";
  return changes.some(({ before, after }) => before.length + after.length > 0) ? "used" : "silent";
}

/** What the API has never done, if the run suggests that it uses another database. */
export function neverDone(folder: RunFolder): "connected to" | "wrote to" | undefined {
  const saw = (evidence: Evidence): boolean => folder.isClaimed(claimOf(evidence));
  if (saw("used")) return undefined;
  if (saw("unused") && !saw("unknown")) return "connected to";
  return saw("silent") ? "wrote to" : undefined;
}
