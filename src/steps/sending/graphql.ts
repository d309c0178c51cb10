import { docStringJson } from "../../assertions/body";
import { printJson } from "../../json/print";
import type { JsonObject } from "../../json/value";
import { stepsFor, withText } from "../define";
import { sendNextRequest } from "./send";

const { Given, When } = stepsFor("sending");

Given(
  "I have the following GraphQL variables:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description: "The `variables` of the next GraphQL request.",
    example: withText("I have the following GraphQL variables:", '{"id": 7}'),
  },
  ({ state, docString }) => state.content.setGraphqlVariables(docStringJson(docString)),
);

When(
  "I send the following GraphQL request:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description:
      "Posts the doc string as `query` to `graphql` below the base path. In the strict dialect, `errors` in the response fail the scenario unless a step checks the body.",
    keywords: ["query", "mutation"],
    kinds: { docString: "graphql" },
    example: withText(
      "I send the following GraphQL request:",
      "query ($id: ID!) { user(id: $id) { name } }",
    ),
  },
  async (call) => {
    const { state, docString } = call;
    const request: JsonObject = new Map([["query", docString]]);
    const variables = state.content.takeGraphqlVariables();
    if (variables !== undefined) request.set("variables", variables);
    await sendNextRequest(call, "POST", "graphql", {
      body: state.dialect.jsonBody(printJson(request)),
    });
    state.requireLatest().isGraphql = true;
  },
);
