import { AstBuilder, Parser } from "@cucumber/gherkin";
import type { GherkinDocument } from "@cucumber/messages";
import { messageOf } from "../errors/failure";
import { GherkinFailure, type SyntaxProblem } from "../errors/gherkin-failure";
import { displayPath } from "../files/paths";
import { didYouMean, quote } from "../text/words";
import { behatLineMatcher, declaredLanguage, knownLanguages } from "./behat-lines";

const TOKEN_NAMES: Record<string, string> = {
  FeatureLine: '"Feature:"',
  RuleLine: '"Rule:"',
  BackgroundLine: '"Background:"',
  ScenarioLine: '"Scenario:"',
  ExamplesLine: '"Examples:"',
  StepLine: "a step",
  TableRow: "a table row",
  DocStringSeparator: 'a doc string fence (""")',
  TagLine: "a tag",
};

function toProblem(
  error: Error & { location?: { line: number } },
  lastLine: number,
): SyntaxProblem {
  const line = Math.min(error.location?.line ?? 1, lastLine);
  const text = messageOf(error).replace(/^\(\d+:\d+\): /, "");
  const [, tokens, found] = /expected: ((?:#\w+(?:, )?)+)(?:got '(.*)')?/s.exec(text) ?? [];
  const advice = text.includes("cell count") ? " A | inside a cell, as in a filter, is \\|." : "";
  if (!tokens) return { line, message: `${text}.${advice}` };
  const wanted = tokens.match(/\w+/g)?.flatMap((token) => TOKEN_NAMES[token] ?? []) ?? [];
  const expected = new Intl.ListFormat("en", { type: "disjunction" }).format(wanted);
  const actual = found === undefined ? "the end of the file" : quote(found);
  return { line, message: `expected ${expected}, but found ${actual}.` };
}

export function parseGherkin(source: string, file: string, newId: () => string): GherkinDocument {
  const language = declaredLanguage(source);
  if (language && !knownLanguages().includes(language.name)) {
    const message = `the language ${quote(language.name)} is unknown.${didYouMean(language.name, knownLanguages())}`;
    throw new GherkinFailure(displayPath(file), [{ line: language.line, message }]);
  }
  try {
    const matcher = behatLineMatcher(language?.name ?? "en");
    return new Parser(new AstBuilder(newId), matcher).parse(source);
  } catch (error) {
    const { errors } = error as { errors?: Error[] };
    const lastLine = source.trimEnd().split("\n").length;
    const causes = errors?.length ? errors : [error as Error];
    const problems = causes.map((cause) => toProblem(cause, lastLine));
    throw new GherkinFailure(displayPath(file), problems);
  }
}
