import { GherkinFailure, type SyntaxProblem } from "../errors/gherkin-failure";
import { displayPath } from "../files/paths";
import { swallowedLines, type IsDefined } from "./descriptions";
import type { Feature } from "./feature";
import { fileTagMistakes } from "./file-tags";
import { sectionsOf } from "./nodes";
import { backgroundMistakes, outlineMistakes } from "./outlines";
import { readTagFilter } from "./tags";

/**
 * What is valid Gherkin, and yet runs less than was meant. An outline that `@skip` or the tag
 * expression leaves out may be unfinished.
 */
export function mistakesIn(
  { document, source }: Feature,
  isDefined: IsDefined,
  tagExpression?: string,
): SyntaxProblem[] {
  const { feature } = document;
  if (!feature) return [];
  const isWanted = tagExpression ? readTagFilter(tagExpression) : () => true;
  const sections = sectionsOf(document);
  const scenarios = sections.flatMap(({ section }) => ("examples" in section ? [section] : []));
  const previous = new Map(scenarios.map((scenario, index) => [scenario, scenarios[index - 1]]));
  const inOutlines = sections.flatMap(({ section, rule }) => {
    if (!("examples" in section)) return backgroundMistakes(section, scenarios);
    const inherited = [...feature.tags, ...(rule?.tags ?? []), ...section.tags];
    const tables = section.examples.length > 0 ? section.examples : [{ tags: [] }];
    const runs = tables.some(({ tags }) => {
      const names = [...inherited, ...tags].map(({ name }) => name);
      return !names.includes("@skip") && isWanted(names);
    });
    if (!runs) return [];
    const inTags = fileTagMistakes(section, inherited, previous.get(section));
    return inTags.length > 0 ? inTags : outlineMistakes(section, feature.language);
  });
  // Several scenarios may inherit one wrong tag.
  const distinct = new Map(inOutlines.map((problem) => [JSON.stringify(problem), problem]));
  return [...swallowedLines(document, source, isDefined), ...distinct.values()].sort(
    (a, b) => a.line - b.line,
  );
}

export function refuseMistakes(
  feature: Feature,
  isDefined: IsDefined,
  tagExpression?: string,
): void {
  const problems = mistakesIn(feature, isDefined, tagExpression);
  if (problems.length > 0) throw new GherkinFailure(displayPath(feature.file), problems);
}
