import { dialects, Errors, GherkinClassicTokenMatcher } from "@cucumber/gherkin";

type Token = Parameters<GherkinClassicTokenMatcher["match_StepLine"]>[0];

/** The parts of Cucumber's matcher and lines that its types keep private. */
interface MatcherInternals {
  sortedStepKeywords: string[];
  getTags(line: Line): { column: number; text: string }[];
  unescapeDocString(text: string): string;
}
interface Line {
  trimmedLineText: string;
  indent: number;
}

const lineOf = (token: Token): Line => token.line as unknown as Line;

/**
 * Behat takes a language line anywhere above the Feature line; Cucumber, only as the first line.
 */
export function declaredLanguage(source: string): { name: string; line: number } | undefined {
  for (const [index, line] of source.split("\n").entries()) {
    if (!/^\s*([#@]|$)/.test(line)) return undefined;
    const name = /^\s*#\s*language\s*:\s*([\w-]+)\s*$/.exec(line)?.[1];
    if (name) return { name, line: index + 1 };
  }
  return undefined;
}

/**
 * Cucumber's line matcher, taught the lines that Behat reads differently. The parser and line
 * numbers stay as they are.
 */
export function behatLineMatcher(language: string): GherkinClassicTokenMatcher {
  const matcher = new GherkinClassicTokenMatcher(language);
  const internals = matcher as unknown as MatcherInternals;
  const matchStepLine = matcher.match_StepLine.bind(matcher);
  const matchTableRow = matcher.match_TableRow.bind(matcher);

  // Any white space may follow a keyword.
  matcher.match_StepLine = (token) => {
    const line = lineOf(token);
    const text = line.trimmedLineText;
    const keyword = internals.sortedStepKeywords.find(
      (candidate) => text.slice(0, candidate.length).replace(/\s$/, " ") === candidate,
    );
    if (keyword === undefined) return false;
    line.trimmedLineText = keyword + text.slice(keyword.length);
    return matchStepLine(token);
  };

  // Cucumber would drop the last cell in silence.
  matcher.match_TableRow = (token) => {
    const text = lineOf(token).trimmedLineText.trim();
    if (text.startsWith("|") && !/^(\s+#.*)?$/.test(text.slice(text.lastIndexOf("|") + 1))) {
      throw Errors.AstBuilderException.create("a table row must end with |", token.location);
    }
    return matchTableRow(token);
  };

  // A tag may hold spaces.
  internals.getTags = ({ trimmedLineText, indent }) =>
    [...trimmedLineText.replace(/\s#.*/, "").matchAll(/@[^@\s][^@]*/g)].map((tag) => ({
      column: indent + tag.index + 1,
      text: tag[0].trim(),
    }));

  // Behat has no escaped fence. It is kept only at the start of a line, where it is needed, so that
  // JSON with \"\"\" arrives whole.
  const unescapeFence = internals.unescapeDocString.bind(matcher);
  internals.unescapeDocString = (text) =>
    /^\s*(\\"\\"\\"|\\`\\`\\`)/.test(text) ? unescapeFence(text) : text;

  return matcher;
}

export const knownLanguages = (): string[] => Object.keys(dialects);
