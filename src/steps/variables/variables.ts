import { bodyText } from "../../assertions/body";
import { existingHeader } from "../../assertions/headers";
import { existingNode } from "../../assertions/nodes";
import { existingMatch } from "../../assertions/text";
import { stepsFor, withText } from "../define";

const { Given } = stepsFor("variables");

Given(
  "a variable :name with value :value",
  {
    origin: "Twig",
    namedBy: { value: "name" },
    description: "Renders the value and keeps it as a string variable.",
    recommended: true,
    keywords: ["set", "random", "unique", "save", "store"],
    example: 'a variable "email" with value "{{ $uuid }}@example.test"',
    template: true,
  },
  ({ state }, name, value) => state.variables.set(name, { json: value, form: "text" }),
);

Given(
  "a variable :name with value:",
  {
    origin: "Twig",
    namedBy: { docString: "name" },
    docString: "required",
    description: "The same, with a doc string.",
    example: withText('a variable "address" with value:', '{"city": "Lille"}'),
    template: true,
  },
  ({ state, docString }, name) => state.variables.set(name, { json: docString, form: "text" }),
);

Given(
  "I remember JSON node :node as :name",
  {
    origin: "Twig",
    description: "Keeps a node, with its type and exact digits. `root` is the whole body.",
    recommended: true,
    keywords: ["save", "capture", "store", "extract", "chain", "variable", "id"],
    example: 'I remember JSON node "root" as "order"',
    template: true,
  },
  ({ state, json }, node, name) =>
    state.variables.set(name, { json: existingNode(json, node).value, form: "node" }),
);

Given(
  "I remember the :header response header as :name",
  {
    origin: "Twig",
    description: "Keeps a header as a string variable.",
    keywords: ["save", "capture", "store", "extract", "chain", "variable", "etag"],
    example: 'I remember the "Location" response header as "link"',
    template: true,
  },
  ({ state, response }, header, name) =>
    state.variables.set(name, {
      json: existingHeader(response.headers, header).text,
      form: "text",
    }),
);

Given(
  "I remember the match of :pattern as :name",
  {
    origin: "behat-api-jest",
    description:
      "Keeps the first group of a regular expression in the body's text, or else its whole match. No match fails.",
    keywords: ["save", "capture", "store", "extract", "regex", "html", "csrf"],
    example: `I remember the match of '/name="csrf" value="(.*?)"/' as "csrf"`,
  },
  ({ state, response }, pattern, name) => {
    const json = existingMatch([bodyText(response)], pattern, state.dialect.comparing.values);
    state.variables.set(name, { json, form: "text" });
  },
);
