import { isScalar } from "../assertions/compare/expected";
import { existingNode, nodeExists } from "../assertions/nodes";
import { comparisonRules, readExpectation, scopeOf, textArgument, type Matcher } from "./call";

export const toHaveJsonNode: Matcher = (call, written, ...rest) => {
  const root = call.received.asJson().value;
  const path = textArgument(written, "The path");
  const exists = nodeExists(root, path);
  if (rest.length === 0) return exists;
  const expected = readExpectation(call, rest[0]);
  if (isScalar(expected)) call.suite.secrets.noteNamed(path, expected);
  if (!exists.holds) return exists;
  const node = existingNode(root, path);
  return comparisonRules(call).toHaveJsonNode(node, expected, scopeOf(call));
};
