import { wholeNumber } from "../../assertions/length";
import {
  eachNodeHolds,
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
import { SHOULD_NOT, vocabulary, withRows } from "../vocabulary";

const { Check, CheckAndOpposite } = vocabulary("Behatch and Mink");

const contains = (node: JsonNode, text: string): Verdict =>
  textContains(nodeText(node), text, anyCase);

Check(
  "the JSON node :node should be equal to :text",
  {
    description: "The node loosely equals the text, as PHP's `==` does.",
    example: 'the JSON node "lines[0].sku" should be equal to "k1"',
  },
  ({ json }, node, text) => nodeLooselyEquals(existingNode(json, node), text),
);

Check(
  "the JSON node :node should be equal to the string :text",
  {
    description: "It is a string, and identical.",
    example: 'the JSON node "zip" should be equal to the string "0150"',
  },
  ({ json }, node, text) => nodeIs(existingNode(json, node), text),
);

Check(
  "the JSON node :node should be equal to the number :number",
  {
    description: "It is a number of that value.",
    example: 'the JSON node "total" should be equal to the number 12.5',
  },
  ({ json }, node, number) => nodeIsNumber(existingNode(json, node), number),
);

CheckAndOpposite(
  "the JSON node :node should be null",
  SHOULD_NOT,
  {
    description: "It is `null`. A missing node fails this and its opposite.",
    example: 'the JSON node "deletedAt" should be null',
  },
  ({ json }, node) => nodeIs(existingNode(json, node), null),
);

for (const value of [true, false] as const) {
  Check(
    `the JSON node :node should be ${value}`,
    { description: `It is \`${value}\`.`, example: `the JSON node "active" should be ${value}` },
    ({ json }, node) => nodeIs(existingNode(json, node), value),
  );
}

CheckAndOpposite(
  "the JSON node :node should exist",
  SHOULD_NOT,
  {
    description: "The path leads to a node. A `null` node exists.",
    example: 'the JSON node "customer.name" should exist',
  },
  ({ json }, node) => nodeExists(json, node),
);

Check(
  "the JSON node :node should have :count element(s)",
  {
    description: "It has that many items or keys. `null` has none, and any other scalar one.",
    example: 'the JSON node "lines" should have 3 elements',
  },
  ({ json }, node, count) => nodeHasElements(existingNode(json, node), wholeNumber(count)),
);

CheckAndOpposite(
  "the JSON node :node should contain :text",
  SHOULD_NOT,
  {
    description:
      "As text it has this, in any case. A list or an object fails this and its opposite.",
    example: 'the JSON node "title" should contain "fern"',
  },
  ({ json }, node, text) => contains(existingNode(json, node), text),
);

Check(
  "the JSON node :node should match :pattern",
  {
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
