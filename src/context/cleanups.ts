import { statusLine } from "../assertions/status";
import { checkedParts } from "../client/checked-parts";
import type { HttpResponse } from "../http/messages";
import { unexpectedGraphqlErrors } from "./latest";
import { warnAt } from "./place";
import type { ScenarioState } from "./scenario-state";

/** What a response says if the clean-up has failed. A 404 may mean that nothing was left to do. */
function refusalIn(response: HttpResponse, { latest }: ScenarioState): string | undefined {
  const { status } = response;
  if (status === 401 || status === 403 || status >= 500)
    return checkedParts(response).has("status") ? undefined : statusLine(response);
  const isGraphql = latest?.isGraphql && latest.exchange.response === response;
  return isGraphql && unexpectedGraphqlErrors(response) ? "GraphQL errors" : undefined;
}

async function runCleanup(state: ScenarioState, work: () => unknown): Promise<void> {
  // Only the last response to each request counts: the clean-up may have tried again.
  const responses = new Map<string, HttpResponse>();
  await state.watching(
    (response) => responses.set(`${response.request.method} ${response.request.url}`, response),
    work,
  );
  for (const [request, response] of responses) {
    const refusal = refusalIn(response, state);
    if (refusal)
      warnAt(
        state,
        "clean-up",
        `the clean-up's ${request} got ${refusal}, so its data may be left behind.`,
      );
  }
}

/** Runs `work` when the scenario ends, and warns if the API turns it down. */
export function addCleanup(state: ScenarioState, work: () => unknown): void {
  // The host explains what is wrong with anything but a function.
  state.host.cleanup(typeof work === "function" ? () => runCleanup(state, work) : work);
}
