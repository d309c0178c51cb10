import { bodyIsEncodedIn, trimmedBodyText } from "../../assertions/body";
import { statusIs } from "../../assertions/status";
import {
  anyCase,
  textContains,
  textIs,
  textLooselyEquals,
  type Subject,
} from "../../assertions/text";
import { not } from "../../assertions/verdict";
import { exactPattern } from "../../dsl/patterns";
import type { HttpResponse } from "../../http/messages";
import { curlCommand } from "../../output/curl";
import { pageText } from "../../xml/page-text";
import { vocabulary, withText } from "../vocabulary";
import { printResponse } from "../webapi/checks";

const { Check, Then } = vocabulary("Behatch and Mink");

const page = ({ text }: HttpResponse): Subject => ({
  name: "the page's text",
  text: pageText(text),
});

Check(
  exactPattern("the response status code should be N"),
  { description: "The status is that number.", example: "the response status code should be 200" },
  ({ response }, code) => statusIs(response, Number(code)),
);

Check(
  exactPattern("the response status code should not be N"),
  { description: "The opposite.", example: "the response status code should not be 500" },
  ({ response }, code) => not(statusIs(response, Number(code))),
);

Check(
  exactPattern('(I )should see "text"', { escapes: true }),
  {
    description: "The page's text, without its tags, has this in any case.",
    example: 'I should see "Welcome"',
  },
  ({ response }, text) => textContains(page(response), text, anyCase),
);

Check(
  exactPattern('(I )should not see "text"', { escapes: true }),
  { description: "The opposite.", example: 'I should not see "Error"' },
  ({ response }, text) => not(textContains(page(response), text, anyCase)),
);

Check(
  "the response should be equal to(:)",
  {
    description:
      'The trimmed body loosely equals the doc string, in which `\\"` stands for a quote.',
    example: withText("the response should be equal to:", "pong"),
    escapedQuotes: true,
  },
  ({ response, docString }) => textLooselyEquals(trimmedBodyText(response), docString),
);

Check(
  "the response should be empty",
  { description: "The body is nothing but white space.", example: "the response should be empty" },
  ({ response }) => textIs(trimmedBodyText(response), ""),
);

Check(
  "the response should be encoded in :encoding",
  {
    description: "The bytes are valid in that encoding, and the Content-Type names it.",
    example: 'the response should be encoded in "UTF-8"',
  },
  ({ response }, encoding) => bodyIsEncodedIn(response, encoding),
);

Then(
  "print last response",
  { description: "Prints the method, URL, status and body.", example: "print last response" },
  printResponse,
);

Then(
  "print the corresponding curl command",
  {
    description: "Prints a command that repeats the request.",
    example: "print the corresponding curl command",
  },
  ({ state: { listener, suite }, response }) =>
    listener.print(curlCommand(response.request, suite.settings, suite.secrets)),
);
