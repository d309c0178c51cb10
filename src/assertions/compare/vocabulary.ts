import type { Json } from "../../json/value";
import { keysIn } from "../../json/walk";
import { firstLines } from "../../text/words";
import type { JsonNode } from "../nodes";
import { firstNearMiss, type Difference, type Verdict } from "../verdict";
import { findMissing, type ContainsRules } from "./contains";
import type { Expected } from "./expected";
import { comparisonVerdict, differencesOf, type Comparison } from "./findings";
import { jwtFunction, type ExpectedJwt } from "./jwt";
import type { MatcherFunctions } from "./matcher-functions";
import {
  lenientReader,
  misspellingsIn,
  readMatchers,
  strictReader,
  type MatcherReader,
} from "./matcher-reader";
import { refuseUnmatchable } from "./unmatchable";

/** What one step or matcher understands in an expectation. */
export interface Vocabulary {
  rules: ContainsRules;
  functions: MatcherFunctions;
  hasJwt?: boolean;
  /** Whether a malformed matcher fails only if the comparison reaches it. */
  readsLazily?: boolean;
  /** Whether a misspelt matcher is a plain string, unless the check is negated. */
  isLenient?: boolean;
}

/** What the user adds to it, and how the check is used. */
export interface MatcherScope {
  userMatchers?: MatcherFunctions;
  /** Only a scenario has them. */
  jwts?: ReadonlyMap<string, ExpectedJwt>;
  negated?: boolean;
}

/** A check of a JSON value against an expectation that may hold matcher functions. */
export type JsonCheck = (node: JsonNode, expected: Expected, scope: MatcherScope) => Verdict;

/** A vocabulary in one scope. */
export class Expectations {
  private readonly functions: MatcherFunctions;
  readonly read: MatcherReader;
  private readonly isLenient: boolean;

  constructor(
    private readonly vocabulary: Vocabulary,
    { userMatchers = new Map(), jwts, negated }: MatcherScope,
  ) {
    const builtIn = new Map(vocabulary.functions);
    if (vocabulary.hasJwt) builtIn.set("jwt", jwtFunction(jwts, this.findMissing));
    this.functions = new Map([...builtIn, ...userMatchers]);
    this.isLenient = Boolean(vocabulary.isLenient) && !negated;
    this.read = (this.isLenient ? lenientReader : strictReader)(this.functions);
  }

  readonly findMissing = (expected: Expected, actual: Json): Difference[] => {
    if (!this.vocabulary.readsLazily) readMatchers(expected, this.read);
    return findMissing(expected, actual, this.vocabulary.rules, this.read);
  };

  findUnequal(expected: Expected, actual: Json, compare: Comparison): Difference[] {
    const isLiteral = this.isLenient && typeof expected !== "string";
    return differencesOf(compare, isLiteral ? expected : readMatchers(expected, this.read), actual);
  }

  /** Adds to a failure the matchers that were probably meant. */
  withAdvice(verdict: Verdict, expected: Expected): Verdict {
    if (!this.isLenient) return verdict;
    const advice = (): string[] => firstLines(misspellingsIn(expected, this.functions), 5);
    return { holds: verdict.holds, explain: () => [verdict.explain(), ...advice()].join("\n") };
  }
}

export function containsIn(vocabulary: Vocabulary): JsonCheck {
  return (node, expected, scope) => {
    const expectations = new Expectations(vocabulary, scope);
    const differences = expectations.findMissing(expected, node.value);
    const compared = comparisonVerdict(node.name, "contain", expected, differences);
    const verdict = expectations.withAdvice(compared, expected);
    if (!scope.negated || verdict.holds) return verdict;
    refuseUnmatchable(node, expected);
    const nearMiss = (): string | undefined =>
      firstNearMiss("key", keysIn(expected as Json), keysIn(node.value));
    return { ...verdict, nearMiss };
  };
}

/** Whole equality. Where it is lenient, a matcher function can stand only for the whole value. */
export function equalsIn(vocabulary: Vocabulary, compare: Comparison): JsonCheck {
  return ({ name, value }, expected, scope) => {
    const expectations = new Expectations(vocabulary, scope);
    const differences = expectations.findUnequal(expected, value, compare);
    const verdict = comparisonVerdict(name, "equal", expected, differences);
    return expectations.withAdvice(verdict, expected);
  };
}

/** Contains, with every string taken literally. */
export function supersetBy(rules: ContainsRules): JsonCheck {
  return ({ name, value }, expected) =>
    comparisonVerdict(name, "contain", expected, findMissing(expected, value, rules));
}
