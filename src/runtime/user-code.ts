import { createContext } from "../context/scenario-context";
import type { ScenarioState } from "../context/scenario-state";
import type { ScenarioContext } from "../context/types";
import { Failure } from "../errors/failure";
import { FinalFailure } from "../errors/final-failure";
import type { StepText } from "../gherkin/feature";
import { userPromise } from "../util/realm";
import { currentContext } from "./current-context";
import { withinStepTimeout } from "./deadline";
import type { StepSuite } from "./suite";

export interface UserCode<Result> {
  /** Reads "The step". */
  what: string;
  step: StepText;
  work(context: ScenarioContext): Result;
  runStep(step: StepText): Promise<void>;
}

/**
 * Runs a step, hook or transform of the user's. A `step()` or `request.send()` that it does not
 * wait for could fail unseen, or answer the next step's check, so that is a failure.
 */
export function runUserCode<Result>(
  suite: StepSuite,
  state: ScenarioState,
  { what, step, work, runStep }: UserCode<Result>,
): Promise<Awaited<Result>> {
  const running = new Map<Promise<unknown>, string>();
  const track = <Value>(call: string, started: Promise<Value>): Promise<Value> => {
    const promise: Promise<Value> = userPromise(started.finally(() => running.delete(promise)));
    running.set(promise, call);
    return promise;
  };
  const context = createContext(state, step, { app: suite.services.api?.app, runStep, track });
  return withinStepTimeout(suite.settings.stepTimeout, what, async () => {
    try {
      const result = await currentContext.run(context, work, context);
      suite.throwDeferredFailure();
      const [forgotten] = running.values();
      if (forgotten === undefined) return result;
      throw new FinalFailure(`${what} ended before ${forgotten} did. Put "await" before it.`);
    } finally {
      await Promise.allSettled(running.keys());
    }
  });
}

/** Cucumber's signals and a boolean verdict mean nothing here, and would pass unnoticed. */
export function refuseSignal(result: unknown, what: string, { isAssertion = false } = {}): void {
  if (result === "pending")
    throw new FinalFailure(
      `${what} returned "pending", so it is not written yet. Write it, or tag the scenario @skip.`,
    );
  if (result === "skipped")
    throw new FinalFailure(
      `${what} returned "skipped", which skips nothing. Call skip(reason) on its context.`,
    );
  if (result === false && isAssertion)
    throw new Failure(
      `${what} returned false. A Then states its check with expect(…), which also says what differs.`,
    );
}
