import type { FileContext, RequestContext, ScenarioContext } from "../context/types";

type Letters<Text extends string> = Text extends `${infer First}${infer Rest}`
  ? First | Uppercase<First> | Letters<Rest>
  : never;
type NameStart = Letters<"abcdefghijklmnopqrstuvwxyz_">;
type Escaped = `${string}\\`;

type BehatArguments<Pattern extends string> = Pattern extends `${infer Before}:${infer After}`
  ? [
      ...(Before extends Escaped ? [] : After extends `${NameStart}${string}` ? [string] : []),
      ...BehatArguments<After>,
    ]
  : [];

type CucumberType<Name> = Name extends "int" | "float" | "double" | "byte" | "short" | "long"
  ? number
  : Name extends "biginteger"
    ? bigint
    : string;

type CucumberArguments<Pattern extends string> = Pattern extends `${infer Before}{${infer After}`
  ? Before extends Escaped
    ? CucumberArguments<After>
    : After extends `${infer Name}}${infer Rest}`
      ? [CucumberType<Name>, ...CucumberArguments<Rest>]
      : []
  : [];

/** The arguments that a pattern gives to its step function. */
export type StepArguments<Pattern> = Pattern extends string
  ? string extends Pattern
    ? unknown[]
    : Pattern extends `${string}{${string}}${string}`
      ? CucumberArguments<Pattern>
      : BehatArguments<Pattern>
  : string[];

/** An argument's role, which decides how template values are escaped in it. */
export type ArgumentKind = "url" | "header" | "form";

export interface StepOptions {
  /** Shown by `behat-api-jest steps`. */
  description?: string;
  example?: string;
  /**
   * A list by position, or an object by placeholder name. The key `docString` stands for the doc
   * string.
   */
  kinds?: readonly (ArgumentKind | undefined)[] | Record<string, ArgumentKind>;
}

export type StepFunction<Pattern, Context = ScenarioContext> = (
  context: Context,
  ...args: StepArguments<Pattern>
) => unknown;

/**
 * A pattern is Behat's (`:name`, `(s)`, `a/b`), a Cucumber expression (any string with `{…}`), or a
 * RegExp.
 */
export interface DefineStep {
  <Pattern extends string | RegExp>(
    pattern: Pattern,
    run: StepFunction<Pattern>,
    options?: StepOptions,
  ): void;
  <Pattern extends string | RegExp>(
    pattern: Pattern,
    options: StepOptions,
    run: StepFunction<Pattern>,
  ): void;
}

export interface DefineHook<Context> {
  (hook: (context: Context) => unknown): void;
  /** Only for scenarios that the tag expression selects. */
  (tags: string, hook: (context: Context) => unknown): void;
}

/**
 * It passes by returning true or nothing. It fails by returning false or a message, or by throwing.
 */
export type MatcherCheck = (actual: unknown, argument: string) => boolean | string | void;

export interface Dsl {
  Given: DefineStep;
  When: DefineStep;
  Then: DefineStep;
  Before: DefineHook<ScenarioContext>;
  After: DefineHook<ScenarioContext>;
  BeforeRequest: DefineHook<RequestContext>;
  BeforeAll: (hook: (context: FileContext) => unknown) => void;
  AfterAll: (hook: (context: FileContext) => unknown) => void;
  defineMatcher: (name: string, check: MatcherCheck) => void;
}
