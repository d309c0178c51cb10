import type { Exchange } from "../client/traffic";
import type { HelperStep } from "../context/place";
import type { Step } from "../gherkin/feature";
import type { Attachment } from "../suite/attachment";

export interface Problem {
  error: unknown;
  /** A service has found it, so it may be why its step failed. */
  isCause?: boolean;
  /** The step that failed, or that asked for the clean-up that failed. */
  step?: Step;
  /** The steps of helper scenarios inside it, down to the one that failed. */
  helpers?: readonly HelperStep[];
  /** What failed, if it was not the step itself. */
  stage?:
    | "A BeforeAll hook"
    | "A Before hook"
    | "A BeforeStep hook"
    | "An AfterStep hook"
    | "A clean-up"
    | "An After hook"
    | "An AfterAll hook"
    | "Code that nothing waited for";
  /** The stack frame where the user defined what failed. */
  definedAt?: string;
  /** The exchange that the failure is most likely about. */
  exchange?: Exchange;
  /** One line for each request before it. */
  earlier: string[];
  /** What the services have to say, such as the calls that a mock got, ready to be shown. */
  details?: string;
}

/** What happened in one step, or in all hooks before or after the steps. */
export interface Outcome {
  status: "PASSED" | "FAILED" | "SKIPPED" | "UNDEFINED" | "AMBIGUOUS";
  startedAt: number;
  durationMs: number;
  problems: Problem[];
  printed: string[];
  /** Kept only if a report will show them. */
  traffic?: Pick<Exchange, "request" | "response">[];
  attachments?: Attachment[];
}

export const now = (): number => performance.timeOrigin + performance.now();
export const skipped = (): Outcome => ({
  status: "SKIPPED",
  startedAt: now(),
  durationMs: 0,
  problems: [],
  printed: [],
});

/** Marks it as under way, unless something has happened in it already. */
export function begin(outcome: Outcome): void {
  if (outcome.status !== "SKIPPED" || outcome.durationMs > 0) return;
  outcome.status = "PASSED";
  outcome.startedAt = now();
}
