import { BODY, bodyIsEmpty, bodyText } from "../../assertions/body";
import { atLeast, atMost, exactly, wholeNumber } from "../../assertions/length";
import { isEmptyObject, listHasLength } from "../../assertions/nodes";
import { textIs, textMatches } from "../../assertions/text";
import { containsAsImbo1, containsAsImbo6 } from "../../context/contains";
import { IS_NOT, vocabulary, withText } from "../vocabulary";

const { Check, CheckAndOpposite } = vocabulary("imbo");

CheckAndOpposite(
  "the response body is:",
  IS_NOT,
  {
    description: "The exact text, with no trimming and no JSON comparison.",
    example: withText("the response body is:", "pong"),
  },
  ({ response, docString }) => textIs(bodyText(response), docString),
);

Check(
  "the response body matches:",
  {
    description: "The doc string is a PCRE pattern.",
    example: withText("the response body matches:", "/^pong$/i"),
  },
  ({ response, docString }) => textMatches(bodyText(response), docString),
);

Check(
  "the response body is empty",
  { description: "It has no bytes.", example: "the response body is empty" },
  ({ response }) => bodyIsEmpty(response.bytes),
);

// Version 1 says "an array" where version 6 says "a JSON array".
for (const [empty, array] of [
  ["an empty array", "an array"],
  ["an empty JSON array", "a JSON array"],
] as const) {
  const isEmpty = `the response body is ${empty}` as const;
  Check(isEmpty, { description: "The body is `[]`.", example: isEmpty }, ({ json }) =>
    listHasLength({ name: BODY, value: json }, exactly, 0),
  );

  for (const [words, bound] of [
    ["of length", exactly],
    ["with a length of at least", atLeast],
    ["with a length of at most", atMost],
  ] as const) {
    Check(
      `the response body is ${array} ${words} :length`,
      {
        description: "The body is a JSON list, and this counts its items.",
        example: `the response body is ${array} ${words} 3`,
      },
      ({ json }, length) => listHasLength({ name: BODY, value: json }, bound, wholeNumber(length)),
    );
  }
}

Check(
  "the response body is an empty JSON object",
  { description: "The body is `{}`.", example: "the response body is an empty JSON object" },
  ({ json }) => isEmptyObject({ name: BODY, value: json }),
);

Check(
  "the response body contains:",
  {
    description: "A subset of the JSON body, by the rules of version 1.",
    example: withText(
      "the response body contains:",
      '{"name": "<re>/^A/</re>", "tags": "@atLeast(1)"}',
    ),
  },
  containsAsImbo1,
);

Check(
  "the response body contains JSON:",
  {
    description: "A subset of the JSON body, by the rules of version 6.",
    example: withText("the response body contains JSON:", '{"id": "@gt(0)", "tags[0]": "oak"}'),
  },
  containsAsImbo6,
);
