import type { FeatureChild } from "@cucumber/messages";
import type { Feature, Scenario } from "../gherkin/feature";

/** A part of a feature file, which lasts until the next one, and the nodes that it stands for. */
interface Section {
  line: number;
  ids: string[];
}

interface Tagged {
  location: { line: number };
  tags: readonly { location: { line: number } }[];
}

const firstLine = (node: Tagged): number => (node.tags[0] ?? node).location.line;
const idsOf = (nodes: readonly { id: string }[]): string[] => nodes.map(({ id }) => id);

function sectionsOf({ rule, background, scenario }: FeatureChild): Section[] {
  if (rule) return [{ line: firstLine(rule), ids: [] }, ...rule.children.flatMap(sectionsOf)];
  if (background) return [{ line: background.location.line, ids: idsOf(background.steps) }];
  if (!scenario) return [];
  const tables = scenario.examples.map((examples) => ({
    line: firstLine(examples),
    ids: idsOf(examples.tableBody),
  }));
  return [{ line: firstLine(scenario), ids: [scenario.id] }, ...tables];
}

/**
 * The scenarios that a line belongs to: a row's own, or all that are made of the scenario, table
 * or background in which it stands.
 */
export function scenariosAt({ scenarios, document, source }: Feature, line: number): Scenario[] {
  const exact = scenarios.filter((scenario) => scenario.line === line);
  if (exact.length > 0) return exact;
  const isBlankOrComment = /^\s*(#|$)/.test(source.split(/\r\n?|\n/)[line - 1] ?? "");
  if (isBlankOrComment) return [];
  const sections = document.feature?.children.flatMap(sectionsOf) ?? [];
  const ids = new Set(sections.findLast((section) => section.line <= line)?.ids);
  return scenarios.filter(({ pickle }) =>
    [pickle, ...pickle.steps].some(({ astNodeIds }) => astNodeIds.some((id) => ids.has(id))),
  );
}
