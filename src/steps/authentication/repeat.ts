// What the steps share that repeat the latest request and need it to be refused.
import { statusLine } from "../../assertions/status";
import { claim, verify } from "../../assertions/verdict";
import type { Latest, ScenarioState } from "../../context/scenario-state";
import { Failure } from "../../errors/failure";
import type { HttpRequest, HttpResponse } from "../../http/messages";

/** A refusal proves nothing unless the same request has just succeeded. */
export function repeatableRequest(state: ScenarioState): Latest {
  const { response } = state;
  const latest = state.requireLatest();
  const method = latest.request.method.toUpperCase();
  if (!["GET", "HEAD"].includes(method))
    throw new Failure(
      `This step repeats the latest request, so that must be a GET or a HEAD. It was a ${method}, which is never sent twice.`,
    );
  // A WebSocket's handshake succeeds with 101.
  if (response.status >= 300)
    throw new Failure(
      `This step needs a request that succeeded, and the latest one got ${statusLine(response)}. A refusal of that would prove nothing.`,
    );
  return latest;
}

/**
 * Sends the request again without the scenario's cookies, and leaves the latest response as it is.
 * `change` also runs after the hooks, which may have added the scenario's own credentials.
 */
export function repeat(
  state: ScenarioState,
  { request, sending }: Pick<Latest, "request" | "sending">,
  change: (request: HttpRequest) => HttpRequest,
): Promise<HttpResponse> {
  return state.traffic.send(change(request), { ...sending, cookies: false, afterHooks: change });
}

/** `how` reads "without authentication". */
export function verifyRefused(response: HttpResponse, how: string, statuses: number[]): void {
  verify(
    claim(statuses.includes(response.status), () => [
      "the same request",
      `be refused ${how} with ${statuses.slice(0, -1).join(", ")} or ${statuses.at(-1)}`,
      `it got ${statusLine(response)}`,
    ]),
  );
}
