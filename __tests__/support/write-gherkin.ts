// Writes compiled scenarios as Gherkin again.
import type { StepText } from "../../src/gherkin/feature";

export interface Written {
  title: string;
  tags: string[];
  steps: StepText[];
  /** Makes it an outline: a header, and one row. */
  examples?: string[][];
}

const cell = (text: string) => text.replace(/[\\|]/g, "\\$&").replaceAll("\n", "\\n");
const rows = (table: string[][] = []) => table.map((row) => `| ${row.map(cell).join(" | ")} |`);

function stepLines({ text, docString, table }: StepText) {
  const fence = docString?.includes('"""') ? "```" : '"""';
  const lines = docString === undefined ? [] : [fence, ...(docString ? [docString] : []), fence];
  return [`* ${text}`, ...lines, ...rows(table)];
}

export function featureText(name: string, scenarios: Written[]) {
  const lines = scenarios.flatMap(({ title, tags, steps, examples }) => [
    tags.join(" "),
    `${examples ? "Scenario Outline" : "Scenario"}: ${title}`,
    ...steps.flatMap(stepLines),
    ...(examples ? ["Examples:", ...rows(examples)] : []),
  ]);
  return [`Feature: ${name}`, ...lines].join("\n");
}

/** The same scenario, with its title, steps, doc strings and cells in one row of examples. */
export function asOutline({ title, tags, steps }: Written): Written {
  const values: string[] = [];
  // A cell cannot start or end with a space.
  const column = (text: string) =>
    text.replace(/\S(?:[^]*\S)?/, (value) => `<column${values.push(value)}>`);
  const outline = {
    title: column(title),
    steps: steps.map(({ text, docString, table }) => ({
      text: column(text),
      docString: docString && column(docString),
      table: table?.map((row) => row.map(column)),
    })),
  };
  return { ...outline, tags, examples: [values.map((_, index) => `column${index + 1}`), values] };
}
