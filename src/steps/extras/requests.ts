import { docStringJson } from "../../assertions/body";
import { sendRest } from "../../context/sending";
import { JSON_TYPE, textBody } from "../../http/body";
import { printJson } from "../../json/print";
import type { JsonObject } from "../../json/value";
import { vocabulary, withText } from "../vocabulary";

const { Given, When } = vocabulary("Extras");

Given(
  "I am using the bearer token :token",
  {
    description: "Sets Authorization for the scenario.",
    example: 'I am using the bearer token "{{ env.API_TOKEN }}"',
    kinds: { token: "header" },
  },
  ({ state }, token) => state.headers.authorize(`Bearer ${token}`),
);

Given(
  "I am not authenticated",
  { description: "Drops Authorization and all cookies.", example: "I am not authenticated" },
  ({ state }) => {
    state.headers.remove("Authorization");
    state.headers.remove("Cookie");
    state.cookies.clear();
  },
);

Given(
  "I have the following GraphQL variables:",
  {
    description: "The `variables` of the next GraphQL request.",
    example: withText("I have the following GraphQL variables:", '{"id": 7}'),
  },
  ({ state, docString }) => (state.graphqlVariables = docStringJson(docString)),
);

When(
  "I send the following GraphQL request:",
  {
    description: "Posts the doc string as `query` to `graphql` below the base path.",
    example: withText(
      "I send the following GraphQL request:",
      "query ($id: ID!) { user(id: $id) { name } }",
    ),
  },
  (context) => {
    const { state, docString } = context;
    const request: JsonObject = new Map([["query", docString]]);
    if (state.graphqlVariables !== undefined) request.set("variables", state.graphqlVariables);
    state.graphqlVariables = undefined;
    return sendRest(context, "POST", "graphql", { body: textBody(printJson(request), JSON_TYPE) });
  },
);
