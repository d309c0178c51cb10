import type { VariableStore } from "../context/variables";
import type { Match } from "../dsl/definitions";
import type { ArgumentKind } from "../dsl/types";
import type { StepText } from "../gherkin/feature";

/** The step's arguments, doc string and table, with their templates rendered. */
export function renderStep(
  variables: VariableStore,
  { definition, args, inner }: Match,
  { text, docString, table }: StepText,
): { args: unknown[]; step: StepText } {
  const kinds = (definition.kinds ?? {}) as Record<string, ArgumentKind | undefined>;
  const render = (template: string, role?: ArgumentKind): string =>
    variables.render(template, { role, isTemplate: definition.template });
  const renderArgument = (value: unknown, index: number): unknown => {
    if (typeof value !== "string") return value;
    return render(value, kinds[index] ?? kinds[definition.pattern.names[index] ?? ""]);
  };
  // The wrapped sentence, and what stands under it, are rendered when that is prepared.
  if (inner) return { args: args.slice(0, -1).map(renderArgument), step: { text } };

  const unescaped = definition.escapedQuotes ? docString?.replaceAll('\\"', '"') : docString;
  const step = {
    text,
    docString: unescaped === undefined ? undefined : render(unescaped, kinds.docString),
    table: table?.map((row) => row.map((cell) => render(cell))),
  };
  return { args: args.map(renderArgument), step };
}
