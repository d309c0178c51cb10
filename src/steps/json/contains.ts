import { asContainer, BODY, docStringJson } from "../../assertions/body";
import { SUPERSET_RULES } from "../../assertions/compare/contains";
import { findUnequalEntries } from "../../assertions/compare/equal";
import { comparisonVerdict } from "../../assertions/compare/findings";
import { not } from "../../assertions/verdict";
import { exactPattern } from "../../dsl/patterns";
import { stepsFor, withText } from "../define";
import { bodyContains, containsAsImbo1, containsAsImbo6 } from "./contains-checks";

const { Check, Given } = stepsFor("json");

Given(
  "the response body contains a JWT identified by :name, signed with :secret:",
  {
    origin: "imbo",
    secrets: ["secret"],
    docString: "required",
    description: "Asserts nothing: it registers the claims that `@jwt(name)` expects.",
    example: withText(
      'the response body contains a JWT identified by "session", signed with "a-secret-of-thirty-two-bytes-...":',
      '{"sub": "ada"}',
    ),
  },
  ({ state, docString }, name, secret) =>
    state.jwts.set(name, { secret, claims: docStringJson(docString) }),
);

Check(
  "the response body contains:",
  {
    origin: "imbo",
    docString: "required",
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
    origin: "imbo",
    docString: "required",
    description: "A subset of the JSON body, by the rules of version 6.",
    example: withText("the response body contains JSON:", '{"id": "@gt(0)", "tags[0]": "oak"}'),
  },
  containsAsImbo6,
);

Check(
  exactPattern("(the )response should contain json:"),
  {
    origin: "WebApi",
    docString: "required",
    description: "Each top-level key is in the body, with a whole and loosely equal value.",
    example: withText("the response should contain json:", '{"name": "Ada"}'),
  },
  ({ json, docString }) => {
    const expected = asContainer(docStringJson(docString), "the doc string");
    const differences = findUnequalEntries(expected, asContainer(json, BODY));
    return comparisonVerdict(BODY, "contain", expected, differences);
  },
);

Check(
  "the response body does not contain JSON:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description:
      "The opposite of `the response body contains JSON:`. A body that is not JSON fails.",
    example: withText("the response body does not contain JSON:", '{"role": "admin"}'),
  },
  (call) => not(containsAsImbo6(call)),
);

Check(
  "the JSON should be a superset of:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description:
      "The doc string is a subset at every depth. Lists compare by position, and types are strict.",
    example: withText("the JSON should be a superset of:", '{"lines": [{"sku": "k1"}]}'),
  },
  (call) => bodyContains(call, docStringJson(call.docString), SUPERSET_RULES),
);
