import { BODY, bodyIsJson, docStringJson } from "../../assertions/body";
import { sameDocument, unwantedMatch } from "../../assertions/compare/equal";
import { differencesOf } from "../../assertions/compare/findings";
import { noDifferences, type Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { loadDocument, type Place } from "../../contracts/place";
import { inlineSchema, satisfiesSchema, swaggerDefinition } from "../../contracts/schema/check";
import { BEHATCH_DRAFT } from "../../contracts/schema/drafts";
import { printJson } from "../../json/print";
import { PRINT_LIMITS } from "../../output/exchange";
import { SHOULD_NOT, vocabulary, withText } from "../vocabulary";

const { Check, CheckAndOpposite, Then } = vocabulary("Behatch and Mink");
const INVALID: [string, string] = ["valid", "invalid"];

const satisfies = ({ json }: StepCall, schema: Place): Verdict =>
  satisfiesSchema(json, BODY, schema, BEHATCH_DRAFT);

CheckAndOpposite(
  "the response should be in JSON",
  SHOULD_NOT,
  {
    description: "The body is strict JSON, whatever its Content-Type.",
    example: "the response should be in JSON",
  },
  ({ response }) => bodyIsJson(response),
);

Check(
  "the JSON should be equal to:",
  {
    description: "The same document, with the same types and key order.",
    example: withText("the JSON should be equal to:", '{"id": 7, "name": "Ada"}'),
  },
  ({ json, docString }) => {
    const expected = docStringJson(docString);
    return noDifferences(
      differencesOf(sameDocument, expected, json),
      "The response body differs",
      unwantedMatch(BODY, "equal", expected),
    );
  },
);

CheckAndOpposite(
  "the JSON should be valid according to this schema:",
  INVALID,
  {
    description: "The body satisfies the JSON Schema in the doc string.",
    example: withText("the JSON should be valid according to this schema:", '{"required": ["id"]}'),
  },
  (context) =>
    satisfies(context, inlineSchema(docStringJson(context.docString), context.state.file("."))),
);

CheckAndOpposite(
  "the JSON should be valid according to the schema :file",
  INVALID,
  {
    description: "The same, with a JSON or YAML file.",
    example: 'the JSON should be valid according to the schema "schemas/user.json"',
  },
  (context, file) => satisfies(context, loadDocument(context.state.file(file))),
);

CheckAndOpposite(
  "the JSON should be valid according to swagger :file dump schema :name",
  SHOULD_NOT,
  {
    description: "The same, with a named schema of a Swagger document.",
    example: 'the JSON should be valid according to swagger "swagger.json" dump schema "User"',
  },
  (context, file, name) => satisfies(context, swaggerDefinition(context.state.file(file), name)),
);

Then(
  "print last JSON response",
  { description: "Pretty-prints the body.", example: "print last JSON response" },
  ({ state, json }) =>
    state.listener.print(printJson(json, { pretty: true, limit: PRINT_LIMITS.characters })),
);
