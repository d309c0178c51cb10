import { asContainer } from "../assertions/body";
import { findMissing, MATCHER_RULES } from "../assertions/compare/contains";
import { isScalar, showExpected } from "../assertions/compare/expected";
import { comparisonVerdict } from "../assertions/compare/findings";
import { Failure } from "../errors/failure";
import { matcherFunctions, readExpectation, type Matcher } from "./call";

export const toContainJson: Matcher = (call, subset) => {
  const { name, value } = call.received.asJson();
  const expected = readExpectation(call, subset);
  const readMatcher = matcherFunctions(call);
  if (isScalar(expected) && !(typeof expected === "string" && readMatcher(expected))) {
    throw new Failure(
      `The subset must be an object, a list or a matcher, and it is ${showExpected(expected)}.`,
    );
  }
  const differences = findMissing(expected, asContainer(value, name), MATCHER_RULES, readMatcher);
  return comparisonVerdict(name, "contain", expected, differences);
};
