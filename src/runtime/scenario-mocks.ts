import { PlacedFailure, type StepPlace } from "../context/place";
import type { Attachment, ScenarioState } from "../context/scenario-state";
import { Failure } from "../errors/failure";
import { describeExchange, REPORT_LIMITS } from "../output/exchange";
import { callLine, MockSession } from "../services/mocks/session";
import type { Suite } from "../suite/suite";

/** Gives the scenario the mocks, until it ends. */
export function beginMocks(state: ScenarioState): MockSession<StepPlace> | undefined {
  const { suite, scenario } = state;
  if (!suite.mocks) return undefined;
  const session = new MockSession(scenario.tags.includes("@no-contract"), () => state.place);
  suite.mocks.begin(session);
  return session;
}

/** A scenario that was cut short has not had its chance to use every answer. */
export function mockFailures(session: MockSession<StepPlace>, wasCutShort: boolean): Failure[] {
  const faults = wasCutShort ? session.faults : [...session.faults, ...session.unusedAnswers()];
  return faults.map(({ message, place }) =>
    place ? new PlacedFailure(new Failure(message), place) : new Failure(message),
  );
}

export function mockAttachments(
  { calls }: MockSession<StepPlace>,
  { secrets }: Suite,
): Attachment[] {
  return calls.map((call) => ({
    content: describeExchange(call.request, call.response, REPORT_LIMITS, secrets),
    mediaType: "text/plain",
    fileName: secrets.hide(`Mock ${callLine(call)}`),
  }));
}
