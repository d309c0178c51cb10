import { docStringJson } from "../../assertions/body";
import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { JsonSyntaxError } from "../../errors/json-syntax-error";
import { jsonBody, textBody } from "../../http/body";
import { tryParseJson } from "../../json/parse";
import { formatOf } from "../../templates/format";
import { stepsFor, withRows, withText } from "../define";
import { sendNextRequest } from "./send";

const { When } = stepsFor("sending");

function sendWithBody(call: StepCall, method: string, url: string): Promise<unknown> {
  return sendNextRequest(call, method, url, { body: call.state.dialect.textBody(call.docString) });
}

function sendPlain(call: StepCall, method: string, url: string): Promise<unknown> {
  if (call.step.docString === undefined) return sendNextRequest(call, method, url);
  if (call.state.dialect.takesLooseDocString) return sendWithBody(call, method, url);
  throw new Failure(
    'This sentence sends no body. End it with "with JSON body:" or "with body:". A Behatch suite needs the "dialect" option "behatch".',
  );
}

When(
  exactPattern('(I )send a METHOD request to "url"'),
  {
    origin: "WebApi",
    description:
      "Sends a request below the base path, with the query, form or files that are prepared for it.",
    recommended: true,
    keywords: ["get", "delete", "call", "fetch"],
    example: 'I send a GET request to "/users/7"',
    kinds: { url: "url" },
    docString: "optional",
  },
  sendPlain,
);

When(
  "I send a :method request to :url with JSON body:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description: "Sends the doc string, which must be JSON, as `application/json`.",
    recommended: true,
    keywords: ["post", "put", "patch", "create", "update", "payload"],
    example: withText('I send a POST request to "/users" with JSON body:', '{"name": "Ada"}'),
    kinds: { url: "url" },
  },
  (call, method, url) => {
    docStringJson(call.docString);
    return sendNextRequest(call, method, url, { body: jsonBody(call.docString) });
  },
);

When(
  exactPattern('(I )send a METHOD request to "url" with body:'),
  {
    origin: "WebApi",
    docString: "required",
    description:
      "Sends the doc string as it is, with no Content-Type unless one is set. `webapi` trims it, and `behatch` defaults to `text/plain`.",
    keywords: ["raw", "text", "xml", "payload"],
    example: withText('I send a "POST" request to "/users" with body:', '{"name": "Ada"}'),
    kinds: { url: "url" },
  },
  sendWithBody,
);

When(
  exactPattern('(I )send a METHOD request to "url" with values:'),
  {
    origin: "WebApi",
    table: "pairs",
    description:
      "Sends the rows as a JSON object of strings. The Behat dialects add no Content-Type.",
    example: withRows('I send a POST request to "/users" with values:', ["name", "Ada"]),
    kinds: { url: "url" },
  },
  (call, method, url) =>
    sendNextRequest(call, method, url, {
      body: call.state.dialect.valuesBody(call.table.pairs()),
    }),
);

When(
  "I send a :method request to :url",
  {
    origin: "Behatch",
    description:
      'The same as with `"url"`, in any quotes and letter case. In `behatch`, a doc string under it is the body.',
    example: "I send a 'GET' request to '/users/7'",
    kinds: { url: "url" },
    docString: "optional",
  },
  sendPlain,
);

When(
  "I send a :method request to :url with body:",
  {
    origin: "Behatch",
    docString: "required",
    description: 'The same as with `"url"`, in any quotes and letter case.',
    example: withText("I send a 'PUT' request to '/notes/1' with body:", "Water the ferns."),
    kinds: { url: "url" },
  },
  sendWithBody,
);

const isJson = (text: string): boolean =>
  formatOf(text, { isDocString: true }) === "json" ||
  !(tryParseJson(text) instanceof JsonSyntaxError);

When(
  "I send a :method request to template URL :url",
  {
    origin: "Twig",
    description: "Renders the URL, and sends as `I send a … request to` does.",
    example: 'I send a GET request to template URL "/orders/{{ order.id }}"',
    template: true,
    kinds: { url: "url" },
  },
  (call, method, url) => sendNextRequest(call, method, url),
);

When(
  "I send a :method request to :url with template:",
  {
    origin: "Twig",
    docString: "required",
    description:
      "Renders the URL and the body. Unless a Content-Type is set, JSON goes as `application/json` and the rest as `text/plain`.",
    example: withText(
      'I send a POST request to "/orders" with template:',
      '{"address": {{ address }}}',
    ),
    template: true,
    kinds: { url: "url" },
  },
  (call, method, url) => {
    const { docString, state } = call;
    const body = isJson(docString)
      ? state.dialect.jsonBody(docString)
      : textBody(docString, "text/plain");
    return sendNextRequest(call, method, url, { body });
  },
);
