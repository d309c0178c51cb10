import {
  bodyEqualsFile,
  bodyIsEmpty,
  bodyIsEncodedIn,
  bodyText,
  trimmedBodyText,
} from "../../assertions/body";
import { textContains, textEquals, textIs, textMatches, type Subject } from "../../assertions/text";
import { not, type Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { readBytes } from "../../files/read";
import { collapseSpaces, pageText } from "../../xml/page-text";
import { IS_NOT, stepsFor, withText } from "../define";

const { Check, CheckAndOpposite } = stepsFor("body");

CheckAndOpposite(
  "the response body is:",
  IS_NOT,
  {
    origin: "imbo",
    docString: "required",
    description: "The body is exactly the doc string, with no trimming and no JSON comparison.",
    example: withText("the response body is:", "pong"),
  },
  ({ response, docString }) => textIs(bodyText(response), docString),
);

Check(
  "the response body matches:",
  {
    origin: "imbo",
    docString: "required",
    description: "The body matches the regular expression in the doc string.",
    example: withText("the response body matches:", "/^pong$/i"),
  },
  ({ state, response, docString }) =>
    textMatches(bodyText(response), docString, state.dialect.comparing.values),
);

Check(
  "the response body is empty",
  {
    origin: "imbo",
    description: "The body has no bytes.",
    example: "the response body is empty",
    keywords: ["204", "content"],
  },
  ({ response }) => bodyIsEmpty(response.bytes),
);

Check(
  exactPattern('(the )response should contain "text"', { escapes: true }),
  {
    origin: "WebApi",
    description: 'The body has this string in it. `\\"` stands for a quote.',
    example: 'the response should contain "Ada"',
    recommended: true,
    keywords: ["body", "text", "include", "substring"],
  },
  ({ state: { dialect }, response }, text) =>
    textContains(dialect.responseText(response), text, dialect.comparing.asciiCasing),
);

Check(
  exactPattern('(the )response should not contain "text"', { escapes: true }),
  {
    origin: "WebApi",
    description: "The body does not have this string in it.",
    example: 'the response should not contain "Grace"',
  },
  ({ state: { dialect }, response }, text) =>
    not(textContains(dialect.responseText(response), text, dialect.notContainCasing)),
);

function pageHas({ state, response }: StepCall, wanted: string): Verdict {
  const { hiddenElements, casing } = state.dialect.comparing;
  const page = { name: "the page's text", text: pageText(response.text, hiddenElements) };
  return textContains(page, wanted, casing);
}

Check(
  exactPattern('(I )should see "text"', { escapes: true }),
  {
    origin: "Mink",
    description: "The text of an HTML page, without its tags, has this string in it.",
    example: 'I should see "Welcome"',
  },
  pageHas,
);

Check(
  exactPattern('(I )should not see "text"', { escapes: true }),
  { origin: "Mink", description: "The page's text lacks it.", example: 'I should not see "Error"' },
  // The page's text has only single spaces, so it would lack any string with others.
  (call, text) => not(pageHas(call, collapseSpaces(text))),
);

const wholeBody = ({ state, response }: StepCall): Subject =>
  state.dialect.comparing.trimsBody ? trimmedBodyText(response) : bodyText(response);

Check(
  "the response should be equal to(:)",
  {
    origin: "Behatch",
    docString: "required",
    description: "The body, as a string, equals the doc string.",
    example: withText("the response should be equal to:", "pong"),
    escapedQuotes: true,
  },
  (call) => textEquals(wholeBody(call), call.docString, call.state.dialect.comparing.values),
);

Check(
  "the response body should be equal to the file :path",
  {
    origin: "behat-api-jest",
    description: "The body and the file are the same, byte for byte.",
    example: 'the response body should be equal to the file "files/report.pdf"',
    keywords: ["download", "binary", "image", "pdf"],
  },
  ({ state, response }, path) => bodyEqualsFile(response.bytes, readBytes(state.file(path)), path),
);

Check(
  "the response should be empty",
  {
    origin: "Behatch",
    description: "The response has no body.",
    example: "the response should be empty",
  },
  (call) => textIs(wholeBody(call), ""),
);

Check(
  "the response should be encoded in :encoding",
  {
    origin: "Behatch",
    description: "The bytes are valid in that encoding, and the Content-Type names it.",
    example: 'the response should be encoded in "UTF-8"',
    // It only rules out another encoding.
    negative: true,
  },
  ({ response }, encoding) => bodyIsEncodedIn(response, encoding),
);
