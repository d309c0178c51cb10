import { docStringJson } from "../../assertions/body";
import { hasExactlyItems } from "../../assertions/compare/same-items";
import { existingNode } from "../../assertions/nodes";
import { nodeIsGreater, nodeIsLess, nodeIsSorted } from "../../assertions/order";
import { stepsFor, withText } from "../define";

const { Check } = stepsFor("json");

for (const [word, check, keywords] of [
  ["greater", nodeIsGreater, ["more", "above", "after", "later"]],
  ["less", nodeIsLess, ["fewer", "below", "before", "earlier"]],
] as const) {
  Check(
    `the JSON node :node should be ${word} than :value`,
    {
      origin: "behat-api-jest",
      namedBy: { value: "node" },
      description: "Compares two numbers, or two ISO 8601 dates as instants. Anything else fails.",
      example: `the JSON node "total" should be ${word} than 10`,
      recommended: word === "greater",
      keywords: [...keywords, "compare", "number", "date"],
    },
    ({ json }, node, value) => check(existingNode(json, node), value),
  );
}

for (const [ending, first] of [
  ["", "smallest"],
  [" descending", "largest"],
] as const) {
  const descending = ending !== "";
  const keywords = ["order", "ordered", "list", "ascending"];
  Check(
    `the JSON node :node should be sorted${ending}`,
    {
      origin: "behat-api-jest",
      description: `The list has two or more numbers, or strings, with the ${first} first.`,
      example: `the JSON node "tags" should be sorted${ending}`,
      keywords,
    },
    ({ json }, node) => nodeIsSorted(existingNode(json, node), { descending }),
  );

  Check(
    `the JSON node :node should be sorted by :key${ending}`,
    {
      origin: "behat-api-jest",
      description: `The list has two or more items, and the one with the ${first} value under that key is first.`,
      example: `the JSON node "lines" should be sorted by "price"${ending}`,
      recommended: !descending,
      keywords,
    },
    ({ json }, node, key) => nodeIsSorted(existingNode(json, node), { key, descending }),
  );
}

Check(
  "the JSON node :node should have exactly these items:",
  {
    origin: "behat-api-jest",
    docString: "required",
    namedBy: { docString: "node" },
    description:
      "The list has the doc string's items and no others, in any order, each whole and as often.",
    example: withText(
      'the JSON node "roles" should have exactly these items:',
      '["admin", "user"]',
    ),
    keywords: ["list", "array", "set", "unordered", "members"],
  },
  ({ json, docString }, node) =>
    hasExactlyItems(existingNode(json, node), docStringJson(docString)),
);
