import { setTimeout as pause } from "node:timers/promises";
import type { ScenarioState } from "../../context/scenario-state";
import { DocStringFailure } from "../../errors/doc-string-failure";
import { Failure, messageOf } from "../../errors/failure";
import { RequestFailure } from "../../http/messages";
import { count } from "../../text/words";

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 1000;

/** While `check` fails, sends the latest request again, until the time is up. */
export async function poll(
  state: ScenarioState,
  seconds: number,
  check: () => Promise<void>,
): Promise<void> {
  const deadline = performance.now() + seconds * 1000;
  const { request, sending } = state.requireLatest();
  const method = request.method.toUpperCase();
  if (!["GET", "HEAD"].includes(method)) {
    throw new Failure(
      `"within" repeats the latest request, so that must be a GET or a HEAD. It was a ${method}, which is never sent twice.`,
    );
  }
  let problem: unknown;
  for (let tries = 1; ; tries++) {
    let isAnswered = tries === 1;
    try {
      // An error that this step waits out has been looked at.
      state.requireLatest().isRead = true;
      if (tries > 1) await state.send(request, sending);
      isAnswered = true;
      return await check();
    } catch (error) {
      // Waiting mends neither a broken contract nor a broken doc string. An API that is restarting
      // may come back.
      if ((!isAnswered && !(error instanceof RequestFailure)) || error instanceof DocStringFailure)
        throw error;
      problem = error;
    }
    const remaining = deadline - performance.now();
    if (remaining <= 0)
      throw new Failure(
        `Still failing after ${count(tries, "try", "tries")} in ${count(seconds, "second")}. The last time:\n${messageOf(problem)}`,
      );
    await pause(Math.min(remaining, LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 1.5 ** (tries - 1)));
  }
}
