import type { Json } from "../../json/value";
import type { Difference } from "../verdict";
import { STRICT_RULES } from "./contains-rules";
import { STRICT_FUNCTIONS, type MatcherFunctions } from "./matcher-functions";
import { Expectations, type Vocabulary } from "./vocabulary";

export const STRICT: Vocabulary = {
  rules: STRICT_RULES,
  functions: STRICT_FUNCTIONS,
  hasJwt: true,
};

/**
 * Where `actual` lacks what `expected` asks for, by the strict dialect's rule. Empty means that it
 * matches. A malformed or misspelt matcher function throws.
 */
export function strictDifferences(
  expected: Json,
  actual: Json,
  userMatchers?: MatcherFunctions,
): Difference[] {
  return new Expectations(STRICT, { userMatchers }).findMissing(expected, actual);
}
