import { bodyIsEmpty, bodyIsEncodedIn, bodyText, trimmedBodyText } from "../../assertions/body";
import {
  anyAsciiCase,
  anyCase,
  textContains,
  textIs,
  textLooselyEquals,
  textMatches,
  type Subject,
} from "../../assertions/text";
import { not } from "../../assertions/verdict";
import { exactPattern } from "../../dsl/patterns";
import type { HttpResponse } from "../../http/messages";
import { pageText } from "../../xml/page-text";
import { IS_NOT, stepsFor, withText } from "../define";

const { Check, CheckAndOpposite } = stepsFor("body");

CheckAndOpposite(
  "the response body is:",
  IS_NOT,
  {
    origin: "imbo",
    docString: "required",
    description: "The exact text, with no trimming and no JSON comparison.",
    example: withText("the response body is:", "pong"),
  },
  ({ response, docString }) => textIs(bodyText(response), docString),
);

Check(
  "the response body matches:",
  {
    origin: "imbo",
    docString: "required",
    description: "The doc string is a PCRE pattern.",
    example: withText("the response body matches:", "/^pong$/i"),
  },
  ({ response, docString }) => textMatches(bodyText(response), docString),
);

Check(
  "the response body is empty",
  { origin: "imbo", description: "It has no bytes.", example: "the response body is empty" },
  ({ response }) => bodyIsEmpty(response.bytes),
);

Check(
  exactPattern('(the )response should contain "text"', { escapes: true }),
  {
    origin: "WebApi",
    description: 'The body has the text, in any ASCII case. `\\"` stands for a quote.',
    example: 'the response should contain "Ada"',
  },
  ({ state, response }, text) =>
    textContains(state.dialect.responseText(response), text, anyAsciiCase),
);

Check(
  exactPattern('(the )response should not contain "text"', { escapes: true }),
  {
    origin: "WebApi",
    description:
      "The body lacks the text: in this case for `webapi`, in any ASCII case for `behatch`.",
    example: 'the response should not contain "Grace"',
  },
  ({ state: { dialect }, response }, text) =>
    not(textContains(dialect.responseText(response), text, dialect.notContainCasing)),
);

const page = ({ text }: HttpResponse): Subject => ({
  name: "the page's text",
  text: pageText(text),
});

Check(
  exactPattern('(I )should see "text"', { escapes: true }),
  {
    origin: "Mink",
    description: "The page's text, without its tags, has this in any case.",
    example: 'I should see "Welcome"',
  },
  ({ response }, text) => textContains(page(response), text, anyCase),
);

Check(
  exactPattern('(I )should not see "text"', { escapes: true }),
  { origin: "Mink", description: "The opposite.", example: 'I should not see "Error"' },
  ({ response }, text) => not(textContains(page(response), text, anyCase)),
);

Check(
  "the response should be equal to(:)",
  {
    origin: "Behatch",
    docString: "required",
    description:
      'The trimmed body loosely equals the doc string, in which `\\"` stands for a quote.',
    example: withText("the response should be equal to:", "pong"),
    escapedQuotes: true,
  },
  ({ response, docString }) => textLooselyEquals(trimmedBodyText(response), docString),
);

Check(
  "the response should be empty",
  {
    origin: "Behatch",
    description: "The body is nothing but white space.",
    example: "the response should be empty",
  },
  ({ response }) => textIs(trimmedBodyText(response), ""),
);

Check(
  "the response should be encoded in :encoding",
  {
    origin: "Behatch",
    description: "The bytes are valid in that encoding, and the Content-Type names it.",
    example: 'the response should be encoded in "UTF-8"',
  },
  ({ response }, encoding) => bodyIsEncodedIn(response, encoding),
);
