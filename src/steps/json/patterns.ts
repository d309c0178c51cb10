import { BODY } from "../../assertions/body";
import { existingNode } from "../../assertions/nodes";
import { lazy } from "../../util/memoize";
import { stepsFor, withText } from "../define";

const { Check } = stepsFor("json");

const loadPatterns = lazy(
  () =>
    require("../../assertions/patterns/match") as typeof import("../../assertions/patterns/match"),
);

Check(
  "the JSON should match:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description:
      "The whole body is this document, in which patterns such as `@string@` stand for values.",
    example: withText("the JSON should match:", '{"id": "@integer@", "name": "Ada", "@*@": "@*@"}'),
    keywords: ["php-matcher", "pattern", "type", "shape", "wildcard", "uuid"],
  },
  ({ json, docString }) => loadPatterns().matchesPattern({ name: BODY, value: json }, docString),
);

Check(
  "the JSON node :node should match the pattern:",
  {
    origin: "behat-api-jest",
    docString: "required",
    namedBy: { docString: "node" },
    description: "As `the JSON should match:`, for one node.",
    example: withText('the JSON node "tags" should match the pattern:', '["@string@", "@...@"]'),
    keywords: ["php-matcher", "type", "shape", "wildcard", "uuid"],
  },
  ({ json, docString }, node) => loadPatterns().matchesPattern(existingNode(json, node), docString),
);
