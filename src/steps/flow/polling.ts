import { setTimeout as pause } from "node:timers/promises";
import type { ScenarioState } from "../../context/scenario-state";
import { DocStringFailure } from "../../errors/doc-string-failure";
import { Failure, messageOf } from "../../errors/failure";
import { ScenarioSkipped } from "../../errors/scenario-skipped";
import { RequestFailure } from "../../http/messages";
import { count } from "../../text/words";

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 1000;

type Work = () => Promise<unknown>;

/** The error, if waiting may mend it. Any other is thrown. */
async function failureOf(
  work: Work,
  mayPass: (error: unknown) => boolean,
): Promise<{ error: unknown } | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    if (mayPass(error)) return { error };
    throw error;
  }
}

/** An API that is restarting may come back. A broken contract stays broken. */
const isUnanswered = (error: unknown): boolean => error instanceof RequestFailure;

const isVerdict = (error: unknown): boolean =>
  !(error instanceof DocStringFailure || error instanceof ScenarioSkipped);

/** While `check` fails, pauses, calls `refresh` and checks again, until the time is up. */
export async function poll(
  seconds: number,
  check: Work,
  refresh: Work = async () => undefined,
): Promise<void> {
  const deadline = performance.now() + seconds * 1000;
  let failure = await failureOf(check, isVerdict);
  for (let tries = 1; failure; tries++) {
    const remaining = deadline - performance.now();
    if (remaining <= 0) {
      throw new Failure(
        `Still failing after ${count(tries, "try", "tries")} in ${count(seconds, "second")}. The last time:\n${messageOf(failure.error)}`,
      );
    }
    await pause(Math.min(remaining, LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 1.5 ** (tries - 1)));
    failure = (await failureOf(refresh, isUnanswered)) ?? (await failureOf(check, isVerdict));
  }
}

/** The way to send the latest request again. */
export function resender(state: ScenarioState): Work {
  const { request, sending } = state.requireLatest();
  const method = request.method.toUpperCase();
  if (!["GET", "HEAD"].includes(method)) {
    throw new Failure(
      `"within" repeats the latest request, so that must be a GET or a HEAD. It was a ${method}, which is never sent twice.`,
    );
  }
  return () => {
    // An error that this step waits out has been looked at.
    state.requireLatest().isRead = true;
    return state.send(request, sending);
  };
}
