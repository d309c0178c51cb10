import { wholeNumber } from "../../assertions/length";
import {
  eachNodeHolds,
  everySelectedNode,
  existingNode,
  nodeExists,
  nodeHasElements,
  nodeIs,
  nodeIsNumber,
  nodeLooselyEquals,
  nodeText,
  type JsonNode,
} from "../../assertions/nodes";
import { anyCase, textContains, textMatches } from "../../assertions/text";
import { not, type Verdict } from "../../assertions/verdict";
import { SHOULD_NOT, stepsFor, withRows } from "../define";

const { Check, CheckAndOpposite } = stepsFor("json");

const contains = (node: JsonNode, text: string): Verdict =>
  textContains(nodeText(node), text, anyCase);

Check(
  "the JSON node :node should be equal to :text",
  {
    origin: "Behatch",
    namedBy: { text: "node" },
    description: "The node loosely equals the text, as PHP's `==` does.",
    example: 'the JSON node "lines[0].sku" should be equal to "k1"',
  },
  ({ json }, node, text) => nodeLooselyEquals(existingNode(json, node), text),
);

Check(
  "the JSON node :node should be equal to the string :text",
  {
    origin: "Behatch",
    namedBy: { text: "node" },
    description: "It is a string, and identical.",
    example: 'the JSON node "zip" should be equal to the string "0150"',
  },
  ({ json }, node, text) => nodeIs(existingNode(json, node), text),
);

Check(
  "the JSON node :node should be equal to the number :number",
  {
    origin: "Behatch",
    namedBy: { number: "node" },
    description: "It is a number of that value.",
    example: 'the JSON node "total" should be equal to the number 12.5',
  },
  ({ json }, node, number) => nodeIsNumber(existingNode(json, node), number),
);

CheckAndOpposite(
  "the JSON node :node should be null",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "It is `null`. A missing node fails this and its opposite.",
    example: 'the JSON node "deletedAt" should be null',
  },
  ({ json }, node) => nodeIs(existingNode(json, node), null),
);

for (const value of [true, false] as const) {
  Check(
    `the JSON node :node should be ${value}`,
    {
      origin: "Behatch",
      description: `It is \`${value}\`.`,
      example: `the JSON node "active" should be ${value}`,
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
  },
  ({ json }, node) => nodeExists(json, node),
);

Check(
  "the JSON node :node should have :count element(s)",
  {
    origin: "Behatch",
    description: "It has that many items or keys. `null` has none, and any other scalar one.",
    example: 'the JSON node "lines" should have 3 elements',
  },
  ({ json }, node, count) => nodeHasElements(existingNode(json, node), wholeNumber(count)),
);

CheckAndOpposite(
  "the JSON node :node should contain :text",
  SHOULD_NOT,
  {
    origin: "Behatch",
    namedBy: { text: "node" },
    description:
      "As text it has this, in any case. A list or an object fails this and its opposite.",
    example: 'the JSON node "title" should contain "fern"',
  },
  ({ json }, node, text) => contains(existingNode(json, node), text),
);

Check(
  "the JSON node :node should match :pattern",
  {
    origin: "Behatch",
    description: "As text it matches a PCRE pattern.",
    example: 'the JSON node "id" should match "/^\\d+$/"',
  },
  ({ json }, node, pattern) => textMatches(nodeText(existingNode(json, node)), pattern),
);

for (const [words, check] of [
  ["be equal to", nodeLooselyEquals],
  ["contain", contains],
  ["not contain", (node: JsonNode, text: string) => not(contains(node, text))],
] as const) {
  const sentence = `the JSON nodes should ${words}:` as const;
  Check(
    sentence,
    {
      origin: "Behatch",
      table: "pairs",
      description: "The step for one node holds for each row.",
      example: withRows(sentence, ["customer.name", "Ada"]),
    },
    ({ json, table }) =>
      eachNodeHolds(
        table.pairs().map(([path, text]) => ({ path, text })),
        ({ path, text }) => check(existingNode(json, path), text),
      ),
  );
}

Check(
  "every JSON node :path should be equal to :text",
  {
    origin: "behat-api-jest",
    namedBy: { text: "path" },
    description: "The JSONPath selects something, and each node loosely equals the text.",
    example: 'every JSON node "$.lines[*].state" should be equal to "open"',
  },
  ({ json }, path, text) => everySelectedNode(json, path, (node) => nodeLooselyEquals(node, text)),
);

Check(
  "every JSON node :path should match :pattern",
  {
    origin: "behat-api-jest",
    description: "The same, with a PCRE pattern.",
    example: 'every JSON node "$..sku" should match "/^k\\d+$/"',
  },
  ({ json }, path, pattern) =>
    everySelectedNode(json, path, (node) => textMatches(nodeText(node), pattern)),
);
