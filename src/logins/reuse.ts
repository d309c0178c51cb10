// The `login.reuse` option: a worker keeps its sessions from one scenario and file to the next.
import type { Suite } from "../suite/suite";
import { isRealTime, now } from "../util/clock";
import type { Session } from "./sessions";

interface Kept {
  /** It was given by the API under test, and not by a token server elsewhere. */
  isFromApi: boolean;
  /** Scenarios that run at once wait for the same login. Undefined if that failed. */
  session: Promise<Session | undefined>;
}

/** These outlive every sandbox and service of the worker, which is their purpose. */
const kept = new Map<string, Kept>();

/** For when the API has lost its data: a token could now name no user, or another one. */
export function forgetApiSessions(): void {
  for (const [key, { isFromApi }] of kept) if (isFromApi) kept.delete(key);
}

async function reuse(
  key: string,
  isFromApi: boolean,
  logIn: () => Promise<Session>,
): Promise<Session> {
  for (let known = kept.get(key); known; known = kept.get(key)) {
    const earlier = await known.session;
    if (earlier && now() < earlier.renewAt) return Object.assign(earlier, { isReused: true });
    if (kept.get(key) === known) break;
  }
  const fresh = logIn();
  kept.set(key, { isFromApi, session: fresh.catch(() => undefined) });
  return fresh;
}

/**
 * The session that was kept, while it is good, or else a new one. `identity` is all that tells
 * this login from another one at the same API.
 */
export async function logInOnce(
  { settings: { login }, secrets, baseUri }: Suite,
  identity: unknown[],
  logIn: () => Promise<Session>,
  isFromApi = true,
): Promise<Session> {
  // A session of one time is not valid at another.
  if (!login.reuse || !isRealTime()) return logIn();
  const session = await reuse(JSON.stringify([baseUri(), login, identity]), isFromApi, logIn);
  // Each test file learns its own secrets.
  if (session.token !== undefined) secrets.note(session.token);
  return session;
}
