import { wholeNumber } from "../../assertions/length";
import {
  existingNode,
  nodeDiffers,
  nodeEquals,
  nodeExists,
  nodeHasElements,
  nodeIs,
  nodeIsNumber,
  nodeText,
} from "../../assertions/nodes";
import { textContains, textMatches } from "../../assertions/text";
import { SHOULD_NOT, stepsFor } from "../define";

const { Check, CheckAndOpposite } = stepsFor("json");

Check(
  "the JSON node :node should be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "node" },
    description:
      "The node is that string, a number of that value, or the `true`, `false` or `null` that it spells. The Behat dialects compare more loosely.",
    example: 'the JSON node "lines[0].sku" should be equal to "k1"',
    recommended: true,
    keywords: ["field", "property", "value", "equals"],
  },
  ({ state, json }, node, text) =>
    nodeEquals(existingNode(json, node), text, state.dialect.comparing.values),
);

Check(
  "the JSON node :node should not be equal to :text",
  {
    origin: "behat-api-jest",
    namedBy: { text: "node" },
    description: "The node is there and has another value. A list or an object fails.",
    example: 'the JSON node "state" should not be equal to "closed"',
    keywords: ["field", "differ", "changed"],
  },
  ({ state, json }, node, text) =>
    nodeDiffers(existingNode(json, node), text, state.dialect.comparing.values),
);

Check(
  "the JSON node :node should be equal to the string :text",
  {
    origin: "Behatch",
    namedBy: { text: "node" },
    description: "The node is a string, and exactly this one.",
    example: 'the JSON node "zip" should be equal to the string "0150"',
  },
  ({ json }, node, text) => nodeIs(existingNode(json, node), text),
);

Check(
  "the JSON node :node should be equal to the number :number",
  {
    origin: "Behatch",
    namedBy: { number: "node" },
    description: "The node is a number of that value, and not a string.",
    example: 'the JSON node "total" should be equal to the number 12.5',
  },
  ({ state, json }, node, number) =>
    nodeIsNumber(existingNode(json, node), number, state.dialect.comparing.values),
);

CheckAndOpposite(
  "the JSON node :node should be null",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The node is `null`. A missing node fails this and its opposite.",
    example: 'the JSON node "deletedAt" should be null',
  },
  ({ json }, node) => nodeIs(existingNode(json, node), null),
);

for (const value of [true, false] as const) {
  Check(
    `the JSON node :node should be ${value}`,
    {
      origin: "Behatch",
      description: `The node is the boolean \`${value}\`.`,
      example: `the JSON node "active" should be ${value}`,
      keywords: ["boolean", "flag"],
    },
    ({ json }, node) => nodeIs(existingNode(json, node), value),
  );
}

CheckAndOpposite(
  "the JSON node :node should exist",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The path leads to a node. A `null` node exists.",
    example: 'the JSON node "customer.name" should exist',
    recommended: true,
    recommendsOpposite: true,
    keywords: ["field", "property", "key", "present", "missing", "absent"],
  },
  ({ json }, node) => nodeExists(json, node),
);

Check(
  "the JSON node :node should have :count element(s)",
  {
    origin: "Behatch",
    description: "The list has that many items, or the object that many keys.",
    example: 'the JSON node "lines" should have 3 elements',
    recommended: true,
    keywords: ["list", "array", "length", "count", "size", "empty"],
    negative: (_node, count) => Number(count) === 0,
  },
  ({ state, json }, node, count) =>
    nodeHasElements(existingNode(json, node), wholeNumber(count), state.dialect.comparing.values),
);

CheckAndOpposite(
  "the JSON node :node should contain :text",
  SHOULD_NOT,
  {
    origin: "Behatch",
    namedBy: { text: "node" },
    description: "The node has this string in it. A list or an object fails this and its opposite.",
    example: 'the JSON node "title" should contain "fern"',
    recommended: true,
    keywords: ["field", "substring", "include", "message"],
  },
  ({ state, json }, node, text) => {
    const { values, casing } = state.dialect.comparing;
    return textContains(nodeText(existingNode(json, node), values), text, casing);
  },
);

Check(
  "the JSON node :node should match :pattern",
  {
    origin: "Behatch",
    description: "The node matches a regular expression, written between slashes.",
    example: 'the JSON node "id" should match "/^\\d+$/"',
    recommended: true,
    keywords: ["field", "regex", "regexp", "format"],
  },
  ({ state, json }, node, pattern) => {
    const { values } = state.dialect.comparing;
    return textMatches(nodeText(existingNode(json, node), values), pattern, values);
  },
);
