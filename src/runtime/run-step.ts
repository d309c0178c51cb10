import { setImmediate } from "node:timers/promises";
import { scenarioContext } from "../context/scenario-context";
import type { ScenarioState } from "../context/scenario-state";
import { StepCall, type InnerStep } from "../context/step-call";
import type { ScenarioContext } from "../context/types";
import type { Definition, Match } from "../dsl/definitions";
import { Failure } from "../errors/failure";
import type { StepText } from "../gherkin/feature";
import { quote } from "../text/words";
import { userPromise } from "../util/realm";
import { withinStepTimeout } from "./deadline";
import { renderStep } from "./render-step";
import { noteStepSecrets } from "./step-secrets";
import type { StepSuite } from "./suite";

/**
 * Behat ignores a doc string or table that a step does not take, so the check or the body in it is
 * lost in silence.
 */
function refuseUnusedArgument(definition: Definition, { docString, table }: StepText): void {
  const unused = (what: string): Failure =>
    new Failure(`This sentence takes no ${what}, so the one under it would be ignored.`);
  if (docString !== undefined && !definition.docString) throw unused("doc string");
  if (table && !definition.table) throw unused("table");
}

function hasPlaceholder({ text, docString = "", table = [] }: StepText): boolean {
  return [text, docString, ...table.flat()].some((part) => part.includes("{{"));
}

/** Runs the steps and hooks of one scenario. */
export class StepRunner {
  constructor(
    private readonly suite: StepSuite,
    private readonly state: ScenarioState,
  ) {}

  /** Renders a matched step's arguments now, and returns the way to run it. */
  prepare(match: Match, written: StepText): () => Promise<void> {
    const { definition, inner, bare } = match;
    const { secrets } = this.suite;
    noteStepSecrets(written, match, secrets);
    if (definition.origin && !inner) refuseUnusedArgument(definition, written);
    const { args, step } = renderStep(this.state.variables, match, written);
    if (hasPlaceholder(written)) noteStepSecrets(step, { ...match, args }, secrets);

    const run = definition.run as (context: unknown, ...values: unknown[]) => unknown;
    if (!definition.origin)
      return () => this.runUserCode(step, "The step", (context) => run(context, ...args));
    const call = new StepCall(this.state, step, {
      written,
      bare,
      inner: inner && this.innerStep(inner, written),
    });
    return async () => void (await run(call, ...args));
  }

  private innerStep(match: Match, wrapper: StepText): InnerStep {
    const { keyword, origin } = match.definition;
    return {
      // The keyword of a user's step is no promise about what it does.
      isAssertion: keyword === "Then" || !origin,
      prepare: () => this.prepare(match, { ...wrapper, text: match.text }),
    };
  }

  private async runNested(step: StepText): Promise<void> {
    const start = this.prepare(this.suite.registry.definitions.match(step.text), step);
    // Starting on a later turn lets even the quickest step be seen as forgotten.
    await setImmediate();
    await start();
  }

  /**
   * Runs a step or hook of the user's. A `step()` that it does not wait for could fail unseen, so
   * that is a failure.
   */
  async runUserCode(
    step: StepText,
    what: string,
    work: (context: ScenarioContext) => unknown,
  ): Promise<void> {
    const running = new Map<Promise<void>, string>();
    const context = scenarioContext(this.state, step, (nested) => {
      const promise: Promise<void> = userPromise(
        this.runNested(nested).finally(() => running.delete(promise)),
      );
      running.set(promise, nested.text);
      return promise;
    });
    await withinStepTimeout(this.suite.settings.stepTimeout, what, async () => {
      await new Promise((resolve) => resolve(work(context)));
      this.suite.throwDeferredFailure();
      const [forgotten] = running.values();
      await Promise.allSettled(running.keys());
      if (forgotten !== undefined)
        throw new Failure(
          `${what} ended before step(${quote(forgotten)}) did. Put "await" before it.`,
        );
    });
  }
}
