import { types } from "node:util";
import type { ScenarioContext } from "../context/types";
import { Failure } from "../errors/failure";
import { quote } from "../text/words";
import { userObject } from "../util/realm";
import { callSite, functionFor } from "./definers";
import type { Definition, Keyword } from "./definitions";
import { literalPattern, regExpPattern } from "./patterns";

type StepDefinitions = (definers: Record<string, unknown>) => unknown;

const DEFINERS: Record<string, Keyword> = {
  given: "Given",
  when: "When",
  then: "Then",
  and: "Given",
  but: "Given",
  defineStep: "Given",
};

const DESTRUCTURED = /^[^({]*\(\s*\{([^}]*)\}\s*\)/;
/** What a compiler for old targets makes of that. */
const LOWERED =
  /^[^({]*\((\w+)\)[^{]*\{\s*(?:var|let|const) (?:\{([^}]*)\} = \1\b|\w+ = \1\.(\w+))/;

/** A step file may export helpers too, which must not be called. So this goes by the parameter. */
function isStepDefinitions(value: unknown): value is StepDefinitions {
  if (typeof value !== "function") return false;
  const source = Function.prototype.toString.call(value);
  const taken = DESTRUCTURED.exec(source)?.[1] ?? LOWERED.exec(source)?.slice(2).join("") ?? "";
  const names = taken.split(",").flatMap((entry) => /\w+/.exec(entry) ?? []);
  const isDefiner = (name: string): boolean => Object.hasOwn(DEFINERS, name);
  return (
    names.some(isDefiner) &&
    names.every((name) => isDefiner(name) || ["context", "pending"].includes(name))
  );
}

/** After the groups comes the doc string, or the table as rows of objects. */
function stepArgument(context: ScenarioContext): unknown[] {
  if (Object.prototype.propertyIsEnumerable.call(context, "docString")) return [context.docString];
  return "hashes" in context.table ? [context.table.hashes()] : [];
}

function definitionOf(keyword: Keyword, written: unknown, work: unknown): Definition {
  if (typeof written !== "string" && !types.isRegExp(written))
    throw new Failure("A jest-cucumber step needs a string or a RegExp as its pattern.");
  const pattern = typeof written === "string" ? literalPattern(written) : regExpPattern(written);
  const step = functionFor<(...args: unknown[]) => unknown>(
    `The step ${quote(pattern.source)}`,
    work,
  );
  const run = (context: ScenarioContext, ...args: unknown[]): unknown =>
    step(...args, ...stepArgument(context));
  return { keyword, pattern, run: run as unknown as Definition["run"], definedAt: callSite() };
}

function definitionsOf(define: StepDefinitions): Definition[] {
  const definitions: Definition[] = [];
  const definers = Object.entries(DEFINERS).map(([name, keyword]) => [
    name,
    (pattern: unknown, work: unknown) =>
      void definitions.push(definitionOf(keyword, pattern, work)),
  ]);
  const pending = (): never => {
    throw new Failure("This step is pending: it is not written yet.");
  };
  define({ ...Object.fromEntries(definers), pending, context: userObject([]) });
  return definitions;
}

/** The steps of the functions `({ given, when, then }) => …` that a module exports, or is. */
export function jestCucumberSteps(exported: unknown, seen: Set<unknown>): Definition[] {
  const candidates = [exported, ...Object.values(Object(exported) as object)].flat();
  return candidates.filter(isStepDefinitions).flatMap((define) => {
    if (seen.has(define)) return [];
    seen.add(define);
    return definitionsOf(define);
  });
}
