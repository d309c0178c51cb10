import { types } from "node:util";
import type { MatcherFunction } from "../assertions/compare/matcher-functions";
import type { FileContext, RequestContext, ScenarioContext } from "../context/types";
import { Failure, userFrames } from "../errors/failure";
import { readTagFilter, type TagFilter } from "../gherkin/tags";
import { quote } from "../text/words";
import { Definitions, type Definition, type Keyword } from "./definitions";
import { readStepPattern } from "./patterns";
import type { DefineHook, DefineStep, Dsl, StepOptions } from "./types";
import { userMatcher } from "./user-matcher";

export interface Hook<Context> {
  run: (context: Context) => unknown;
  appliesTo: TagFilter;
  definedAt: () => string | undefined;
}

/** Formatting a stack is slow, so that waits until a message needs it. */
function callSite(): () => string | undefined {
  const marker = new Error();
  return () => userFrames(marker.stack)[0];
}

function functionFor<Work>(what: string, value: unknown): Work {
  if (typeof value !== "function") throw new Failure(`${what} needs a function to run.`);
  // Calling a generator runs none of its code, so it would always pass.
  if (types.isGeneratorFunction(value))
    throw new Failure(`${what} cannot be a generator. Use an async function.`);
  return value as Work;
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
  readonly beforeRequest: Hook<RequestContext>[] = [];
  readonly beforeAll: Hook<FileContext>[] = [];
  readonly afterAll: Hook<FileContext>[] = [];
  readonly matchers = new Map<string, MatcherFunction>();

  constructor(loadBuiltIn: () => readonly Definition[]) {
    this.definitions = new Definitions(loadBuiltIn);
  }

  readonly dsl: Dsl = {
    Given: this.stepDefiner("Given"),
    When: this.stepDefiner("When"),
    Then: this.stepDefiner("Then"),
    Before: hookDefiner("Before", this.before),
    After: hookDefiner("After", this.after),
    BeforeRequest: hookDefiner("BeforeRequest", this.beforeRequest),
    BeforeAll: (hook) => hookDefiner("BeforeAll", this.beforeAll)(functionFor("BeforeAll", hook)),
    AfterAll: (hook) => hookDefiner("AfterAll", this.afterAll)(functionFor("AfterAll", hook)),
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
      const pattern = readStepPattern(written);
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

function hookDefiner<Context>(name: string, hooks: Hook<Context>[]): DefineHook<Context> {
  return (first: unknown, second?: unknown) => {
    const appliesTo = typeof first === "string" ? readTagFilter(first) : () => true;
    hooks.push({
      run: functionFor(name, typeof first === "string" ? second : first),
      appliesTo,
      definedAt: callSite(),
    });
  };
}
