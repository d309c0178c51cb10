// Steps written in Gherkin: a `@helper` scenario among the step files, whose title is a pattern.
import type { Helper } from "../../context/place";
import type { MatchedStep, Retry, StepCall } from "../../context/step-call";
import { markStreams } from "../../context/streams";
import type { Definition } from "../../dsl/definitions";
import { behatPattern } from "../../dsl/patterns";
import { keywordOf } from "../../dsl/suggestions";
import { FinalFailure } from "../../errors/final-failure";
import { GherkinFailure } from "../../errors/gherkin-failure";
import { displayPath } from "../../files/paths";
import type { Step } from "../../gherkin/feature";
import { sectionsOf } from "../../gherkin/nodes";
import type { Value } from "../../templates/value";
import { didYouMean, quote } from "../../text/words";
import { TASKS } from "../define";
import { readySteps, stepsOf, variablesUsedBy, type ReadyStep } from "./run-helper";

const DOC_STRING = "docString";
const CUCUMBER_PARAMETER = /\{(?:int|float|word|string)?\}/;

const textOf = (helper: Helper): string =>
  stepsOf(helper)
    .map(({ text, docString, table }) => `${text} ${docString} ${table}`)
    .join();

/** A step that has `:id` for `{{ id }}` would send those characters, and ignore its argument. */
function refuseTitleSyntax(call: StepCall, helper: Helper, names: string[]): void {
  const text = textOf(helper);
  for (const name of names) {
    const [written] = new RegExp(`(?<!\\w):${name}\\b|<${name}>`).exec(text) ?? [];
    if (written && !variablesUsedBy(call, helper).includes(name))
      throw new FinalFailure(
        `This step would ignore its argument. In the steps of ${quote(helper.scenario.title)}, write {{ ${name} }} and not ${written}.`,
      );
  }
}

/** It is optional if it has a `default` filter, or a section tests for it. */
function docStringOf(call: StepCall, helper: Helper): string | undefined {
  const text = textOf(helper);
  if (/\{\{\s*[#^]\s*docString\b/.test(text)) return call.step.docString ?? "";
  return /\{\{\s*docString\s*\}\}/.test(text) ? call.docString : call.step.docString;
}

/** The variables of one call: its arguments, its table's rows and its doc string. */
function localsOf(call: StepCall, helper: Helper, given: [string, string][]): Map<string, Value> {
  const { table } = call.step;
  const docString = docStringOf(call, helper);
  const locals = new Map(given);
  refuseTitleSyntax(call, helper, [...locals.keys()]);
  const used = table || docString !== undefined ? variablesUsedBy(call, helper) : [];
  // What the steps do not use would be lost in silence, with any check that it holds.
  for (const [name, value] of table ? call.table.pairs() : []) {
    if (locals.has(name)) throw new FinalFailure(`This step is given ${quote(name)} twice.`);
    if (!used.includes(name))
      throw new FinalFailure(
        `The table sets ${quote(name)}, which the step does not use. Each row is a name and a value.${didYouMean(name, used)}`,
      );
    locals.set(name, value);
  }
  if (docString !== undefined) {
    if (!used.includes(DOC_STRING))
      throw new FinalFailure(
        `This step does not use {{ ${DOC_STRING} }}, so the doc string under it would be ignored.`,
      );
    locals.set(DOC_STRING, docString);
  }
  return new Map(Array.from(locals, ([name, json]) => [name, { json, form: "text" }]));
}

/** Whether a step only checks, and if so whether it looks at the latest response. */
type Effect = "reads response" | "waits" | "remembers" | "acts";

const onlyRemembers = ({ definition: { origin, task }, text }: MatchedStep): boolean =>
  task === TASKS.variables || (origin !== undefined && /^I remember /i.test(text));

function effectOf(
  call: StepCall,
  helper: Helper,
  step: Step,
  match: MatchedStep,
  callers: Helper[] = [],
): Effect {
  // A `within` of its own is what the step inside it is.
  const own = (match.definition.keyword === "Then" && match.inner) || match;
  const { helper: inner, origin, keyword, waits } = own.definition;
  if (inner) return effectOfAll(call, inner, callers);
  if (onlyRemembers(own)) return "remembers";
  const isCheck = keyword === "Then" || (!origin && keywordOf(helper.scenario, step) === "Then");
  if (!isCheck) return "acts";
  return waits ? "waits" : "reads response";
}

function effectOfAll(call: StepCall, helper: Helper, callers: Helper[]): Effect {
  // A circle is reported when it runs.
  if (callers.includes(helper)) return "acts";
  const effects = stepsOf(helper).map((step) =>
    effectOf(call, helper, step, call.nested.match(step), [...callers, helper]),
  );
  const strongestFirst = ["acts", "reads response", "waits"] as const;
  return strongestFirst.find((effect) => effects.includes(effect)) ?? "remembers";
}

async function runInTurn(steps: ReadyStep[]): Promise<void> {
  for (const step of steps) await step.run();
}

/** Under `within`, only the checks at the end are repeated, so that nothing is done twice. */
async function runWithin(call: StepCall, helper: Helper, steps: ReadyStep[], retry: Retry) {
  const effects = steps.map(({ step, match }) => effectOf(call, helper, step, match));
  const lastAction = effects.lastIndexOf("acts");
  const checks = effects.slice(lastAction + 1).filter((effect) => effect !== "remembers");
  if (checks.length > 0) {
    await runInTurn(steps.slice(0, lastAction + 1));
    const rewind = markStreams(call.state.streams);
    const check = (): Promise<void> => {
      rewind();
      return runInTurn(steps.slice(lastAction + 1));
    };
    return retry(check, !checks.includes("reads response"));
  }
  // The checks may be at the end of another Gherkin step.
  const last = steps[lastAction];
  if (!last?.match.definition.helper)
    throw new FinalFailure(
      `"within" takes an assertion, and the step ${quote(helper.scenario.title)} does not end with one.`,
    );
  await runInTurn(steps.slice(0, lastAction));
  await last.run(retry);
  await runInTurn(steps.slice(lastAction + 1));
}

async function runStep(call: StepCall, helper: Helper, given: [string, string][]): Promise<void> {
  const { state, retry } = call;
  state.host.noteSecrets(helper.feature);
  const steps = await readySteps(call, helper);
  await state.variables.withLocals(localsOf(call, helper, given), () =>
    retry ? runWithin(call, helper, steps, retry) : runInTurn(steps),
  );
}

function mistakeInTitle(title: string, names: string[]): string | undefined {
  const [parameter] = CUCUMBER_PARAMETER.exec(title) ?? [];
  if (parameter)
    return `${parameter} has no name, so its value could not be used. Write a placeholder such as :title.`;
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  return twice && `the title has the placeholder :${twice} twice. Give each its own name.`;
}

/** Throws if the title is no usable pattern. */
export function gherkinStep(helper: Helper): Definition {
  const { feature, scenario } = helper;
  const pattern = behatPattern(scenario.title);
  const names = pattern.names as string[];
  const message = mistakeInTitle(scenario.title, names);
  if (message)
    throw new GherkinFailure(displayPath(feature.file), [{ line: scenario.line, message }]);
  const [first] = stepsOf(helper);
  const written = sectionsOf(feature.document).find(
    ({ section }) => section.id === scenario.pickle.astNodeIds[0],
  );
  return {
    keyword: first ? keywordOf(scenario, first) : "Given",
    pattern,
    helper,
    description: written?.section.description.trim().replace(/\s*\n\s*/g, " ") || undefined,
    definedAt: () => `    at ${feature.file}:${scenario.line}:1`,
    run: (call: StepCall, ...args: string[]) =>
      runStep(
        call,
        helper,
        names.map((name, index) => [name, args[index] ?? ""]),
      ),
  };
}
