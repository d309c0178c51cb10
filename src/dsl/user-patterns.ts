import type { Argument, ParameterTypeRegistry } from "@cucumber/cucumber-expressions";
import { Failure, messageOf } from "../errors/failure";
import { quote } from "../text/words";
import { lazy, memoize } from "../util/memoize";
import { behatPattern, regExpPattern, type Arguments, type StepPattern } from "./patterns";
import type { ParameterType } from "./types";

const library = lazy((): typeof import("@cucumber/cucumber-expressions") =>
  require("@cucumber/cucumber-expressions"),
);
const builtInTypes = lazy(() => new (library().ParameterTypeRegistry)());

/** An argument of one of the user's types. Matches are cached, so it is converted at each run. */
export class TypedArgument {
  constructor(
    readonly groups: (string | undefined)[],
    readonly type: ParameterType,
  ) {}
}

function exactValueOf(argument: Argument, source: string): unknown {
  const value = argument.getValue<unknown>(null);
  const digits = argument.group.value ?? "";
  if (typeof value !== "number" || !/^-?\d+$/.test(digits) || Number.isSafeInteger(value))
    return value;
  throw new Failure(
    `${digits} is too large for a number, which would round it. Use {biginteger} in ${quote(source)}.`,
  );
}

function compile(source: string, types: ParameterTypeRegistry) {
  try {
    return new (library().CucumberExpression)(source, types);
  } catch (error) {
    const reason = messageOf(error).replace(
      /\nPlease register.*/,
      "\nDefine it with defineParameterType.",
    );
    throw new Failure(`The step pattern ${quote(source)} is invalid. ${reason}`);
  }
}

function cucumberPattern(source: string, types: () => ParameterTypeRegistry): StepPattern {
  const expression = lazy(() => compile(source, types()));
  return {
    source,
    names: [],
    regExp: () => expression().regexp,
    match(text): Arguments | undefined {
      const args = expression()
        .match(text)
        ?.map((argument) => exactValueOf(argument, source));
      return args && { args };
    },
    outline() {
      const { regexp } = compile(
        source.replace(/(?<!\\)\{\w+\}/g, "{}").replace(/:$/, ""),
        types(),
      );
      return new RegExp(regexp.source.replaceAll("(.*)", "(.+?)").replace(/\$$/, "[:.]?$"), "di");
    },
  };
}

/** Step files run again for each sandbox, so patterns without own types are kept for the worker. */
const compiled = new Map<string, StepPattern>();

function commonPattern(source: string): StepPattern {
  if (!/\{.*\}/.test(source)) return behatPattern(source);
  const pattern = cucumberPattern(source, builtInTypes);
  pattern.regExp();
  return pattern;
}

/** Reads the patterns of one sandbox's step files, with their parameter types. */
export class PatternReader {
  private readonly types = lazy(() => new (library().ParameterTypeRegistry)());

  read(pattern: string | RegExp): StepPattern {
    if (typeof pattern !== "string") return regExpPattern(pattern);
    const names = Array.from(pattern.matchAll(/(?<!\\)\{([^{}]*)\}/g), ([, name = ""]) => name);
    // It compiles on first use, as a later step file may define its type.
    if (names.some((name) => !builtInTypes().lookupByTypeName(name)))
      return cucumberPattern(pattern, this.types);
    return memoize(compiled, pattern, () => commonPattern(pattern));
  }

  define(type: ParameterType): void {
    const { name, regexp } = type;
    const convert = (...groups: string[]): TypedArgument => new TypedArgument(groups, type);
    try {
      const expressions = [regexp]
        .flat()
        .map((each) => (typeof each === "string" ? each : new RegExp(each)));
      this.types().defineParameterType(
        new (library().ParameterType)(name, expressions, null, convert, false),
      );
    } catch (error) {
      throw new Failure(
        `The parameter type ${quote(String(name))} is invalid: ${messageOf(error)}`,
      );
    }
  }
}
