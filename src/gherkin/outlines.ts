import { dialects } from "@cucumber/gherkin";
import type { Background, Examples, Scenario } from "@cucumber/messages";
import type { SyntaxProblem } from "../errors/gherkin-failure";
import { isNearMiss, isSwap } from "../text/near-miss";
import { listSome, quote } from "../text/words";
import { valuesOf } from "./nodes";
import { columnsUsedBy, likelyPlaceholders } from "./placeholders";

const columnsOf = ({ tableHeader }: Examples): string[] =>
  tableHeader ? valuesOf(tableHeader) : [];

function withoutRows(outline: Scenario, examplesKeyword: string): SyntaxProblem {
  const [first] = outline.examples;
  const { line } = (first ?? outline).location;
  const advice = first
    ? "A table needs a header, and a row under it."
    : `Write ${quote(`${examplesKeyword}:`)} and a table under its steps.`;
  return { line, message: `the outline has no example rows. ${advice}` };
}

/** The placeholders that a table of examples was meant to fill, and does not. */
function unfilled(outline: Scenario, examples: Examples): SyntaxProblem[] {
  const placeholders = columnsUsedBy(outline);
  const columns = columnsOf(examples);
  const unused = columns.filter((column) => !placeholders.has(column));
  const elsewhere = outline.examples.flatMap(columnsOf);
  const table = `the examples in line ${examples.location.line}`;

  const reasonFor = (name: string): string | undefined => {
    const meant =
      unused.find((column) => isNearMiss(name, column, 3)) ??
      columns.find((column) => column.length > 3 && isSwap(name, column));
    if (meant !== undefined) return `Did you mean <${meant}>?`;
    if (elsewhere.includes(name)) return "The outline's other examples have it.";
    if (unused.length < columns.length) return undefined;
    return `The outline uses none of ${listSome(columns.map((column) => quote(column)))}. Is the header missing?`;
  };
  return [...likelyPlaceholders(outline)].flatMap(([name, line]) => {
    const reason = columns.includes(name) ? undefined : reasonFor(name);
    return reason ? [{ line, message: `<${name}> is no column of ${table}. ${reason}` }] : [];
  });
}

/** What makes an outline run fewer rows than were written, or send a placeholder as it stands. */
export function outlineMistakes(scenario: Scenario, language: string): SyntaxProblem[] {
  const keywords = dialects[language] as (typeof dialects)[string];
  const [examplesKeyword = "Examples"] = keywords.examples;
  const { keyword, steps, examples, description, location } = scenario;

  // "Example:" starts a scenario, whose description then takes the table.
  if (steps.length === 0 && /^\s*\|.*\|\s*$/m.test(description)) {
    const message = `${quote(`${keyword}:`)} starts a scenario, so its table is read as description. Did you mean ${quote(`${examplesKeyword}:`)}?`;
    return [{ line: location.line, message }];
  }
  const isOutline = examples.length > 0 || keywords.scenarioOutline.includes(keyword);
  if (!isOutline || steps.length === 0) return [];
  if (examples.every(({ tableBody }) => tableBody.length === 0)) {
    return [withoutRows(scenario, examplesKeyword)];
  }
  return examples
    .filter(({ tableHeader }) => tableHeader)
    .flatMap((each) => unfilled(scenario, each));
}

/** A Background runs before each row, but no row fills its placeholders. */
export function backgroundMistakes(background: Background, scenarios: Scenario[]): SyntaxProblem[] {
  const columns = new Set(scenarios.flatMap(({ examples }) => examples.flatMap(columnsOf)));
  return [...likelyPlaceholders({ ...background, name: "" })]
    .filter(([name]) => columns.has(name))
    .map(([name, line]) => ({
      line,
      message: `examples do not fill <${name}> in a Background. Move the step into the outline.`,
    }));
}
