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
import {
  IMBO1_FUNCTIONS,
  IMBO6_FUNCTIONS,
  matcherReader,
} from "../assertions/compare/matcher-functions";
import { noDifferences, type Verdict } from "../assertions/verdict";
import { Failure } from "../errors/failure";
import { isObject } from "../json/value";
import type { StepCall } from "./step-call";

export function bodyContains(
  { json, docString }: StepCall,
  rules: ContainsRules,
  readMatcher?: MatcherReader,
): Verdict {
  const expected = asContainer(docStringJson(docString), "the doc string");
  const differences = findMissing(expected, asContainer(json, BODY), rules, readMatcher);
  return noDifferences(
    differences,
    "The response body differs",
    unwantedMatch(BODY, "contain", expected),
  );
}

export function containsAsImbo1(context: StepCall): Verdict {
  if (!isObject(docStringJson(context.docString)))
    throw new Failure(
      'The doc string must be a JSON object. For the items of a list, use keys such as "[0]".',
    );
  return bodyContains(
    context,
    IMBO1_RULES,
    matcherReader(context.state.suite.registry.matchers, IMBO1_FUNCTIONS),
  );
}

export function containsAsImbo6(context: StepCall): Verdict {
  const { jwts, suite } = context.state;
  const jwt = jwtFunction(jwts, (claims, actual) =>
    findMissing(claims, actual, IMBO6_RULES, readMatcher),
  );
  const readMatcher: MatcherReader = matcherReader(
    suite.registry.matchers,
    IMBO6_FUNCTIONS,
    new Map([["jwt", jwt]]),
  );
  return bodyContains(context, IMBO6_RULES, readMatcher);
}
