import { asContainer, BODY, docStringJson } from "../../assertions/body";
import type { JsonCheck } from "../../assertions/compare/vocabulary";
import { not, type Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { stepsFor, withText } from "../define";

const { Check, Given } = stepsFor("json");

function checkBody(
  { state, json, docString }: StepCall,
  check: JsonCheck,
  negated = false,
): Verdict {
  const expected = asContainer(docStringJson(docString), "the doc string");
  const body = { name: BODY, value: asContainer(json, BODY) };
  return check(body, expected, { userMatchers: state.host.matchers, jwts: state.jwts, negated });
}

Check(
  "the response body contains JSON:",
  {
    origin: "imbo",
    docString: "required",
    description:
      "The JSON body has all that the doc string has, and may have more. List items may come in any order, and matcher functions such as `@gt(0)` stand for values.",
    example: withText("the response body contains JSON:", '{"id": "@gt(0)", "tags": ["oak"]}'),
    recommended: true,
    keywords: ["subset", "partial", "include", "fields", "like"],
  },
  (call) => checkBody(call, call.state.dialect.comparing.bodyContainsJson),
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
  (call) => not(checkBody(call, call.state.dialect.comparing.bodyContainsJson, true)),
);

Check(
  "the response body contains:",
  {
    origin: "imbo",
    docString: "required",
    description:
      "As `the response body contains JSON:`. In the Behat dialects it has the rules of imbo's version 1.",
    example: withText(
      "the response body contains:",
      '{"name": "<re>/^A/</re>", "tags": "@atLeast(1)"}',
    ),
  },
  (call) => checkBody(call, call.state.dialect.comparing.bodyContains),
);

Check(
  exactPattern("(the )response should contain json:"),
  {
    origin: "WebApi",
    docString: "required",
    description:
      "As `the response body contains JSON:`. In the Behat dialects it has the rules of WebApiExtension.",
    example: withText("the response should contain json:", '{"name": "Ada"}'),
  },
  (call) => checkBody(call, call.state.dialect.comparing.shouldContainJson),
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
  (call) => checkBody(call, call.state.dialect.comparing.isSuperset),
);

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
    keywords: ["token", "claims"],
  },
  ({ state, docString }, name, secret) =>
    state.jwts.set(name, { secret, claims: docStringJson(docString) }),
);
