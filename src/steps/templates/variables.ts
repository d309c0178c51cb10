import { existingHeader } from "../../assertions/headers";
import { existingNode } from "../../assertions/nodes";
import { sendRest } from "../../context/sending";
import { JsonSyntaxError } from "../../errors/json-syntax-error";
import { JSON_TYPE, textBody } from "../../http/body";
import { tryParseJson } from "../../json/parse";
import { startsAsJson } from "../../templates/escaping";
import { vocabulary, withText } from "../vocabulary";

const { Given, When } = vocabulary("Templates");
const template = true;

const isJson = (text: string): boolean =>
  startsAsJson(text) || !(tryParseJson(text) instanceof JsonSyntaxError);

Given(
  "a variable :name with value :value",
  {
    description: "Renders the text and keeps it as a text variable.",
    example: 'a variable "email" with value "{{ $uuid }}@example.test"',
    template,
  },
  ({ state }, name, value) => state.variables.set(name, { json: value, form: "text" }),
);

Given(
  "a variable :name with value:",
  {
    description: "The same, with a doc string.",
    example: withText('a variable "address" with value:', '{"city": "Lille"}'),
    template,
  },
  ({ state, docString }, name) => state.variables.set(name, { json: docString, form: "text" }),
);

Given(
  "I remember JSON node :node as :name",
  {
    description: "Keeps a node, with its type and exact digits. `root` is the whole body.",
    example: 'I remember JSON node "root" as "order"',
    template,
  },
  ({ state, json }, node, name) =>
    state.variables.set(name, { json: existingNode(json, node).value, form: "node" }),
);

Given(
  "I remember the :header response header as :name",
  {
    description: "Keeps a header as a text variable.",
    example: 'I remember the "Location" response header as "link"',
    template,
  },
  ({ state, response }, header, name) =>
    state.variables.set(name, {
      json: existingHeader(response.headers, header).text,
      form: "text",
    }),
);

When(
  "I send a :method request to template URL :url",
  {
    description: "Renders the URL, and sends as `I send a … request to` does.",
    example: 'I send a GET request to template URL "/orders/{{ order.id }}"',
    template,
    kinds: { url: "url" },
  },
  (context, method, url) => sendRest(context, method, url),
);

When(
  "I send a :method request to :url with template:",
  {
    description:
      "Renders the URL and the body. Unless a Content-Type is set, JSON goes as `application/json` and the rest as `text/plain`.",
    example: withText(
      'I send a POST request to "/orders" with template:',
      '{"address": {{ address }}}',
    ),
    template,
    kinds: { url: "url" },
  },
  (context, method, url) =>
    sendRest(context, method, url, {
      body: textBody(context.docString, isJson(context.docString) ? JSON_TYPE : "text/plain"),
    }),
);
