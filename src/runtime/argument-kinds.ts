// What a step's arguments are for, which decides how the template values in them are escaped.
import { innermostOf, type Definition, type Match } from "../dsl/definitions";
import { Failure } from "../errors/failure";
import type { StepText } from "../gherkin/feature";
import type { Role } from "../templates/escaping";

/** By an argument's position or name, or `docString`. */
export type Kinds = Record<string, Role | undefined>;

type MatchStep = (step: StepText) => Match;

/** The name in a text that is one placeholder and nothing else. */
export const lonePlaceholder = (text: unknown): string | undefined =>
  /^\s*\{\{\s*(\w+)\s*\}\}\s*$/.exec(String(text))?.[1];

export const kindAt = (kinds: Kinds, { pattern }: Definition, index: number): Role | undefined =>
  kinds[index] ?? kinds[pattern.names[index] ?? ""];

/** The steps inside a Gherkin step. One without a single definition is reported when it runs. */
export function stepsInside(
  { helper }: Definition,
  matchStep: MatchStep,
): { step: StepText; match: Match }[] {
  return (helper?.scenario.steps ?? []).flatMap((step) => {
    try {
      return step.isBackground ? [] : { step, match: innermostOf(matchStep(step)) };
    } catch (error) {
      if (error instanceof Failure) return [];
      throw error;
    }
  });
}

/** A Gherkin step declares none. What it passes on whole has the kind of the place it goes to. */
export function kindsOf(
  definition: Definition,
  matchStep: MatchStep,
  callers: Definition[] = [],
): Kinds {
  if (!definition.helper) return (definition.kinds ?? {}) as Kinds;
  return callers.includes(definition) ? {} : kindsInside(definition, matchStep, callers);
}

function kindsInside(definition: Definition, matchStep: MatchStep, callers: Definition[]): Kinds {
  const kinds: Kinds = Object.create(null);
  for (const { step, match } of stepsInside(definition, matchStep)) {
    if (![...match.args, step.docString].some(lonePlaceholder)) continue;
    const inner = kindsOf(match.definition, matchStep, [...callers, definition]);
    for (const [index, name] of match.args.map(lonePlaceholder).entries())
      if (name) kinds[name] ??= kindAt(inner, match.definition, index);
    if (lonePlaceholder(step.docString) === "docString") kinds.docString ??= inner.docString;
  }
  return kinds;
}
