import { asContainer, BODY, docStringJson } from "../assertions/body";
import {
  findMissing,
  IMBO1_RULES,
  IMBO6_RULES,
  type ContainsRules,
  type MatcherReader,
} from "../assertions/compare/contains";
import { unwantedMatch } from "../assertions/compare/equal";
import { jwtFunction } from "../assertions/compare/jwt";
import { IMBO1_FUNCTIONS, IMBO6_FUNCTIONS, matcherReader } from "../assertions/compare/matcher-functions";
import { noDifferences, type Verdict } from "../assertions/verdict";
import { isObject } from "../json/value";
import { Failure } from "../text/failure";
import type { StepContext } from "./step-context";

export function bodyContains(
  { json, docString }: StepContext,
  rules: ContainsRules,
  readMatcher?: MatcherReader,
): Verdict {
  const expected = asContainer(docStringJson(docString), "the doc string");
  const differences = findMissing(expected, asContainer(json, BODY), rules, readMatcher);
  return noDifferences(differences, "The response body differs", unwantedMatch(BODY, "contain", expected));
}

export function containsAsImbo1(context: StepContext): Verdict {
  if (!isObject(docStringJson(context.docString)))
    throw new Failure('The doc string must be a JSON object. For the items of a list, use keys such as "[0]".');
  return bodyContains(context, IMBO1_RULES, matcherReader(context.world.suite.registry.matchers, IMBO1_FUNCTIONS));
}

export function containsAsImbo6(context: StepContext): Verdict {
  const { jwts, suite } = context.world;
  const jwt = jwtFunction(jwts, (claims, actual) => findMissing(claims, actual, IMBO6_RULES, readMatcher));
  const readMatcher: MatcherReader = matcherReader(suite.registry.matchers, IMBO6_FUNCTIONS, new Map([["jwt", jwt]]));
  return bodyContains(context, IMBO6_RULES, readMatcher);
}
