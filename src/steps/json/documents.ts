import { BODY, bodyIsJson, docStringJson } from "../../assertions/body";
import { comparisonVerdict, differencesOf } from "../../assertions/compare/findings";
import { exposesKeys, refuseMiswrittenKeys } from "../../assertions/exposed-keys";
import { not } from "../../assertions/verdict";
import { SHOULD_NOT, stepsFor, withText } from "../define";

const { Check, CheckAndOpposite } = stepsFor("json");

CheckAndOpposite(
  "the response should be in JSON",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The body is valid JSON, whatever its Content-Type.",
    example: "the response should be in JSON",
    // It only rules out another format.
    negative: true,
  },
  ({ response }) => bodyIsJson(response),
);

Check(
  "the JSON should be equal to:",
  {
    origin: "Behatch",
    docString: "required",
    description:
      "The whole body is this document, with the same types and nothing more. In the Behat dialects the order of keys counts too.",
    example: withText("the JSON should be equal to:", '{"id": 7, "name": "Ada"}'),
    recommended: true,
    keywords: ["body", "exact", "whole", "same"],
  },
  ({ state, json, docString }) => {
    const { sameDocument } = state.dialect.comparing;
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
    recommended: true,
    keywords: ["leak", "secret", "password", "hidden", "field"],
  },
  ({ state, response, json }, written) => {
    const keys = written.match(/[^,\s]([^,]*[^,\s])?/g) ?? [];
    refuseMiswrittenKeys(json, keys);
    const exposure = exposesKeys(json, keys, BODY);
    if (exposure.holds) state.suite.secrets.noteForbidden(keys, response);
    return not(exposure);
  },
);
