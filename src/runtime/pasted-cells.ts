// Gherkin pastes a cell into a doc string as it is, so a quote in the cell breaks the JSON.
import { Failure } from "../errors/failure";
import { cellsOf, type Scenario, type Step } from "../gherkin/feature";
import { tryParseJson } from "../json/parse";

const JSON_STRING = /"(?:[^"\\\n]|\\.)*"/g;

const asValue = (column: string): string =>
  /^[\p{L}\d_-]+$/u.test(column) ? `{{ $example.${column} }}` : `{{ $example['${column}'] }}`;

/** Suggests `{{ $example.NAME }}` if a cell has broken a JSON string of the step's doc string. */
export function adviseOnPastedCell(scenario?: Scenario, step?: Step): string[] {
  const example = scenario?.example;
  const written = step?.outlineDocString ?? "";
  if (!example || !/^\s*[[{]/.test(written)) return [];
  const strings = written.match(JSON_STRING) ?? [];
  const [column] =
    [...cellsOf(example)].find(
      ([name, cell]) =>
        strings.some((string) => string.includes(`<${name}>`)) &&
        tryParseJson(`"${cell}"`) instanceof Failure,
    ) ?? [];
  if (column === undefined) return [];
  return [
    `Hint: <${column}> pastes the cell as it is, which breaks the JSON string around it. Write ${asValue(column)} there to have it escaped.`,
  ];
}
