import { readStepPattern, type StepPattern } from "../../dsl/patterns";
import { generalise, keywordOf, oddCharacterHints, snippetFor, stub } from "../../dsl/suggestions";
import type { Survey } from "../survey";
import type { PhpStep } from "./php-project";

interface ReadPhpStep extends PhpStep {
  read: StepPattern;
  code: string;
}

/**
 * The PHP patterns that mean the same here. A step of any other gets a pattern made from its text.
 */
export function readPhpSteps(steps: PhpStep[]): ReadPhpStep[] {
  return steps.flatMap((step) => {
    const [, , body, flags = ""] = /^([/#~])(.*)\1([imsu]*)$/s.exec(step.pattern) ?? [];
    try {
      if (body === undefined)
        return /\{.*\}/.test(step.pattern)
          ? []
          : [{ ...step, read: readStepPattern(step.pattern), code: JSON.stringify(step.pattern) }];
      const expression = new RegExp(
        body.replaceAll("(?P<", "(?<"),
        body.includes("\\p{") ? flags : flags.replace("u", ""),
      );
      return [{ ...step, read: readStepPattern(expression), code: String(expression) }];
    } catch {
      return [];
    }
  });
}

const RESERVED =
  /^(api|docString|table|class|default|function|new|var|const|let|in|for|if|case|delete|package|public|private|interface|return|this|enum|import|export|switch|static|true|false|null)$/;

function parametersOf({ names }: StepPattern): string[] {
  return names.map(
    (name, index) =>
      `${name && !RESERVED.test(name) && names.indexOf(name) === index ? name : `argument${index + 1}`}: string`,
  );
}

/** One stub for each kind of undefined step, and the step file that holds them. */
export function writeStubs(
  uses: Survey["undefined"],
  phpSteps: ReadPhpStep[],
): { sentences: string[]; source: string } {
  const stubs: { pattern: StepPattern; keyword: string; code: string }[] = [];
  // A stub for 1.5 also takes 2, so it must come first or the two would be ambiguous.
  const fractions = (text: string): number => text.match(/\d\.\d/g)?.length ?? 0;
  for (const {
    error: { text },
    scenario,
    step,
    file,
    line,
  } of uses.toSorted((a, b) => fractions(b.text) - fractions(a.text))) {
    if (
      oddCharacterHints(text).length > 0 ||
      stubs.some(({ pattern }) => pattern.regExp().test(text))
    )
      continue;
    const php = phpSteps.find(({ read }) => read.regExp().test(text));
    const keyword = php?.keyword ?? keywordOf(scenario, step);
    const code = php
      ? stub(keyword, php.code, step, parametersOf(php.read))
      : snippetFor({ ...step, text }, keyword);
    stubs.push({
      pattern: php?.read ?? readStepPattern(generalise(text).pattern),
      keyword,
      code: `// ${php ? `From ${php.place}` : `Used at ${file}:${line}`}\n${code}`,
    });
  }
  const keywords = [...new Set(stubs.map(({ keyword }) => keyword))].sort();
  const source = `import { ${keywords.join(", ")} } from "behat-api-jest";\n\n${stubs.map(({ code }) => code).join("\n\n")}\n`;
  return { sentences: stubs.map(({ pattern }) => pattern.source), source };
}
