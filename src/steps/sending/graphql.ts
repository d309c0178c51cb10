import { docStringJson } from "../../assertions/body";
import type { StepCall } from "../../context/step-call";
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

async function sendGraphql(call: StepCall, url: string): Promise<void> {
  const { state, docString } = call;
  const { jsonBody, graphqlAccept } = state.dialect;
  const json: JsonObject = new Map([["query", docString]]);
  const variables = state.content.takeGraphqlVariables();
  if (variables !== undefined) json.set("variables", variables);
  await sendNextRequest(call, "POST", url, {
    body: jsonBody(printJson(json)),
    accept: graphqlAccept,
  });
  state.requireLatest().isGraphql = true;
}

When(
  "I send the following GraphQL request:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description:
      "Posts the doc string as `query` to the `graphqlPath` option's URL. In the strict dialect, `errors` in the response fail the scenario unless a step checks the body.",
    keywords: ["query", "mutation"],
    kinds: { docString: "graphql" },
    example: withText(
      "I send the following GraphQL request:",
      "query ($id: ID!) { user(id: $id) { name } }",
    ),
  },
  (call) => sendGraphql(call, call.state.suite.settings.graphqlPath),
);

When(
  "I send the following GraphQL request to :url:",
  {
    origin: "behat-api-jest",
    docString: "required",
    description: "The same, to that endpoint.",
    keywords: ["query", "mutation"],
    kinds: { url: "url", docString: "graphql" },
    example: withText('I send the following GraphQL request to "/query":', "{ users { name } }"),
  },
  sendGraphql,
);
