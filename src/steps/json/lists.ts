import { BODY } from "../../assertions/body";
import { atLeast, atMost, exactly, wholeNumber } from "../../assertions/length";
import { isEmptyObject, listHasLength } from "../../assertions/nodes";
import { stepsFor } from "../define";

const { Check } = stepsFor("json");

// Version 1 says "an array" where version 6 says "a JSON array".
for (const [empty, array] of [
  ["an empty array", "an array"],
  ["an empty JSON array", "a JSON array"],
] as const) {
  const isEmpty = `the response body is ${empty}` as const;
  Check(
    isEmpty,
    { origin: "imbo", description: "The body is `[]`.", example: isEmpty },
    ({ json }) => listHasLength({ name: BODY, value: json }, exactly, 0),
  );

  for (const [words, bound] of [
    ["of length", exactly],
    ["with a length of at least", atLeast],
    ["with a length of at most", atMost],
  ] as const) {
    Check(
      `the response body is ${array} ${words} :length`,
      {
        origin: "imbo",
        description: "The body is a JSON list, and this counts its items.",
        keywords: ["list", "count", "size"],
        example: `the response body is ${array} ${words} 3`,
        negative: (length) => bound.holds(0, Number(length)),
      },
      ({ json }, length) => listHasLength({ name: BODY, value: json }, bound, wholeNumber(length)),
    );
  }
}

Check(
  "the response body is an empty JSON object",
  {
    origin: "imbo",
    description: "The body is `{}`.",
    example: "the response body is an empty JSON object",
  },
  ({ json }) => isEmptyObject({ name: BODY, value: json }),
);
