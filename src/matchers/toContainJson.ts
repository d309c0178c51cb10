import { isScalar, showExpected } from "../assertions/compare/expected";
import { Failure } from "../errors/failure";
import { comparisonRules, readExpectation, scopeOf, type Matcher } from "./call";

export const toContainJson: Matcher = (call, subset) => {
  const node = call.received.asContainer();
  const expected = readExpectation(call, subset);
  const looksLikeMatcher = typeof expected === "string" && /^(@\w+\(|<re>)/.test(expected);
  if (isScalar(expected) && !looksLikeMatcher) {
    throw new Failure(
      `The subset must be an object, a list or a matcher, and it is ${showExpected(expected)}.`,
    );
  }
  return comparisonRules(call).toContainJson(node, expected, scopeOf(call));
};
