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

function asBehatReads<Child extends { scenario?: Scenario }>(child: Child): Child {
  const { scenario } = child;
  if (!scenario) return child;
  const steps = scenario.steps.length > 0 ? scenario.steps : [STAND_IN];
  return {
    ...child,
    scenario: { ...scenario, steps, examples: scenario.examples.map(withoutShadowedColumns) },
  };
}

/** One pickle for each scenario and example row, with its Background and inherited tags. */
export function compilePickles(
  document: GherkinDocument,
  uri: string,
  newId: () => string,
): Pickle[] {
  if (!document.feature) return [];
  const children = document.feature.children.map((child) =>
    child.rule
      ? { rule: { ...child.rule, children: child.rule.children.map(asBehatReads) } }
      : asBehatReads(child),
  );
  return compile({ ...document, feature: { ...document.feature, children } }, uri, newId).map(
    (pickle) => ({
      ...pickle,
      steps: pickle.steps.filter(({ astNodeIds }) => astNodeIds[0] !== STAND_IN.id),
    }),
  );
}
