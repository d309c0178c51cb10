import { strictlyEqual } from "../assertions/compare/equal";
import { isScalar } from "../assertions/compare/expected";
import { comparisonVerdict, differencesOf } from "../assertions/compare/findings";
import { existingNode, nodeExists } from "../assertions/nodes";
import { matcherFunctions, readExpectation, textArgument, type Matcher } from "./call";

export const toHaveJsonNode: Matcher = (call, written, ...rest) => {
  const root = call.received.asJson().value;
  const path = textArgument(written, "The path");
  const given = rest.length > 0 ? readExpectation(call, rest[0]) : undefined;
  const exists = nodeExists(root, path);
  if (given === undefined || !exists.holds) return exists;
  if (isScalar(given)) call.suite.secrets.noteNamed(path, given);
  const { name, value } = existingNode(root, path);
  const expected = (typeof given === "string" && matcherFunctions(call)(given)) || given;
  return comparisonVerdict(name, "equal", expected, differencesOf(strictlyEqual, expected, value));
};
