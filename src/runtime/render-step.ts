import type { Dialect } from "../dialects/types";
import type { Match } from "../dsl/definitions";
import { TypedArgument } from "../dsl/user-patterns";
import type { StepText } from "../gherkin/feature";
import type { RenderOptions } from "../templates/render";
import { isThenable } from "../util/realm";
import { kindAt, lonePlaceholder, type Kinds } from "./argument-kinds";

export type Render = (written: string, options: RenderOptions) => string | Promise<string>;

/** One after another, as a transform may count or ask the API. */
async function mapInTurn<Item, Result>(
  items: readonly Item[],
  change: (item: Item, index: number) => Result,
): Promise<Awaited<Result>[]> {
  const results: Awaited<Result>[] = [];
  for (const item of items) {
    const result = change(item, results.length);
    // Under jest-circus 30 every await is costly, and few results need one.
    results.push((isThenable(result) ? await result : result) as Awaited<Result>);
  }
  return results;
}

/** The step's arguments, doc string and table, transformed and with their templates rendered. */
export async function renderStep(
  { definition, args, inner }: Match,
  { text, docString, mediaType, table, tableLines }: StepText,
  kinds: Kinds,
  render: Render,
  { comparing }: Dialect,
): Promise<{ args: unknown[]; step: StepText }> {
  const isTemplate = definition.template;
  const renderArgument = (value: unknown, index: number): unknown => {
    const role = kindAt(kinds, definition, index);
    if (typeof value === "string") return render(value, { role, isTemplate });
    if (!(value instanceof TypedArgument)) return value;
    const groups = mapInTurn(value.groups, (group) => group && render(group, { role }));
    return groups.then((rendered) => new TypedArgument(rendered, value.type));
  };
  // The wrapped step, and what stands under it, are rendered when that is prepared.
  if (inner) return { args: await mapInTurn(args.slice(0, -1), renderArgument), step: { text } };

  const rendered = await mapInTurn(args, renderArgument);
  const step: StepText = { text, mediaType, tableLines };
  if (docString !== undefined) {
    const unescaped =
      definition.escapedQuotes && comparing.unescapesQuotes
        ? docString.replaceAll('\\"', '"')
        : docString;
    step.docString = await render(unescaped, {
      // That of a Gherkin step has been escaped for this place already.
      role: lonePlaceholder(docString) === "docString" ? "text" : kinds.docString,
      isTemplate,
      isDocString: true,
    });
  }
  if (table)
    step.table = await mapInTurn(table, (row) =>
      mapInTurn(row, (cell) => render(cell, { isTemplate })),
    );
  return { args: rendered, step };
}

/** The arguments, with those of the user's parameter types as their transformers make them. */
export function convertArguments(args: unknown[]): Promise<unknown[]> {
  return mapInTurn(args, (value) => {
    if (!(value instanceof TypedArgument)) return value;
    const groups = value.groups as string[];
    return value.type.transformer ? value.type.transformer(...groups) : groups[0];
  });
}
