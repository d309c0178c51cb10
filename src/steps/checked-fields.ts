import type { Verdict } from "../assertions/verdict";
import type { StepCall } from "../context/step-call";
import { coverageRecorder } from "../coverage";
import type { HttpResponse } from "../http/messages";

/**
 * With `reports.coverage`, finds the fields that a step has checked. `holds` is its check, which is
 * run again with other bodies in place of the latest response, so it must have no side effect.
 */
export function noteCheckedFields(
  { state }: StepCall,
  args: readonly unknown[],
  holds: () => boolean | Verdict,
): void {
  const { suite, latest } = state;
  const recorder = coverageRecorder(suite);
  if (!recorder || !latest) return;
  const passes = (response: HttpResponse): boolean | Verdict => {
    state.latest = { ...latest, exchange: { ...latest.exchange, response } };
    try {
      return holds();
    } finally {
      state.latest = latest;
    }
  };
  recorder.recordCheck(suite, latest.exchange.response, { passes, args });
}
