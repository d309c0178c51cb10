import { inspect } from "node:util";
import type { ScenarioContext } from "../context/types";
import type { TransformDefinition } from "../dsl/registry";
import { Failure } from "../errors/failure";
import { clip, quote } from "../text/words";

/** Runs a piece of the user's code with the scenario's context. */
export type RunTransform = (work: (context: ScenarioContext) => unknown) => Promise<unknown>;

/**
 * Stands for `{{` in what a transform returns, until the templates are rendered. It is a
 * noncharacter.
 */
const BRACES = "\uFDD0";

async function replaceAll(
  text: string,
  { pattern, run }: TransformDefinition,
  runTransform: RunTransform,
): Promise<string> {
  let output = "";
  let copied = 0;
  for (const match of text.matchAll(pattern)) {
    const [whole, ...groups] = match;
    const value = await runTransform((context) =>
      run(context, ...(groups.length > 0 ? groups : [whole])),
    );
    if (!["string", "number", "bigint"].includes(typeof value))
      throw new Failure(
        `The transform ${pattern.source} must return a string, and for ${quote(whole)} it returned ${clip(inspect(value))}.`,
      );
    output += text.slice(copied, match.index) + String(value).replaceAll("{{", BRACES);
    copied = match.index + whole.length;
  }
  return output + text.slice(copied);
}

/**
 * Applies the transforms in order to what the author wrote, and then renders that, but not their
 * values.
 */
export async function transformAndRender(
  written: string,
  transforms: readonly TransformDefinition[],
  runTransform: RunTransform,
  render: (template: string) => string,
): Promise<string> {
  let text = written;
  for (const transform of transforms) text = await replaceAll(text, transform, runTransform);
  if (text === written) return render(text);
  return render(text).replaceAll(BRACES, "{{");
}
