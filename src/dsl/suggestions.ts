import { displayPath } from "../files/paths";
import type { Scenario, Step, StepText } from "../gherkin/feature";
import { byLikeness, indent } from "../text/words";
import type { AmbiguousStep, Definition, Keyword } from "./definitions";
import { nearMiss } from "./near-miss";

const ODD_CHARACTERS: [RegExp, string, string][] = [
  [/[“”„‟«»]/, "a curly double quote", 'a straight one (")'],
  [/[‘’‚‛]/, "a curly single quote", "a straight one (')"],
  [/[\u00a0\u202f\u2007]/, "a no-break space", "a plain space"],
  [/[\u200b-\u200d\u2060\ufeff]/, "an invisible character", "nothing"],
  [/[\t\u2000-\u2006\u2008-\u200a\u3000]/, "a tab or a special space", "a plain space"],
];

const ARGUMENT =
  /(?<![\p{L}\p{N}])(?:"[^"]*"|'[^']*')|(?<![\p{L}\p{N}_.,/:-])-?\d+(\.\d+)?(?![\p{L}\p{N}_/:-]|\.\d)/gu;

/** Characters from word processors and web pages that look right and do not match. */
export function oddCharacterHints(text: string): string[] {
  const outsideArguments = text.replace(ARGUMENT, "");
  return ODD_CHARACTERS.flatMap(([pattern, name, replacement]) => {
    const code = pattern
      .exec(outsideArguments)?.[0]
      .charCodeAt(0)
      .toString(16)
      .toUpperCase()
      .padStart(4, "0");
    return code ? [`The step holds ${name} (U+${code}). Replace it with ${replacement}.`] : [];
  });
}

function parameterTypeOf(argument: string): "string" | "float" | "int" | "word" {
  if (/^["']/.test(argument)) return "string";
  if (argument.includes(".")) return "float";
  return Number.isSafeInteger(Number(argument)) ? "int" : "word";
}

/** The step's text with its arguments as the holes of a Cucumber expression. */
export function generalise(text: string): { pattern: string; types: ("string" | "number")[] } {
  const types: ("string" | "number")[] = [];
  const holes = [...text.matchAll(ARGUMENT)];
  if (holes.length === 0 && !/\{.*\}/.test(text))
    return { pattern: text.replace(/[\\(/]|:(?=[A-Za-z_])/g, "\\$&"), types };
  const escape = (literal: string): string => literal.replace(/[\\({/]/g, "\\$&");
  let pattern = "";
  let copied = 0;
  for (const { 0: hole, index } of holes) {
    const type = parameterTypeOf(hole);
    types.push(type === "int" || type === "float" ? "number" : "string");
    pattern += `${escape(text.slice(copied, index))}{${type}}`;
    copied = index + hole.length;
  }
  return { pattern: pattern + escape(text.slice(copied)), types };
}

/** A definition that fails until it is filled in. `pattern` and `parameters` are code. */
export function stub(
  keyword: Keyword,
  pattern: string,
  { docString, table }: Omit<StepText, "text">,
  parameters: string[],
): string {
  const context = [
    "api",
    ...(docString === undefined ? [] : ["docString"]),
    ...(table ? ["table"] : []),
  ];
  return `${keyword}(${pattern}, async (${[`{ ${context.join(", ")} }`, ...parameters].join(", ")}) => {\n  throw new Error("This step is not written yet.");\n});`;
}

export function snippetFor(step: StepText, keyword: Keyword): string {
  const { pattern, types } = generalise(step.text);
  const parameters = types.map(
    (type, index) =>
      `${type === "string" ? "text" : "number"}${types.length > 1 ? index + 1 : ""}: ${type}`,
  );
  return stub(keyword, JSON.stringify(pattern), step, parameters);
}

const shapeOf = (sentence: string): string =>
  sentence
    .replace(
      /"[^"]*"|'[^']*'|“[^”]*”|:[a-z]\w*|\{\w*\}|\b(\d+|N|METHOD|GET|POST|PUT|PATCH|DELETE)\b/g,
      "_",
    )
    .replace(/[()]/g, "");

export function nearestSentences(text: string, definitions: Definition[]): string[] {
  const sources = new Map(
    definitions
      .toReversed()
      .map(({ pattern: { source } }) => [shapeOf(source).toLowerCase(), source]),
  );
  return byLikeness(shapeOf(text), sources, ([shape]) => shape)
    .slice(0, 3)
    .map(([, source]) => source);
}

export function adviseOnUndefined(
  step: StepText,
  keyword: Keyword,
  definitions: Definition[],
): string {
  const nearest = `The nearest sentences are:\n${indent(nearestSentences(step.text, definitions).join("\n"))}`;
  const hints = oddCharacterHints(step.text);
  if (hints.length > 0) return `${hints.join("\n")}\n\n${nearest}`;
  const snippet = `import { ${keyword} } from "behat-api-jest";\n\n${snippetFor(step, keyword)}`;
  return `${adviseOnNearMiss(step.text, definitions) ?? nearest}\n\nOr define it in a step file:\n${indent(snippet)}`;
}

/** What is off, if the step is nearly a defined one. */
export function adviseOnNearMiss(text: string, definitions: Definition[]): string | undefined {
  const miss = nearMiss(text, definitions);
  return (
    miss && `It is nearly right: ${miss.problems.join("; ")}. Write:\n${indent(miss.sentence)}`
  );
}

/** The `file:line` of a stack frame. */
export const placeOf = (frame: string | undefined): string =>
  displayPath(/^\s*at (?:[^(]*\((?=.*\)$))?(.*:\d+):\d+\)?$/.exec(frame ?? "")?.[1] ?? "unknown");

export function adviseOnAmbiguous({ definitions }: AmbiguousStep): string {
  const lines = definitions.map(
    ({ pattern, definedAt }) => `  ${pattern.source}  (${placeOf(definedAt?.())})`,
  );
  return `${definitions.length} of your steps match it:\n${lines.join("\n")}`;
}

/** Given, When or Then, in whatever language the step is written, and also for an And. */
export function keywordOf({ pickle }: Scenario, step: Step): Keyword {
  const type: string | undefined = pickle.steps.find(({ id }) => id === step.id)?.type;
  if (type === "Action") return "When";
  return type === "Outcome" ? "Then" : "Given";
}
