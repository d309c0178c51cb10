import { BODY, bodyIsJson, docStringJson } from "../../assertions/body";
import { sameDocument } from "../../assertions/compare/equal";
import { comparisonVerdict, differencesOf } from "../../assertions/compare/findings";
import { exposesKeys } from "../../assertions/exposed-keys";
import { not } from "../../assertions/verdict";
import { SHOULD_NOT, stepsFor, withText } from "../define";

const { Check, CheckAndOpposite } = stepsFor("json");

CheckAndOpposite(
  "the response should be in JSON",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The body is strict JSON, whatever its Content-Type.",
    example: "the response should be in JSON",
  },
  ({ response }) => bodyIsJson(response),
);

Check(
  "the JSON should be equal to:",
  {
    origin: "Behatch",
    docString: "required",
    description: "The same document, with the same types and key order.",
    example: withText("the JSON should be equal to:", '{"id": 7, "name": "Ada"}'),
  },
  ({ json, docString }) => {
    const expected = docStringJson(docString);
    return comparisonVerdict(BODY, "equal", expected, differencesOf(sameDocument, expected, json));
  },
);

Check(
  "the response should not expose :keys",
  {
    origin: "behat-api-jest",
    description: "None of the comma-separated keys is in the JSON body, at any depth.",
    example: 'the response should not expose "password, salt"',
  },
  ({ state, response, json }, written) => {
    const keys = written.match(/[^,\s]([^,]*[^,\s])?/g) ?? [];
    const exposure = exposesKeys(json, keys, BODY);
    if (exposure.holds) state.suite.secrets.noteForbidden(keys, response);
    return not(exposure);
  },
);
