import { types } from "node:util";
import { Predicate, type Expected } from "../assertions/compare/expected";
import type { MatcherScope } from "../assertions/compare/vocabulary";
import type { Verdict } from "../assertions/verdict";
import { dialectBehind } from "../client/api-response";
import type { ComparisonRules } from "../dialects/types";
import { Failure } from "../errors/failure";
import { fromPlain, toPlain } from "../json/plain";
import { printJson } from "../json/print";
import type { Json } from "../json/value";
import type { StepSuite } from "../runtime/suite";
import type { Received } from "./received";

export interface MatcherCall {
  suite: StepSuite;
  received: Received;
  /** Whether it is called with `.not`. */
  negated: boolean;
}

export type Matcher = (call: MatcherCall, ...args: unknown[]) => Verdict;

interface Asymmetric {
  asymmetricMatch(actual: unknown): boolean;
  toAsymmetricMatcher?(): string;
  sample?: unknown;
}

function predicateFor(value: object): Predicate | undefined {
  if (types.isRegExp(value))
    return new Predicate(
      String(value),
      (actual) => typeof actual === "string" && actual.search(value) >= 0,
    );
  const matcher = value as Asymmetric;
  if (typeof matcher.asymmetricMatch !== "function") return undefined;
  const sample =
    typeof matcher.sample === "object" && !types.isRegExp(matcher.sample)
      ? JSON.stringify(matcher.sample, (_, child: unknown) =>
          typeof child === "bigint" ? String(child) : child,
        )
      : String(matcher.sample);
  const label =
    matcher.toAsymmetricMatcher?.().replace(/<.*\[object Object\].*>$/, ` ${sample}`) ??
    `${String(matcher)}${matcher.sample === undefined ? "" : ` ${sample}`}`;
  return new Predicate(label, (actual) => Boolean(matcher.asymmetricMatch(toPlain(actual))));
}

/** An undefined value in it is refused: left out, as JSON would, it would expect nothing. */
export function readExpectation({ received, suite }: MatcherCall, value: unknown): Expected {
  const expected = fromPlain(value, "The expected value", {
    leaf: predicateFor,
    refuseUndefined: true,
  });
  const printed = printJson(expected as Json);
  suite.secrets.noteText(printed);
  received.refuseRoundedComparison(printed);
  return expected;
}

/** A client may have a dialect of its own. */
export function comparisonRules({ suite, received }: MatcherCall): ComparisonRules {
  return (dialectBehind(received.value as object) ?? suite.dialect).comparing;
}

export function scopeOf({ suite, negated }: MatcherCall): MatcherScope {
  return { userMatchers: suite.registry.matchers, negated };
}

export function textArgument(value: unknown, what: string): string {
  if (typeof value !== "string")
    throw new Failure(`${what} must be a string, and it is ${String(value)}.`);
  return value;
}
