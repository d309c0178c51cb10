import type { Exchange } from "../client/traffic";
import type { ScenarioState } from "../context/scenario-state";
import type { Problem } from "./outcome";

/** The step's own request if it sent one, or else the response that it was checking. */
function exchangeToBlame(
  { traffic, latest }: ScenarioState,
  sentBefore: number,
): Exchange | undefined {
  if (traffic.lines.length > sentBefore) return traffic.latest;
  return latest?.exchange ?? traffic.latest;
}

/**
 * What a failure shows of the scenario's requests. `sentBefore` is how many its step came after.
 */
export function trafficToShow(
  state: ScenarioState,
  sentBefore = Infinity,
): Pick<Problem, "exchange" | "earlier"> {
  const exchange = exchangeToBlame(state, sentBefore);
  return { exchange, earlier: state.traffic.lines.filter((_, index) => index !== exchange?.index) };
}
