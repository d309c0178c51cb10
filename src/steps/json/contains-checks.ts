import { asContainer, BODY, docStringJson } from "../../assertions/body";
import {
  findMissing,
  IMBO1_RULES,
  IMBO6_RULES,
  type ContainsRules,
  type MatcherReader,
} from "../../assertions/compare/contains";
import { comparisonVerdict } from "../../assertions/compare/findings";
import { jwtFunction } from "../../assertions/compare/jwt";
import {
  IMBO1_FUNCTIONS,
  IMBO6_FUNCTIONS,
  matcherReader,
} from "../../assertions/compare/matcher-functions";
import type { Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { Failure } from "../../errors/failure";
import { isObject, type Json } from "../../json/value";

export function bodyContains(
  { json }: StepCall,
  written: Json,
  rules: ContainsRules,
  readMatcher?: MatcherReader,
): Verdict {
  const expected = asContainer(written, "the doc string");
  const differences = findMissing(expected, asContainer(json, BODY), rules, readMatcher);
  return comparisonVerdict(BODY, "contain", expected, differences);
}

export function containsAsImbo1(call: StepCall): Verdict {
  const expected = docStringJson(call.docString);
  if (!isObject(expected))
    throw new Failure(
      'The doc string must be a JSON object. For the items of a list, use keys such as "[0]".',
    );
  return bodyContains(
    call,
    expected,
    IMBO1_RULES,
    matcherReader(call.state.host.matchers, IMBO1_FUNCTIONS),
  );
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
  return bodyContains(call, docStringJson(call.docString), IMBO6_RULES, readMatcher);
}
