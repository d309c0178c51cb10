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

/**
 * The types of your parameter types' values, by name.
 * @example
 * declare module "behat-api-jest" {
 *   interface ParameterTypes { day: Date }
 * }
 */
export interface ParameterTypes {}

interface BuiltInTypes
  extends
    Record<"int" | "float" | "double" | "byte" | "short" | "long", number>,
    Record<"string" | "word" | "bigdecimal" | "", string> {
  biginteger: bigint;
}

type TypeIn<Types, Name> = Name extends keyof Types ? Types[Name] : unknown;

type CucumberType<Name> = TypeIn<BuiltInTypes & ParameterTypes, Name>;

export interface ParameterType<Name extends string = string> {
  /** A pattern takes it as `{name}`. */
  name: Name;
  /** The text that it matches. */
  regexp: RegExp | string | readonly (RegExp | string)[];
  /**
   * Makes the value from the groups of `regexp`, or from the whole match if it has none. Without
   * it, the value is the first of them.
   */
  transformer?: (
    ...groups: string[]
  ) => TypeIn<ParameterTypes, Name> | Promise<TypeIn<ParameterTypes, Name>>;
}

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
  /** A step that matches the pattern, which `behat-api-jest steps` shows. */
  example?: string;
  /**
   * How template values are escaped in each argument: a list by position, or an object by
   * placeholder name. The key `docString` stands for the doc string.
   * @example { path: "url" }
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

export interface DefineHook<Context, Rest extends unknown[] = []> {
  (hook: (context: Context, ...rest: Rest) => unknown): void;
  /** Only for scenarios that the tag expression selects. */
  (tags: string, hook: (context: Context, ...rest: Rest) => unknown): void;
}

/** The step that a `BeforeStep` or `AfterStep` hook runs for, as it is written. */
export interface HookedStep {
  /** Such as "Given" or "And". */
  readonly keyword: string;
  /** What follows the keyword. */
  readonly text: string;
  /** Its line in the feature file. */
  readonly line: number;
  /** Whether it has failed. That is known only in `AfterStep`. */
  readonly failed: boolean;
}

/** Gets the groups of its expression, or the whole match if that has none. */
export type Transform = (
  context: ScenarioContext,
  ...groups: string[]
) => string | number | bigint | Promise<string | number | bigint>;

/** It passes by returning true or nothing, and fails by throwing or returning false or a string. */
export type MatcherCheck = (actual: unknown, argument: string) => boolean | string | void;

export interface Dsl {
  Given: DefineStep;
  When: DefineStep;
  Then: DefineStep;
  Before: DefineHook<ScenarioContext>;
  After: DefineHook<ScenarioContext>;
  BeforeStep: DefineHook<ScenarioContext, [step: HookedStep]>;
  AfterStep: DefineHook<ScenarioContext, [step: HookedStep]>;
  BeforeRequest: DefineHook<RequestContext>;
  BeforeAll: (hook: (context: FileContext) => unknown) => void;
  AfterAll: (hook: (context: FileContext) => unknown) => void;
  defineTransform: (pattern: RegExp, transform: Transform) => void;
  defineParameterType: <Name extends string>(type: ParameterType<Name>) => void;
  defineMatcher: (name: string, check: MatcherCheck) => void;
}
