// The loop behind `within`.
import { setTimeout as pause } from "node:timers/promises";
import { statusLine } from "../../assertions/status";
import { checkedParts } from "../../client/checked-parts";
import { PlacedFailure } from "../../context/place";
import type { ScenarioState } from "../../context/scenario-state";
import { Failure, messageOf } from "../../errors/failure";
import { FinalFailure } from "../../errors/final-failure";
import { ScenarioSkipped } from "../../errors/scenario-skipped";
import { RequestFailure, type HttpResponse } from "../../http/messages";
import { count } from "../../text/words";
import { memoize } from "../../util/memoize";

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 1000;
/** With less time left than this, a request is not worth sending. */
const LAST_CHANCE_MS = 20;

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

function isFinal(error: unknown): boolean {
  if (error instanceof PlacedFailure) return isFinal(error.error);
  return error instanceof FinalFailure || error instanceof ScenarioSkipped;
}

/** The way to send the latest request again. */
function resender(state: ScenarioState): Work {
  const { request, sending } = state.requireLatest();
  const method = request.method.toUpperCase();
  if (!["GET", "HEAD"].includes(method)) {
    throw new FinalFailure(
      `"within" repeats the latest request, so that must be a GET or a HEAD. It was a ${method}, which is never sent twice.`,
    );
  }
  return () => {
    // An error that this step waits out has been looked at.
    Object.assign(state.requireLatest(), { isRead: true, isGraphql: false });
    return state.send(request, sending);
  };
}

/** An error response lacks whatever a negative check asks about, so passing one proves nothing. */
function refuseAccidentalPass(response: HttpResponse, firstStatus: number): void {
  if (firstStatus >= 400 || response.status < 400) return;
  if ([...checkedParts(response)].some((part) => part !== "body read by code")) return;
  throw new Failure(
    `The request got ${statusLine(response)}, and the first one got ${firstStatus}. An error does not satisfy a check that may only ask what is absent. If it is expected, check its status.`,
  );
}

/** The same for the requests that an own step sends in each try. */
function guardingOwnRequests(state: ScenarioState, check: Work): Work {
  const keyOf = ({ request }: HttpResponse): string => `${request.method} ${request.url}`;
  const latest = state.latest?.exchange.response;
  const firstStatuses = new Map(latest && [[keyOf(latest), latest.status]]);
  return async () => {
    const last = new Map<string, HttpResponse>();
    await state.watching((response) => {
      memoize(firstStatuses, keyOf(response), () => response.status);
      last.set(keyOf(response), response);
    }, check);
    for (const [request, response] of last)
      refuseAccidentalPass(response, firstStatuses.get(request) as number);
  };
}

/** One `within` step. */
class Poll {
  private readonly started = performance.now();
  private readonly deadline: number;
  private readonly violations: number;
  private lastResponseAt = 0;

  constructor(
    private readonly state: ScenarioState,
    private readonly seconds: number,
  ) {
    this.deadline = Math.min(this.started + seconds * 1000, state.deadline ?? Infinity);
    this.violations = state.violations;
  }

  async run(check: Work, refresh?: Work): Promise<void> {
    const { state } = this;
    const outer = state.deadline;
    state.deadline = this.deadline;
    try {
      await state.watching(
        () => (this.lastResponseAt = performance.now()),
        () => this.repeat(guardingOwnRequests(state, check), refresh),
      );
    } finally {
      state.deadline = outer;
    }
  }

  /** The last try's failure stays at its place, such as a line of a helper. */
  private outOfTime(tries: number, last: unknown): Failure {
    const failure = new Failure(
      `Still failing after ${count(tries, "try", "tries")} in ${count(this.seconds, "second")}. The last time:\n${messageOf(last)}`,
    );
    const isInside = last instanceof PlacedFailure && last.place.step === this.state.place.step;
    return isInside ? new PlacedFailure(failure, last.place) : failure;
  }

  private async repeat(check: Work, refresh?: Work): Promise<void> {
    const mayPass = (error: unknown): boolean =>
      !isFinal(error) && this.state.violations === this.violations;
    const rewindSnapshots = this.state.host.markSnapshots();
    // The last failure of a snapshot must stay counted, so they are rewound only to check again.
    const checkAgain = (): Promise<unknown> => {
      rewindSnapshots();
      return check();
    };
    let failure = await failureOf(check, mayPass);
    for (let tries = 1; failure; tries++) {
      const remaining = this.deadline - performance.now();
      if (remaining <= (refresh ? LAST_CHANCE_MS : 0)) {
        throw this.outOfTime(tries, failure.error);
      }
      // A request needs time for its response, so the last ones come closer together.
      const longest = Math.min(refresh ? remaining / 2 : remaining, LONGEST_PAUSE_MS);
      await pause(Math.min(longest, FIRST_PAUSE_MS * 1.5 ** (tries - 1)));
      failure =
        (refresh && (await failureOf(refresh, isUnanswered))) ??
        (await failureOf(checkAgain, mayPass));
    }
    if (this.lastResponseAt <= this.deadline) return;
    const took = Math.ceil(this.lastResponseAt - this.started) / 1000;
    throw new Failure(
      `The response that passes came after ${count(took, "second")}, which is not within ${count(this.seconds, "second")}.`,
    );
  }
}

/** While `check` fails, pauses and checks again, until the time is up. */
export function waitFor(state: ScenarioState, seconds: number, check: Work): Promise<void> {
  return new Poll(state, seconds).run(check);
}

/** The same, and sends the latest request again before each further try. */
export function pollFor(state: ScenarioState, seconds: number, check: Work): Promise<void> {
  const refresh = resender(state);
  const { status } = state.requireLatest().exchange.response;
  const checkOnce = async (): Promise<void> => {
    await check();
    const { exchange, isRead } = state.requireLatest();
    if (isRead) refuseAccidentalPass(exchange.response, status);
  };
  return new Poll(state, seconds).run(checkOnce, refresh);
}
