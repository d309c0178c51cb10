import { asContainer, BODY, docStringJson } from "../../assertions/body";
import { findUnequalEntries, unwantedMatch } from "../../assertions/compare/equal";
import { headerHasLine } from "../../assertions/headers";
import { wholeNumber } from "../../assertions/length";
import { statusIs } from "../../assertions/status";
import { anyAsciiCase, textContains } from "../../assertions/text";
import { noDifferences, not } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { exchangeLine, PRINT_LIMITS, previewResponse } from "../../output/exchange";
import { vocabulary, withText } from "../vocabulary";

const { Check, Then } = vocabulary("WebApi");

export function printResponse({ state, response }: StepCall): void {
  state.listener.print(
    `${exchangeLine(response.request, response)}\n${previewResponse(response, PRINT_LIMITS)}`,
  );
}

for (const [sentence, example] of [
  ["(the )response code should be N", "the response code should be 200"],
  ['the response code should be "code"', 'the response code should be "200"'],
  ["the response code should N", "the response code should 200"],
] as const) {
  Check(
    exactPattern(sentence),
    { description: "The status is that number.", example },
    ({ response }, code) => statusIs(response, wholeNumber(code)),
  );
}

Check(
  exactPattern('(the )response should contain "text"', { escapes: true }),
  {
    description: 'The body has the text, in any ASCII case. `\\"` stands for a quote.',
    example: 'the response should contain "Ada"',
  },
  ({ state, response }, text) =>
    textContains(state.rest.responseText(response), text, anyAsciiCase),
);

Check(
  exactPattern('(the )response should not contain "text"', { escapes: true }),
  {
    description:
      "The body lacks the text: in this case for `webapi`, in any ASCII case for `behatch`.",
    example: 'the response should not contain "Grace"',
  },
  ({ state: { rest }, response }, text) =>
    not(textContains(rest.responseText(response), text, rest.notContainCasing)),
);

Check(
  exactPattern("(the )response should contain json:"),
  {
    description: "Each top-level key is in the body, with a whole and loosely equal value.",
    example: withText("the response should contain json:", '{"name": "Ada"}'),
  },
  ({ json, docString }) => {
    const expected = asContainer(docStringJson(docString), "the doc string");
    return noDifferences(
      findUnequalEntries(expected, asContainer(json, BODY)),
      "The response body differs",
      unwantedMatch(BODY, "contain", expected),
    );
  },
);

Check(
  "the response header :name should be equal to :value",
  {
    description: "One of the header's lines is exactly that.",
    example: 'the response header "Location" should be equal to "/users/7"',
  },
  ({ response }, name, value) => headerHasLine(response.headers, name, value),
);

Then(
  "print response",
  { description: "Prints the method, URL, status and body.", example: "print response" },
  printResponse,
);
