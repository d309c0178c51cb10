import { BODY, docStringJson } from "../../assertions/body";
import type { Verdict } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { loadDocument, type Place } from "../../contracts/place";
import { lazy } from "../../util/memoize";
import { SHOULD_NOT, stepsFor, withText } from "../define";

const schemas = lazy(
  () => require("../../contracts/schema/check") as typeof import("../../contracts/schema/check"),
);

const { CheckAndOpposite } = stepsFor("json");

const INVALID: [string, string] = ["valid", "invalid"];

const satisfies = ({ state, json }: StepCall, schema: Place): Verdict =>
  schemas().satisfiesSchema(json, BODY, schema, state.dialect.comparing.schemaDraft);

CheckAndOpposite(
  "the JSON should be valid according to this schema:",
  INVALID,
  {
    origin: "Behatch",
    docString: "required",
    description: "The body satisfies the JSON Schema in the doc string.",
    example: withText("the JSON should be valid according to this schema:", '{"required": ["id"]}'),
  },
  (call) =>
    satisfies(call, schemas().inlineSchema(docStringJson(call.docString), call.state.file("."))),
);

CheckAndOpposite(
  "the JSON should be valid according to the schema :file",
  INVALID,
  {
    origin: "Behatch",
    description: "The body satisfies the JSON Schema in a JSON or YAML file.",
    recommended: true,
    keywords: ["validate", "shape", "contract"],
    example: 'the JSON should be valid according to the schema "schemas/user.json"',
  },
  (call, file) => satisfies(call, loadDocument(call.state.file(file))),
);

CheckAndOpposite(
  "the JSON should be valid according to swagger :file dump schema :name",
  SHOULD_NOT,
  {
    origin: "Behatch",
    description: "The body satisfies a named schema of a Swagger or OpenAPI document.",
    example: 'the JSON should be valid according to swagger "swagger.json" dump schema "User"',
  },
  (call, file, name) => satisfies(call, schemas().swaggerDefinition(call.state.file(file), name)),
);
