import { types } from "node:util";
import type { MatcherFunction } from "../assertions/compare/matcher-functions";
import type { FileContext, RequestContext, ScenarioContext } from "../context/types";
import { Failure } from "../errors/failure";
import { readTagFilter, type TagFilter } from "../gherkin/tags";
import { quote } from "../text/words";
import { callSite, functionFor } from "./definers";
import { Definitions, type Keyword } from "./definitions";
import { jestCucumberSteps } from "./jest-cucumber";
import type { DefineHook, DefineStep, Dsl, HookedStep, StepOptions, Transform } from "./types";
import { userMatcher } from "./user-matcher";
import { PatternReader } from "./user-patterns";

export interface Hook<Context, Rest extends unknown[] = []> {
  run: (context: Context, ...rest: Rest) => unknown;
  appliesTo: TagFilter;
  definedAt: () => string | undefined;
}

export type StepHook = Hook<ScenarioContext, [HookedStep]>;

export interface TransformDefinition {
  /** With the `g` flag. */
  pattern: RegExp;
  run: Transform;
  definedAt: () => string | undefined;
}

function checkKinds(
  { kinds = [] }: StepOptions,
  names: readonly (string | undefined)[],
  what: string,
): void {
  for (const [key, kind] of Object.entries(kinds)) {
    if (kind !== undefined && !["url", "header", "form"].includes(kind))
      throw new Failure(
        `${what}: a kind is "url", "header" or "form", and not ${quote(String(kind))}.`,
      );
    if (!/^(\d+|docString)$/.test(key) && !names.includes(key))
      throw new Failure(
        `${what}: "kinds" names ${quote(key)}, which is not one of its placeholders.`,
      );
  }
}

/** What the step files of one test file define. */
export class Registry {
  readonly definitions: Definitions;
  readonly before: Hook<ScenarioContext>[] = [];
  readonly after: Hook<ScenarioContext>[] = [];
  readonly beforeStep: StepHook[] = [];
  readonly afterStep: StepHook[] = [];
  readonly beforeRequest: Hook<RequestContext>[] = [];
  readonly beforeAll: Hook<FileContext>[] = [];
  readonly afterAll: Hook<FileContext>[] = [];
  readonly matchers = new Map<string, MatcherFunction>();
  readonly transforms: TransformDefinition[] = [];
  private readonly patterns = new PatternReader();
  private readonly adopted = new Set<unknown>();

  constructor(...forDefinitions: ConstructorParameters<typeof Definitions>) {
    this.definitions = new Definitions(...forDefinitions);
  }

  /** Takes the jest-cucumber `StepDefinitions` among what a step file exports. */
  adopt(exported: unknown): void {
    for (const definition of jestCucumberSteps(exported, this.adopted))
      this.definitions.add(definition);
  }

  /** For when all step files have loaded: fails if a pattern has a type that none defines. */
  verify(): void {
    for (const { pattern } of this.definitions.own)
      if (pattern.names.length === 0) pattern.regExp();
  }

  readonly dsl: Dsl = {
    Given: this.stepDefiner("Given"),
    When: this.stepDefiner("When"),
    Then: this.stepDefiner("Then"),
    Before: hookDefiner("Before", this.before),
    After: hookDefiner("After", this.after),
    BeforeStep: hookDefiner("BeforeStep", this.beforeStep),
    AfterStep: hookDefiner("AfterStep", this.afterStep),
    BeforeRequest: hookDefiner("BeforeRequest", this.beforeRequest),
    BeforeAll: (hook) => hookDefiner("BeforeAll", this.beforeAll)(functionFor("BeforeAll", hook)),
    AfterAll: (hook) => hookDefiner("AfterAll", this.afterAll)(functionFor("AfterAll", hook)),
    defineTransform: (pattern, run) => {
      if (!types.isRegExp(pattern))
        throw new Failure("defineTransform needs a RegExp, as in /%\\{(\\w+)\\}/.");
      this.transforms.push({
        pattern: new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, "")}g`),
        run: functionFor("defineTransform", run),
        definedAt: callSite(),
      });
    },
    defineParameterType: (type) => {
      if (!type?.name || !type.regexp)
        throw new Failure(
          "defineParameterType needs an object with a name, a regexp and a transformer.",
        );
      if (type.transformer !== undefined)
        functionFor(`The parameter type ${quote(type.name)}`, type.transformer);
      this.patterns.define(type);
    },
    defineMatcher: (name, check) => {
      if (!/^\w+$/.test(name))
        throw new Failure(
          `A matcher's name is letters, digits and _, without the @: ${quote(name)} will not do.`,
        );
      this.matchers.set(name, userMatcher(name, functionFor(`The matcher @${name}`, check)));
    },
  };

  private stepDefiner(keyword: Keyword): DefineStep {
    return (written: string | RegExp, second: unknown, third?: unknown) => {
      if (typeof written !== "string" && !types.isRegExp(written))
        throw new Failure(`${keyword} needs a string or a RegExp as its pattern.`);
      const [run, options = {}] = (
        typeof second === "function" ? [second, third] : [third, second]
      ) as [unknown, StepOptions?];
      const pattern = this.patterns.read(written);
      const what = `The step ${quote(pattern.source)}`;
      checkKinds(options, pattern.names, what);
      const { description, example, kinds } = options;
      this.definitions.add({
        keyword,
        pattern,
        description,
        example,
        kinds,
        run: functionFor(what, run),
        definedAt: callSite(),
      });
    };
  }
}

function hookDefiner<Context, Rest extends unknown[]>(
  name: string,
  hooks: Hook<Context, Rest>[],
): DefineHook<Context, Rest> {
  return (first: unknown, second?: unknown) => {
    const appliesTo = typeof first === "string" ? readTagFilter(first) : () => true;
    hooks.push({
      run: functionFor(name, typeof first === "string" ? second : first),
      appliesTo,
      definedAt: callSite(),
    });
  };
}
