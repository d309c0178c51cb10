import type { Keyword } from "../../dsl/definitions";
import { behatPattern, regExpPattern, type StepPattern } from "../../dsl/patterns";
import { methodsOf, type Context } from "./contexts";
import { patternsOf } from "./extensions";
import type { PhpMethod } from "./php/classes";

/** A step that a PHP method of the project defines. */
export interface PhpStep {
  keyword: Keyword;
  method: PhpMethod;
  place: string;
  pattern: StepPattern;
  /** The pattern as TypeScript, if it can be written so that it means the same. */
  code?: string;
  /** The extension's context whose method this one replaces. */
  overrides?: string;
}

const KEYWORDS: readonly string[] = ["Given", "When", "Then"];

/**
 * A PCRE pattern as a RegExp. It is undefined for other strings, and throws where JavaScript
 * differs.
 */
export function regExpFrom(written: string): RegExp | undefined {
  const [, , body, flags = ""] = /^([/#~`])(.*)\1([imsu]*)$/s.exec(written) ?? [];
  if (body === undefined) return undefined;
  // With u, JavaScript refuses escapes that PCRE allows.
  const ownFlags = body.includes("\\p{") ? flags : flags.replace("u", "");
  return new RegExp(body.replaceAll("(?P<", "(?<"), ownFlags);
}

function readPattern(written: string): Pick<PhpStep, "pattern" | "code">[] {
  try {
    const regExp = regExpFrom(written);
    if (regExp) return [{ pattern: regExpPattern(regExp), code: String(regExp) }];
    // Here, braces would make it a Cucumber expression.
    const code = /\{.*\}/.test(written) ? undefined : JSON.stringify(written);
    return [{ pattern: behatPattern(written), code }];
  } catch {
    // Its steps get a pattern that is made from their text.
    return [];
  }
}

export function annotatedSteps(methods: PhpMethod[]): PhpStep[] {
  return methods.flatMap((method) =>
    method.annotations
      .filter(({ kind, argument }) => KEYWORDS.includes(kind) && argument !== "")
      .flatMap(({ kind, argument, place }) =>
        readPattern(argument).map((read) => ({ ...read, keyword: kind as Keyword, method, place })),
      ),
  );
}

function keywordFor({ name }: PhpMethod): Keyword {
  if (/^(the|assert|print)/i.test(name)) return "Then";
  return /^(when|iSend|request|visit)/i.test(name) ? "When" : "Given";
}

/** A method with the name of one in the extension takes its steps, without any annotation. */
export function overridingSteps(contexts: Context[]): PhpStep[] {
  return contexts.flatMap((context) => {
    const { library } = context;
    if (library === undefined) return [];
    return methodsOf([context]).flatMap((method) =>
      patternsOf(library, method.name)
        .flatMap(readPattern)
        .map((read) => ({
          ...read,
          keyword: keywordFor(method),
          method,
          place: method.place,
          overrides: library,
        })),
    );
  });
}

/**
 * Whether the method does to the whole response what the built-in `the JSON should match:` does.
 */
export function isPatternCheck({ method, pattern }: PhpStep): boolean {
  const { source, code, parameters } = method;
  const takesDocStringAlone = parameters.length === 1 && pattern.names.length === 0;
  const isAboutResponse =
    /json|response|body/i.test(pattern.source) &&
    !/\b(not|invalid|contains?)\b/i.test(pattern.source);
  const callsMatcher = /(->|::)(match|assertMatchesPattern)\(/.test(code);
  return takesDocStringAlone && isAboutResponse && callsMatcher && /PHPMatcher/i.test(source);
}
