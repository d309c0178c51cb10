// Gherkin takes any line that it does not know for description, a mistyped step or heading too.
import { dialects } from "@cucumber/gherkin";
import type { Feature as FeatureNode, GherkinDocument, Scenario } from "@cucumber/messages";
import type { SyntaxProblem } from "../errors/gherkin-failure";
import { isNearMiss, lettersOf } from "../text/near-miss";
import { quote } from "../text/words";
import { sectionsOf, valuesOf } from "./nodes";

export type IsDefined = (text: string) => boolean;

type Described = Pick<FeatureNode, "description" | "location">;

interface Keywords {
  steps: string[];
  /** The English ones, where the file's language is another. */
  foreignSteps: string[];
  backgrounds: string[];
  scenarios: string[];
  rules: string[];
  examples: string[];
}

interface Line {
  text: string;
  line: number;
  column: number;
}

/** A description, and what it describes. */
interface Block {
  lines: Line[];
  /** Under a Feature or a Rule, which is where prose is at home. */
  isNarrative: boolean;
  column: number;
  hasSteps: boolean;
  isDefined: IsDefined;
}

const READ_AS_PROSE = "is read as description, so it would not run";

function keywordsOf(language: string): Keywords {
  const english = dialects.en as (typeof dialects)[string];
  const own = dialects[language] ?? english;
  const stepsOf = ({ given, when, then, and, but }: typeof own): string[] => [
    ...new Set([...given, ...when, ...then, ...and, ...but]),
  ];
  return {
    steps: stepsOf(own),
    foreignSteps: own === english ? [] : stepsOf(english),
    backgrounds: [...own.background],
    scenarios: [...own.scenario, ...own.scenarioOutline],
    rules: [...own.rule],
    examples: [...own.examples],
  };
}

/** The lines of a description, without what a fence marks as quoted. */
function linesOf({ description, location }: Described, source: string[]): Line[] {
  const written = description.replace(/^[ \t]*(```|~~~|""")[^]*?^[ \t]*\1.*/gm, (fenced) =>
    fenced.replace(/^/gm, "\0"),
  );
  let line = location.line;
  return written.split("\n").flatMap((marked) => {
    const raw = marked.replace(/^\0/, "");
    const text = raw.replace(/\p{Cf}/gu, "").trim();
    if (text === "") return [];
    // The parser leaves comments out.
    line = source.indexOf(raw, line) + 1 || line;
    return raw === marked ? [{ text, line, column: raw.search(/\S/) + 1 }] : [];
  });
}

/** The keyword that a defined step stands behind, however it is mistyped. */
function keywordMeant(text: string, block: Block, keywords: Keywords): string | undefined {
  const all = [...keywords.steps, ...keywords.foreignSteps];
  const longest = Math.max(...all.map((keyword) => keyword.length));
  for (let cut = 1; cut <= Math.min(longest + 4, text.length - 1); cut++) {
    const [head, rest] = [text.slice(0, cut), text.slice(cut)];
    const isWholeWord = /^\s/.test(rest);
    const isBullet = isWholeWord && /^([-*+•]|\d+[.)])$/.test(head);
    const near = all.filter((keyword) =>
      isWholeWord || !keyword.endsWith(" ")
        ? isNearMiss(head, keyword, 2)
        : lettersOf(head) !== "" && lettersOf(head) === lettersOf(keyword),
    );
    const keyword = near.find((each) => lettersOf(each) === lettersOf(head)) ?? near[0];
    if ((keyword || isBullet) && block.isDefined(rest.trim())) return keyword ?? "* ";
  }
  return undefined;
}

function swallowedStep({ text }: Line, block: Block, keywords: Keywords): string | undefined {
  // Lists and quotations may cite steps, and "The response…" is a sentence, not a mistyped Then.
  if (block.isNarrative && !/^\p{L}/u.test(text)) return undefined;
  if (/^The (?!the )/.test(text) && block.isDefined(`t${text.slice(1)}`)) return undefined;

  const keyword = keywordMeant(text, block, keywords);
  if (keyword === undefined) return undefined;
  if (!keywords.steps.includes(keyword)) {
    return `${quote(text)} ${READ_AS_PROSE}. ${quote(keyword.trim())} is no keyword in this file's language.`;
  }
  return text.startsWith(keyword)
    ? `${quote(text)} ${READ_AS_PROSE}. A step belongs under a scenario or a Background, above any Examples.`
    : `${quote(text)} ${READ_AS_PROSE}. Start it with ${quote(keyword)}.`;
}

function stepWithoutKeyword({ text }: Line, block: Block): string | undefined {
  // A sentence that describes the scenario may happen to be a step.
  if (block.isNarrative || /^The |\.$/.test(text) || !block.isDefined(text)) return undefined;
  return `${quote(text)} ${READ_AS_PROSE}. Start it with a keyword.`;
}

/** The keyword of the heading that the line's first words resemble. */
function headingMeant(text: string, headings: string[]): string | undefined {
  const words = (text.split(/[:：;]/)[0] ?? "").trim().split(/\s+/);
  return headings
    .toSorted((a, b) => b.length - a.length)
    .find((keyword) => isNearMiss(words.slice(0, keyword.split(" ").length).join(" "), keyword, 6));
}

/** A mistyped keyword before a colon, that prose would have no use for. */
function certainHeading(text: string, keywords: Keywords): string | undefined {
  const [, head = "", title] = /^(\p{L}[^:：]*)[:：](.*)$/u.exec(text) ?? [];
  const { backgrounds, scenarios, rules, examples } = keywords;
  const letters = lettersOf(head);
  const isPlural = (keyword: string): boolean => letters === `${lettersOf(keyword)}s`;
  const isExample = (keyword: string): boolean =>
    keyword.length < 8 && examples.some((plural) => plural.startsWith(keyword.slice(0, -1)));
  // "Background: …" and "Example: …" introduce prose as well, in any spelling.
  const introducesProse = (keyword: string): boolean =>
    isExample(keyword) ||
    (backgrounds.includes(keyword) && letters === lettersOf(keyword) && Boolean(title));
  return [...backgrounds, ...scenarios, ...rules]
    .filter((keyword) => !isPlural(keyword) && !introducesProse(keyword))
    .find((keyword) => isNearMiss(head, keyword, 6));
}

/** Whether steps follow the line, which makes a heading of a line that could be prose. */
function headsSteps(index: number, block: Block, keywords: Keywords): boolean {
  const [next, afterNext] = block.lines.slice(index + 1, index + 3);
  if (!next) return block.hasSteps && (block.lines[index]?.column ?? 0) <= block.column;
  const sentenceOf = (line?: Line): string | undefined => {
    const keyword = keywords.steps.find((each) => each !== "* " && line?.text.startsWith(each));
    return keyword && line?.text.slice(keyword.length).trim();
  };
  const sentence = sentenceOf(next);
  if (sentence === undefined) return false;
  return sentenceOf(afterNext) !== undefined || block.isDefined(sentence);
}

function swallowedHeading(index: number, block: Block, keywords: Keywords): string | undefined {
  const text = block.lines[index]?.text ?? "";
  const possible = [...keywords.backgrounds, ...keywords.scenarios];
  const keyword =
    certainHeading(text, keywords) ??
    (headsSteps(index, block, keywords) ? headingMeant(text, possible) : undefined);
  if (keyword === undefined) return undefined;
  return `${quote(text)} is read as description, not as a heading. Start it with ${quote(`${keyword}:`)}.`;
}

/** The first mistake is the cause of those below it, so it alone is named. */
function firstMistake(block: Block, keywords: Keywords): SyntaxProblem[] {
  for (const [index, line] of block.lines.entries()) {
    const message =
      swallowedHeading(index, block, keywords) ??
      swallowedStep(line, block, keywords) ??
      stepWithoutKeyword(line, block);
    if (message) return [{ line: line.line, message }];
  }
  return [];
}

/** In an outline, a step is known only once its placeholders are filled. */
function withFirstRow({ examples }: Scenario, isDefined: IsDefined): IsDefined {
  const { tableHeader, tableBody: [row] = [] } = examples[0] ?? {};
  const names = tableHeader ? valuesOf(tableHeader) : [];
  const cell = (_placeholder: string, name: string): string =>
    row?.cells[names.indexOf(name)]?.value ?? "1";
  return (text) => isDefined(text.replace(/<([^<>]+)>/g, cell));
}

/** The steps and headings that are mistyped or misplaced, and so became description. */
export function swallowedLines(
  document: GherkinDocument,
  source: string,
  isDefined: IsDefined,
): SyntaxProblem[] {
  const { feature } = document;
  if (!feature) return [];
  const keywords = keywordsOf(feature.language);
  const sourceLines = source.split("\n");
  const search = (node: Described, traits: Partial<Block>): SyntaxProblem[] => {
    if (node.description === "") return [];
    const lines = linesOf(node, sourceLines);
    const column = node.location.column ?? 1;
    const block = { lines, column, isNarrative: false, hasSteps: false, isDefined, ...traits };
    return firstMistake(block, keywords);
  };

  const narratives = [feature, ...feature.children.flatMap(({ rule }) => rule ?? [])];
  const inSections = sectionsOf(document).flatMap(({ section }) => {
    const hasSteps = section.steps.length > 0;
    if (!("examples" in section)) return search(section, { hasSteps });
    const filled = { isDefined: withFirstRow(section, isDefined) };
    return [
      ...search(section, { hasSteps, ...filled }),
      ...section.examples.flatMap((examples) => search(examples, filled)),
    ];
  });
  return [...narratives.flatMap((node) => search(node, { isNarrative: true })), ...inSections];
}
