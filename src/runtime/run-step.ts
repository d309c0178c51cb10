import { setImmediate } from "node:timers/promises";
import type { ScenarioState } from "../context/scenario-state";
import { contextForUser, StepCall } from "../context/step-call";
import type { ScenarioContext } from "../context/types";
import type { Definition, Match } from "../dsl/definitions";
import type { ArgumentKind } from "../dsl/types";
import { Failure } from "../errors/failure";
import type { StepText } from "../gherkin/feature";
import { quote } from "../text/words";
import { userPromise } from "../util/realm";
import { withinStepTimeout } from "./deadline";
import { noteStepSecrets } from "./step-secrets";

/** Behat ignores a doc string or table that a step does not take, so the check or the body in it is lost in silence. */
function refuseUnusedArgument(
  { example = "", optionalDocString }: Definition,
  { docString, table }: StepText,
): void {
  const unused =
    docString !== undefined && !optionalDocString && !example.includes('\n"""')
      ? "doc string"
      : table && !example.includes("\n|")
        ? "table"
        : undefined;
  if (unused)
    throw new Failure(`This sentence takes no ${unused}, so the one under it would be ignored.`);
}

function renderStep(
  state: ScenarioState,
  { definition, args, inner }: Match,
  { text, docString, table }: StepText,
): { args: unknown[]; step: StepText } {
  const kinds = (definition.kinds ?? {}) as Record<string, ArgumentKind | undefined>;
  const render = (template: string, role?: ArgumentKind): string =>
    state.variables.render(template, { role, isTemplate: definition.template });
  const renderArgument = (value: unknown, index: number): unknown =>
    typeof value === "string"
      ? render(value, kinds[index] ?? kinds[definition.pattern.names[index] ?? ""])
      : value;
  if (inner) return { args: args.slice(0, -1).map(renderArgument), step: { text } };
  const written = definition.escapedQuotes ? docString?.replaceAll('\\"', '"') : docString;
  const step = {
    text,
    docString: written === undefined ? undefined : render(written, kinds.docString),
    table: table?.map((row) => row.map((cell) => render(cell))),
  };
  return { args: args.map(renderArgument), step };
}

/** Runs a step or hook of the user's. A `step()` that it does not wait for could fail unseen, so that is a failure. */
export async function runUserCode(
  state: ScenarioState,
  step: StepText,
  what: string,
  work: (context: ScenarioContext) => unknown,
): Promise<void> {
  const running = new Map<Promise<void>, string>();
  const runNested = (nested: StepText): Promise<void> => {
    // Starting on a later turn lets even the quickest step be seen as forgotten.
    const run = async (): Promise<void> => {
      const start = prepareStep(state, state.suite.registry.definitions.match(nested.text), nested);
      await setImmediate();
      await start();
    };
    const promise: Promise<void> = userPromise(run().finally(() => running.delete(promise)));
    running.set(promise, nested.text);
    return promise;
  };
  await withinStepTimeout(state.suite.settings.stepTimeout, what, async () => {
    await new Promise((resolve) =>
      resolve(work(contextForUser(new StepCall(state, step), runNested))),
    );
    state.suite.throwDeferredFailure();
    const [forgotten] = running.values();
    await Promise.allSettled(running.keys());
    if (forgotten !== undefined)
      throw new Failure(
        `${what} ended before step(${quote(forgotten)}) did. Put "await" before it.`,
      );
  });
}

/** Renders a matched step's arguments now, and returns the way to run it. */
export function prepareStep(
  state: ScenarioState,
  match: Match,
  written: StepText,
): () => Promise<void> {
  const { definition, inner } = match;
  noteStepSecrets(written, match, state.suite.secrets);
  if (definition.vocabulary && !inner) refuseUnusedArgument(definition, written);
  const { args, step } = renderStep(state, match, written);
  if (`${written.text}${written.docString ?? ""}${written.table?.join() ?? ""}`.includes("{{"))
    noteStepSecrets(step, { ...match, args }, state.suite.secrets);
  const run = definition.run as (context: unknown, ...values: unknown[]) => unknown;
  if (!definition.vocabulary)
    return () => runUserCode(state, step, "The step", (context) => run(context, ...args));
  const innerStep = inner && {
    // The keyword of a user's step is no promise about what it does.
    isAssertion: inner.definition.keyword === "Then" || !inner.definition.vocabulary,
    prepare: () => prepareStep(state, inner, { ...written, text: inner.text }),
  };
  return async () => void (await run(new StepCall(state, step, written, innerStep), ...args));
}
