import { setImmediate } from "node:timers/promises";
import type { ScenarioState } from "../context/scenario-state";
import { StepCall, type InnerStep, type Nested, type Retry } from "../context/step-call";
import type { ScenarioContext } from "../context/types";
import type { Definition, Match } from "../dsl/definitions";
import { Failure } from "../errors/failure";
import { FinalFailure } from "../errors/final-failure";
import type { StepText } from "../gherkin/feature";
import { clip, indent } from "../text/words";
import { kindsOf } from "./argument-kinds";
import { convertArguments, renderStep, type Render } from "./render-step";
import { noteStepSecrets } from "./step-secrets";
import type { StepSuite } from "./suite";
import { transformAndRender } from "./transforms";
import { refuseSignal, runUserCode } from "./user-code";

const MAX_NESTING = 100;

/** The steps that are running, outermost first. */
type Chain = readonly Match[];

type StepFunction = (context: unknown, ...args: unknown[]) => unknown;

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

function tooDeep(chain: Chain): Failure {
  const lines = chain.map(({ text }) => clip(text));
  const shown = [...lines.slice(0, 6), `… ${lines.length - 9} more …`, ...lines.slice(-3)];
  return new Failure(
    `Steps call each other more than ${MAX_NESTING} levels deep:\n${indent(shown.join("\n"))}`,
  );
}

/** Runs the steps and hooks of one scenario. */
export class StepRunner {
  /** The chain that ends in the innermost Gherkin step that is running. */
  private gherkinChain: Chain = [];

  constructor(
    private readonly suite: StepSuite,
    private readonly state: ScenarioState,
  ) {}

  async run(match: Match, written: StepText, callers: Chain = [], retry?: Retry): Promise<void> {
    const start = await this.prepare(match, written, callers, retry);
    await start();
  }

  async runHook(work: (context: ScenarioContext) => unknown): Promise<void> {
    refuseSignal(await this.runUserCode("The hook", { text: "" }, [], work), "The hook");
  }

  /** Renders a matched step's arguments now, and returns the way to run it. */
  private async prepare(
    match: Match,
    written: StepText,
    callers: Chain,
    retry?: Retry,
  ): Promise<() => Promise<void>> {
    const { definition, inner, bare } = match;
    const { secrets } = this.suite;
    const chain = [...callers, match];
    if (callers.length > MAX_NESTING) throw tooDeep(chain);
    noteStepSecrets(written, match, secrets);
    if (definition.origin && !inner) refuseUnusedArgument(definition, written);

    let hasChanged = false;
    const render: Render = (text, options) => {
      const rendered = this.render(chain, text, options);
      // A transform's promise counts as a change.
      hasChanged ||= rendered !== text;
      return rendered;
    };
    const kinds = kindsOf(definition, (each) => this.match(each, chain));
    const { args, step } = await renderStep(match, written, kinds, render, this.suite.dialect);
    if (hasChanged) noteStepSecrets(step, { ...match, args }, secrets);

    const start = async (): Promise<void> => {
      if (!definition.origin && !definition.helper)
        return this.runOwnStep(definition, args, step, chain);
      const call = new StepCall(this.state, step, {
        written,
        bare,
        inner: inner && this.innerStep(inner, written, chain),
        nested: this.nested(chain),
        retry,
      });
      const work = (): unknown => (definition.run as StepFunction)(call, ...args);
      await (definition.helper ? this.runGherkinStep(chain, work) : work());
    };
    return retry && !definition.helper ? () => retry(start, definition.waits ?? false) : start;
  }

  /** A scenario has one set of arguments at a time, so two calls side by side would mix theirs. */
  private async runGherkinStep(chain: Chain, work: () => unknown): Promise<void> {
    const outer = this.gherkinChain;
    const isInside = outer.length < chain.length && outer.every((match, i) => match === chain[i]);
    // After a timeout one may be left running, which must not hold up the clean-ups.
    if (!isInside && !this.state.host.hasFailed())
      throw new FinalFailure(
        `Steps that are written in Gherkin cannot run at the same time, and this one has not ended: ${clip(outer.at(-1)?.text ?? "")}\nPut "await" before each step().`,
      );
    this.gherkinChain = chain;
    try {
      await work();
    } finally {
      this.gherkinChain = outer;
    }
  }

  private render(
    chain: Chain,
    ...[written, options]: Parameters<Render>
  ): string | Promise<string> {
    const { transforms } = this.suite.registry;
    const render = (template: string): string => this.state.variables.render(template, options);
    if (transforms.length === 0) return render(written);
    return transformAndRender(
      written,
      transforms,
      (work) => this.runUserCode("The transform", { text: "" }, chain, work),
      render,
    );
  }

  private async runOwnStep(
    { run, keyword }: Definition,
    args: unknown[],
    step: StepText,
    chain: Chain,
  ): Promise<void> {
    const result = await this.runUserCode("The step", step, chain, async (context) =>
      (run as StepFunction)(context, ...(await convertArguments(args))),
    );
    refuseSignal(result, "The step", { isAssertion: keyword === "Then" });
  }

  private innerStep(match: Match, wrapper: StepText, chain: Chain): InnerStep {
    const { keyword, origin } = match.definition;
    return {
      // The keyword of a user's step is no promise about what it does.
      isAssertion: keyword === "Then" || !origin,
      prepare: (retry) => this.prepare(match, { ...wrapper, text: match.text }, chain, retry),
    };
  }

  private match({ text }: StepText, chain: Chain): Match {
    const running = chain.map(({ definition }) => definition);
    return this.suite.registry.definitions.match(text, running);
  }

  private nested(chain: Chain): Nested {
    const match = (step: StepText): Match => this.match(step, chain);
    return { match, run: async (step, retry) => this.run(match(step), step, chain, retry) };
  }

  private runUserCode(
    what: string,
    step: StepText,
    chain: Chain,
    work: (context: ScenarioContext) => unknown,
  ): Promise<unknown> {
    const runStep = async (nested: StepText): Promise<void> => {
      // Starting on a later turn lets even the quickest step be seen as forgotten.
      await setImmediate();
      await this.nested(chain).run(nested);
    };
    return runUserCode(this.suite, this.state, { what, step, work, runStep });
  }
}
