// What a step's arguments are for, which decides how the template values in them are escaped.
import type { Definition, Match } from "../dsl/definitions";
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

function innermostMatch(step: StepText, matchStep: MatchStep): Match | undefined {
  try {
    let match = matchStep(step);
    while (match.inner) match = match.inner;
    return match;
  } catch (error) {
    // It is reported at its own line, when the step runs.
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** A Gherkin step declares none. What it passes on whole has the kind of the place it goes to. */
export function kindsOf(
  definition: Definition,
  matchStep: MatchStep,
  callers: Definition[] = [],
): Kinds {
  if (!definition.helper) return (definition.kinds ?? {}) as Kinds;
  const kinds: Kinds = Object.create(null);
  if (callers.includes(definition)) return kinds;
  for (const step of definition.helper.scenario.steps) {
    const match = step.isBackground ? undefined : innermostMatch(step, matchStep);
    if (!match || ![...match.args, step.docString].some(lonePlaceholder)) continue;
    const inner = kindsOf(match.definition, matchStep, [...callers, definition]);
    for (const [index, name] of match.args.map(lonePlaceholder).entries())
      if (name) kinds[name] ??= kindAt(inner, match.definition, index);
    if (lonePlaceholder(step.docString) === "docString") kinds.docString ??= inner.docString;
  }
  return kinds;
}
