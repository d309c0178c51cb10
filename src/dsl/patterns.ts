import type { Argument } from "@cucumber/cucumber-expressions";
import { Failure, messageOf } from "../errors/failure";
import { escapeRegExp, quote } from "../text/words";
import { lazy, memoize } from "../util/memoize";

export interface Arguments {
  args: unknown[];
  /** The names of those that are written without quotes. */
  bare?: readonly string[];
}

/** A sentence with holes. */
export interface StepPattern {
  /** How the reference and messages show it. */
  source: string;
  /** An expression that matches the same texts. */
  regExp(): RegExp;
  /** The names of its arguments, where it has them. */
  names: readonly (string | undefined)[];
  match(text: string): Arguments | undefined;
}

const PLACEHOLDER = String.raw`("[^"]*"|'[^']*'|-?[\p{L}\p{N}_.,]+)`;
const BEHAT_TOKEN =
  /\\([^\p{L}\p{N}])|:([A-Za-z_]\w*)|( ?)\(([^()]+)\)( ?)|([\p{L}\p{N}_]+(?:\/[\p{L}\p{N}_]+)+)|[^]/gu;

/** Compiling an expression costs far more than ruling it out by a word that it must hold. */
function lazily(
  source: string,
  names: string[],
  requiredText: string,
  compile: () => RegExp,
  read: (argument: string) => string,
): StepPattern {
  const regExp = lazy(compile);
  const words = requiredText.toLowerCase().match(/[a-z]{3,}/g) ?? [];
  const match = (text: string): Arguments | undefined => {
    const lower = text.toLowerCase();
    if (!words.every((word) => lower.includes(word))) return undefined;
    const written = regExp().exec(text)?.slice(1);
    if (!written) return undefined;
    const bare = names.filter((_, index) => !/^["']|["']$/.test(written[index] ?? ""));
    return { args: written.map(read), bare };
  };
  return { source, regExp, names, match };
}

/**
 * Behat's syntax, in any letter case: `:name` is an argument, `(s)` is optional and `a/b` is a
 * choice.
 */
export function behatPattern(source: string): StepPattern {
  const names: string[] = [];
  let requiredText = "";
  const body = source.replace(
    BEHAT_TOKEN,
    (
      token,
      escaped?: string,
      name?: string,
      before?: string,
      optional?: string,
      after?: string,
      choice?: string,
    ) => {
      requiredText += (name ?? optional ?? choice) ? " " : token;
      if (name) names.push(name);
      if (optional)
        return [before, optional, after]
          .map((part) => (part ? `(?:${escapeRegExp(part)})?` : ""))
          .join("");
      return name
        ? PLACEHOLDER
        : choice
          ? `(?:${choice.replaceAll("/", "|")})`
          : escapeRegExp(escaped ?? token);
    },
  );
  return lazily(
    source,
    names,
    requiredText,
    () => new RegExp(`^${body}$`, "iu"),
    (argument) => (/^["']/.test(argument) ? argument.slice(1, -1) : argument),
  );
}

/**
 * The syntax of WebApi's and Mink's sentences, in exact case: `"name"` is an argument in double
 * quotes, `N` is digits, `METHOD` is capitals with or without quotes, and `( )` is optional. With
 * `escapes`, `\"` stands for a quote.
 */
export function exactPattern(source: string, { escapes = false } = {}): StepPattern {
  const names: string[] = [];
  const body = source.replace(
    /"(\w+)"|\b(N|METHOD)\b|[^]/g,
    (token, name?: string, bare?: string) => {
      if (!name && !bare) return { "(": "(?:", ")": ")?" }[token] ?? escapeRegExp(token);
      names.push(name ?? token.toLowerCase());
      if (bare) return bare === "N" ? String.raw`(\d+)` : '("?[A-Z]+"?)';
      return escapes ? String.raw`("(?:[^"]|\\")*")` : `("[^"]${name === "url" ? "+" : "*"}")`;
    },
  );
  const requiredText = source.replace(/"\w+"|METHOD|\([^)]*\)/g, " ");
  return lazily(
    source,
    names,
    requiredText,
    () => new RegExp(`^${body}$`),
    (argument) => {
      const unquoted = argument.replace(/^"|"$/g, "");
      return escapes ? unquoted.replaceAll('\\"', '"') : unquoted;
    },
  );
}

/** `source` replaces the expression in messages. */
export function regExpPattern(
  { source: body, flags }: RegExp,
  source = `/${body}/${flags}`,
): StepPattern {
  // With g or y, each match would start where the last one ended.
  const expression = new RegExp(body, flags.replace(/[gy]/g, ""));
  const groups = body.replace(/\\.|\[(?:\\.|[^\]])*\]/g, "").matchAll(/\((?:\?<(\w+)>|(?!\?))/g);
  return {
    source,
    regExp: () => expression,
    names: Array.from(groups, ([, name]) => name),
    match(text) {
      const args = expression.exec(text)?.slice(1);
      return args && { args };
    },
  };
}

type Expressions = typeof import("@cucumber/cucumber-expressions");
const expressions = lazy(() => {
  const library = require("@cucumber/cucumber-expressions") as Expressions;
  return { library, types: new library.ParameterTypeRegistry() };
});

function exactValueOf(argument: Argument, source: string): unknown {
  const value = argument.getValue<unknown>(null);
  const digits = argument.group.value ?? "";
  if (typeof value !== "number" || !/^-?\d+$/.test(digits) || Number.isSafeInteger(value))
    return value;
  throw new Failure(
    `${digits} is too large for a number, which would round it. Use {biginteger} in ${quote(source)}.`,
  );
}

function cucumberPattern(source: string): StepPattern {
  const { library, types } = expressions();
  const expression = new library.CucumberExpression(source, types);
  const match = (text: string): Arguments | undefined => {
    const args = expression.match(text)?.map((argument) => exactValueOf(argument, source));
    return args && { args };
  };
  return { source, regExp: () => expression.regexp, names: [], match };
}

const compiled = new Map<string, StepPattern>();

/** Step files run again for each feature file, so their patterns are kept for the whole worker. */
export function readStepPattern(pattern: string | RegExp): StepPattern {
  if (typeof pattern !== "string") return regExpPattern(pattern);
  try {
    return memoize(compiled, pattern, () =>
      /\{.*\}/.test(pattern) ? cucumberPattern(pattern) : behatPattern(pattern),
    );
  } catch (error) {
    throw new Failure(
      `The step pattern ${quote(pattern)} is invalid. ${messageOf(error).replace(/\nPlease register.*/, "")}`,
    );
  }
}
