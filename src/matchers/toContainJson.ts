import { asContainer } from "../assertions/body";
import { isScalar, showExpected } from "../assertions/compare/expected";
import { Failure } from "../errors/failure";
import { comparisonRules, readExpectation, scopeOf, type Matcher } from "./call";

export const toContainJson: Matcher = (call, subset) => {
  const { name, value } = call.received.asJson();
  const expected = readExpectation(call, subset);
  const looksLikeMatcher = typeof expected === "string" && /^(@\w+\(|<re>)/.test(expected);
  if (isScalar(expected) && !looksLikeMatcher) {
    throw new Failure(
      `The subset must be an object, a list or a matcher, and it is ${showExpected(expected)}.`,
    );
  }
  const node = { name, value: asContainer(value, name) };
  return comparisonRules(call).toContainJson(node, expected, scopeOf(call));
};
