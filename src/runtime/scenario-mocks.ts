import type { Suite } from "../client/suite";
import { PlacedFailure, type Place } from "../context/place";
import type { Attachment, ScenarioState } from "../context/scenario-state";
import { Failure } from "../errors/failure";
import { describeExchange, REPORT_LIMITS } from "../output/exchange";
import { callLine, MockSession } from "../services/mocks/session";

/** Gives the scenario the mocks, until it ends. */
export function beginMocks(state: ScenarioState): MockSession<Place> | undefined {
  const { suite, scenario } = state;
  if (!suite.mocks) return undefined;
  const session = new MockSession(scenario.tags.includes("@no-contract"), () => state.place);
  suite.mocks.begin(session);
  return session;
}

/** A scenario that was cut short has not had its chance to use every answer. */
export function mockFailures(session: MockSession<Place>, wasCutShort: boolean): Failure[] {
  const faults = wasCutShort ? session.faults : [...session.faults, ...session.unusedAnswers()];
  return faults.map(({ message, place }) =>
    place ? new PlacedFailure(new Failure(message), place) : new Failure(message),
  );
}

export function mockAttachments({ calls }: MockSession<Place>, { secrets }: Suite): Attachment[] {
  return calls.map((call) => ({
    content: describeExchange(call.request, call.response, REPORT_LIMITS, secrets),
    mediaType: "text/plain",
    fileName: secrets.hide(`Mock ${callLine(call)}`),
  }));
}
