import { asContainer, BODY, docStringJson } from "../../assertions/body";
import {
  findMissing,
  IMBO1_RULES,
  IMBO6_RULES,
  type ContainsRules,
  type MatcherReader,
} from "../../assertions/compare/contains";
import { unwantedMatch } from "../../assertions/compare/equal";
import { jwtFunction } from "../../assertions/compare/jwt";
import {
  IMBO1_FUNCTIONS,
  IMBO6_FUNCTIONS,
  matcherReader,
} from "../../assertions/compare/matcher-functions";
import { noDifferences, type Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { isObject } from "../../json/value";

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

export function containsAsImbo1(call: StepCall): Verdict {
  if (!isObject(docStringJson(call.docString)))
    throw new Failure(
      'The doc string must be a JSON object. For the items of a list, use keys such as "[0]".',
    );
  return bodyContains(call, IMBO1_RULES, matcherReader(call.state.host.matchers, IMBO1_FUNCTIONS));
}

export function containsAsImbo6(call: StepCall): Verdict {
  const { jwts, host } = call.state;
  const jwt = jwtFunction(jwts, (claims, actual) =>
    findMissing(claims, actual, IMBO6_RULES, readMatcher),
  );
  const readMatcher: MatcherReader = matcherReader(
    host.matchers,
    IMBO6_FUNCTIONS,
    new Map([["jwt", jwt]]),
  );
  return bodyContains(call, IMBO6_RULES, readMatcher);
}
