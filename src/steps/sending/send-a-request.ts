import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { JsonSyntaxError } from "../../errors/json-syntax-error";
import { JSON_TYPE, textBody } from "../../http/body";
import { tryParseJson } from "../../json/parse";
import { escapeLikePhp, printJson } from "../../json/print";
import { startsAsJson } from "../../templates/escaping";
import { stepsFor, withRows, withText } from "../define";
import { sendRest } from "./send";

const { When } = stepsFor("sending");

function sendWithBody(call: StepCall, method: string, url: string): Promise<unknown> {
  return sendRest(call, method, url, { body: call.state.dialect.textBody(call.docString) });
}

function sendPlain(call: StepCall, method: string, url: string): Promise<unknown> {
  if (call.step.docString === undefined) return sendRest(call, method, url);
  if (call.state.dialect.takesLooseDocString) return sendWithBody(call, method, url);
  throw new Failure(
    'In the webapi dialect this sentence sends no body. End it with "with body:", or set the "dialect" option to "behatch".',
  );
}

When(
  exactPattern('(I )send a METHOD request to "url"'),
  {
    origin: "WebApi",
    description: "Sends a request with no body, below the base path.",
    example: 'I send a GET request to "/users/7"',
    kinds: { url: "url" },
    docString: "optional",
  },
  sendPlain,
);

When(
  exactPattern('(I )send a METHOD request to "url" with body:'),
  {
    origin: "WebApi",
    docString: "required",
    description:
      "Sends the doc string. `webapi` trims it and adds no Content-Type; `behatch` sends it untouched, by default as `text/plain`.",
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
    description: "Sends the rows as a JSON object of strings, and adds no Content-Type.",
    example: withRows('I send a POST request to "/users" with values:', ["name", "Ada"]),
    kinds: { url: "url" },
  },
  (call, method, url) =>
    sendRest(call, method, url, {
      body: textBody(escapeLikePhp(printJson(new Map(call.table.pairs())))),
    }),
);

When(
  "I send a :method request to :url",
  {
    origin: "Behatch",
    description:
      "As WebApi's sentence, with any quotes. In `behatch`, a doc string under it is the body.",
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
    description: "As WebApi's sentence, with any quotes.",
    example: withText("I send a 'PUT' request to '/notes/1' with body:", "Water the ferns."),
    kinds: { url: "url" },
  },
  sendWithBody,
);

const isJson = (text: string): boolean =>
  startsAsJson(text) || !(tryParseJson(text) instanceof JsonSyntaxError);

When(
  "I send a :method request to template URL :url",
  {
    origin: "Twig",
    description: "Renders the URL, and sends as `I send a … request to` does.",
    example: 'I send a GET request to template URL "/orders/{{ order.id }}"',
    template: true,
    kinds: { url: "url" },
  },
  (call, method, url) => sendRest(call, method, url),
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
  (call, method, url) =>
    sendRest(call, method, url, {
      body: textBody(call.docString, isJson(call.docString) ? JSON_TYPE : "text/plain"),
    }),
);
