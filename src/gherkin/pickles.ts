import { randomUUID } from "node:crypto";
import { compile } from "@cucumber/gherkin";
import type { Examples, GherkinDocument, Pickle, Scenario, Step } from "@cucumber/messages";

// Cucumber leaves the Background out of a scenario without steps; Behat runs it.
const STAND_IN: Step = { id: "stand-in", keyword: "", text: "", location: { line: 0 } };

// Of two columns with one name, Cucumber takes the first and Behat the last.
function withoutShadowedColumns(examples: Examples): Examples {
  if (!examples.tableHeader) return examples;
  const names = examples.tableHeader.cells.map(({ value }) => value);
  const keep = <Row extends Examples["tableBody"][number]>(row: Row): Row => ({
    ...row,
    cells: row.cells.filter((_, column) => names.lastIndexOf(names[column] ?? "") === column),
  });
  return {
    ...examples,
    tableHeader: keep(examples.tableHeader),
    tableBody: examples.tableBody.map(keep),
  };
}

/**
 * Cucumber fills one column after another, so a cell that holds `<code>` would be filled from the
 * column of that name. It is given a mark for each cell instead, and `restore` puts the cells in.
 */
class CellMarks {
  private readonly prefix = randomUUID();
  private readonly marks = new RegExp(`${this.prefix}(\\d+);`, "g");
  private readonly cells: string[] = [];

  mark(examples: Examples): Examples {
    const markOf = (value: string): string => `${this.prefix}${this.cells.push(value) - 1};`;
    const tableBody = examples.tableBody.map((row) => ({
      ...row,
      cells: row.cells.map((cell) => ({ ...cell, value: markOf(cell.value) })),
    }));
    return { ...examples, tableBody };
  }

  /** Changes every string in a pickle, which is fresh from the compiler. */
  restore(node: object): void {
    if (this.cells.length === 0) return;
    for (const [key, value] of Object.entries(node)) {
      if (typeof value === "object" && value !== null) this.restore(value);
      else if (typeof value === "string" && value.includes(this.prefix))
        Reflect.set(
          node,
          key,
          value.replace(this.marks, (_, index) => this.cells[index] ?? ""),
        );
    }
  }
}

function prepared<Child extends { scenario?: Scenario }>(child: Child, marks: CellMarks): Child {
  const { scenario } = child;
  if (!scenario) return child;
  const steps = scenario.steps.length > 0 ? scenario.steps : [STAND_IN];
  const examples = scenario.examples.map((each) => marks.mark(withoutShadowedColumns(each)));
  return { ...child, scenario: { ...scenario, steps, examples } };
}

/** One pickle for each scenario and example row, with its Background and inherited tags. */
export function compilePickles(
  document: GherkinDocument,
  uri: string,
  newId: () => string,
): Pickle[] {
  if (!document.feature) return [];
  const marks = new CellMarks();
  const children = document.feature.children.map((child) =>
    child.rule
      ? {
          rule: {
            ...child.rule,
            children: child.rule.children.map((each) => prepared(each, marks)),
          },
        }
      : prepared(child, marks),
  );
  const pickles = compile({ ...document, feature: { ...document.feature, children } }, uri, newId);
  marks.restore(pickles);
  return pickles.map((pickle) => ({
    ...pickle,
    steps: pickle.steps.filter(({ astNodeIds }) => astNodeIds[0] !== STAND_IN.id),
  }));
}
