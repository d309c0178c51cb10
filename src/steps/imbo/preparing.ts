import { docStringJson } from "../../assertions/body";
import { getOAuthToken } from "../../context/authentication";
import type { ScenarioState } from "../../context/scenario-state";
import type { StepCall } from "../../context/step-call";
import { readBytes } from "../../files/read";
import { filePart, textBody, textPart } from "../../http/body";
import { guessType } from "../../http/guess-type";
import { basicAuthorization } from "../../http/headers";
import { vocabulary, withRows, withText } from "../vocabulary";

const { Given } = vocabulary("imbo");

export function setFileBody(state: ScenarioState, name: string, type?: string): void {
  const file = state.file(name);
  const bytes = readBytes(file);
  state.content.setBody({ bytes, file });
  state.headers.set("Content-Type", type ?? guessType(bytes));
}

Given(
  "the :header request header is :value",
  {
    description:
      "Sets a header for the scenario. `imbo1` adds a value; `imbo` replaces all values.",
    example: 'the "Accept" request header is "application/json"',
    kinds: { value: "header" },
  },
  ({ state }, header, value) => state.imbo.setHeader(state.headers, header, value),
);

Given(
  "the :header request header contains :value",
  {
    description: "Adds a value to a header.",
    example: 'the "Accept" request header contains "text/html"',
    kinds: { value: "header" },
  },
  ({ state }, header, value) => state.headers.add(header, value),
);

Given(
  "I am authenticating as :username with password :password",
  {
    description:
      "Basic authentication. `imbo1` adds an Authorization value; `imbo` overrides every other.",
    example: 'I am authenticating as "ada" with password "open sesame"',
  },
  ({ state }, username, password) =>
    state.imbo.authenticate(state.headers, basicAuthorization(username, password)),
);

const GRANT =
  "I get an OAuth token using password grant from :path with :username and :password in scope :scope using client ID :clientId";
const GRANT_EXAMPLE =
  'I get an OAuth token using password grant from "/token" with "ada" and "open sesame" in scope "read" using client ID "web"';

function grant({ state }: StepCall, path: string, ...values: string[]): Promise<void> {
  return getOAuthToken(
    state,
    path,
    ["username", "password", "scope", "client_id", "client_secret"].map((name, index) => [
      name,
      values[index] ?? "",
    ]),
  );
}

Given(
  GRANT,
  {
    description:
      "Posts a password grant, and sends its `access_token` as a Bearer token from then on.",
    example: GRANT_EXAMPLE,
    kinds: { path: "url" },
  },
  grant,
);

Given(
  `${GRANT} and client secret :clientSecret`,
  {
    description: "The same, with a client secret.",
    example: `${GRANT_EXAMPLE} and client secret "hush"`,
    kinds: { path: "url" },
  },
  grant,
);

Given(
  "the following form parameters are set:",
  {
    description: "Adds to a URL-encoded form, which makes the default method POST.",
    example: withRows(
      "the following form parameters are set:",
      ["name", "value"],
      ["city", "Oslo"],
    ),
  },
  ({ state, table }) => state.content.addToForm(table.columns("name", "value")),
);

Given(
  "the following multipart form parameters are set:",
  {
    description: "Adds one text part for each row.",
    example: withRows(
      "the following multipart form parameters are set:",
      ["name", "value"],
      ["title", "Dawn"],
    ),
  },
  ({ state, table }) =>
    table.columns("name", "value").forEach((field) => state.content.addPart(textPart(field))),
);

Given(
  "I attach :path to the request as :partName",
  {
    description: "Adds a file part, typed by its extension.",
    example: 'I attach "files/dawn.png" to the request as "photo"',
  },
  ({ state }, path, partName) => state.content.addPart(filePart(partName, state.file(path))),
);

Given(
  "the query parameter :name is :value",
  {
    description:
      "Sets a query parameter. Once one is set, the query written in the path is dropped.",
    example: 'the query parameter "page" is 2',
  },
  ({ state }, name, value) => state.content.setQuery(name, value),
);

Given(
  "the query parameter :name is:",
  {
    description: "Sets a list, sent as `name[0]`, `name[1]`…",
    example: withRows('the query parameter "tag" is:', ["value"], ["oak"]),
  },
  ({ state, table }, name) => state.content.setQuery(name, table.columns("value").flat()),
);

Given(
  "the following query parameters are set:",
  {
    description: "Sets each row in turn.",
    example: withRows("the following query parameters are set:", ["name", "value"], ["page", "2"]),
  },
  ({ state, table }) =>
    table.columns("name", "value").forEach(([name, value]) => state.content.setQuery(name, value)),
);

Given(
  "the request body is:",
  {
    description: "Sets the body, byte for byte, and no Content-Type.",
    example: withText("the request body is:", '{"name": "Ada"}'),
  },
  ({ state, docString }) => state.content.setBody(textBody(docString)),
);

Given(
  "the request body contains :path",
  {
    description: "Sets the body to a file, and the Content-Type to what its content looks like.",
    example: 'the request body contains "files/order.json"',
  },
  ({ state }, path) => setFileBody(state, path),
);

Given(
  "the response body contains a JWT identified by :name, signed with :secret:",
  {
    description: "Asserts nothing: it registers the claims that `@jwt(name)` expects.",
    example: withText(
      'the response body contains a JWT identified by "session", signed with "a-secret-of-thirty-two-bytes-...":',
      '{"sub": "ada"}',
    ),
  },
  ({ state, docString }, name, secret) =>
    state.jwts.set(name, { secret, claims: docStringJson(docString) }),
);
