import { wholeNumber } from "../../assertions/length";
import {
  eachNodeHolds,
  everySelectedNode,
  existingNode,
  nodeEquals,
  nodeText,
  selectsNodes,
  type JsonNode,
} from "../../assertions/nodes";
import { textContains, textMatches } from "../../assertions/text";
import { not, type Verdict } from "../../assertions/verdict";
import type { ComparisonRules } from "../../dialects/types";
import { stepsFor, withRows } from "../define";

const { Check } = stepsFor("json");

type RowCheck = (node: JsonNode, text: string, rules: ComparisonRules) => Verdict;

const equals: RowCheck = (node, text, { values }) => nodeEquals(node, text, values);
const contains: RowCheck = (node, text, { values, casing }) =>
  textContains(nodeText(node, values), text, casing);
const lacks: RowCheck = (node, text, rules) => not(contains(node, text, rules));

for (const [words, check] of [
  ["be equal to", equals],
  ["contain", contains],
  ["not contain", lacks],
] as const) {
  const sentence = `the JSON nodes should ${words}:` as const;
  Check(
    sentence,
    {
      origin: "Behatch",
      table: "pairs",
      description: `\`the JSON node … should ${words}\` holds for each row of a path and a value.`,
      example: withRows(sentence, ["customer.name", "Ada"]),
      keywords: ["fields", "table"],
    },
    ({ state, json, table }) =>
      eachNodeHolds(
        table.pairs().map(([path, text]) => ({ path, text })),
        ({ path, text }) => check(existingNode(json, path), text, state.dialect.comparing),
      ),
  );
}

Check(
  "every JSON node :path should be equal to :text",
  {
    origin: "behat-api-jest",
    namedBy: { text: "path" },
    description: "The JSONPath selects something, and each node equals this.",
    example: 'every JSON node "$.lines[*].state" should be equal to "open"',
    recommended: true,
    keywords: ["all", "each", "list", "filter", "jsonpath"],
  },
  ({ state, json }, path, text) =>
    everySelectedNode(json, path, (node) => equals(node, text, state.dialect.comparing)),
);

Check(
  "every JSON node :path should match :pattern",
  {
    origin: "behat-api-jest",
    description: "The JSONPath selects something, and each node matches a regular expression.",
    example: 'every JSON node "$..sku" should match "/^k\\d+$/"',
    keywords: ["all", "each", "regex", "jsonpath"],
  },
  ({ state, json }, path, pattern) => {
    const { values } = state.dialect.comparing;
    return everySelectedNode(json, path, (node) =>
      textMatches(nodeText(node, values), pattern, values),
    );
  },
);

Check(
  "the JSONPath :path should select :count node(s)",
  {
    origin: "behat-api-jest",
    description: "Counts what a JSONPath selects, such as the items that pass a filter.",
    example: 'the JSONPath "$.lines[?@.price > 5]" should select 2 nodes',
    keywords: ["count", "filter", "list", "none"],
    negative: (_path, count) => Number(count) === 0,
  },
  ({ json }, path, count) => selectsNodes(json, path, wholeNumber(count)),
);
