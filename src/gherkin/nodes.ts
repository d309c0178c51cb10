import type { Background, GherkinDocument, Rule, Scenario } from "@cucumber/messages";

export const valuesOf = ({ cells }: { cells: readonly { value: string }[] }): string[] =>
  cells.map(({ value }) => value);

/** Each Background and scenario as it is written, with the Rule that holds it. */
export function sectionsOf(
  document: GherkinDocument,
): { section: Background | Scenario; rule?: Rule }[] {
  return (document.feature?.children ?? []).flatMap((child) => {
    const { rule } = child;
    return (rule ? rule.children : [child]).flatMap(({ background, scenario }) => {
      const section = background ?? scenario;
      return section ? [{ section, rule }] : [];
    });
  });
}
