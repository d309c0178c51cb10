import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { basicAuthorization } from "../../http/headers";
import { stepsFor } from "../define";
import { getOAuthToken, logIn } from "./sessions";

const { Given } = stepsFor("authentication");

Given(
  "I am authenticating as :username with password :password",
  {
    origin: "imbo",
    secrets: ["password"],
    description:
      "Basic authentication. `imbo1` adds an Authorization value; `imbo` overrides every other.",
    example: 'I am authenticating as "ada" with password "open sesame"',
  },
  ({ state }, username, password) =>
    state.headers.authorize(basicAuthorization(username, password), state.dialect.basicAuthMode),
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
    origin: "imbo",
    secrets: ["password"],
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
    origin: "imbo",
    secrets: ["password", "clientSecret"],
    description: "The same, with a client secret.",
    example: `${GRANT_EXAMPLE} and client secret "hush"`,
    kinds: { path: "url" },
  },
  grant,
);

Given(
  exactPattern('I am authenticating as "user" with "password" password'),
  {
    origin: "WebApi",
    secrets: ["password"],
    description: "Replaces Authorization with Basic credentials.",
    example: 'I am authenticating as "ada" with "open sesame" password',
  },
  ({ state }, user, password) => state.headers.authorize(basicAuthorization(user, password)),
);

Given(
  exactPattern('I am successfully logged in with username: "user", and password: "password"'),
  {
    origin: "WebApi",
    secrets: ["password"],
    description:
      "Posts both as JSON to the `login` option's path, and sends the answer's token as a Bearer token from then on.",
    example: 'I am successfully logged in with username: "ada", and password: "open sesame"',
  },
  ({ state }, user, password) => logIn(state, user, password),
);

Given(
  "I am using the bearer token :token",
  {
    origin: "behat-api-jest",
    secrets: ["token"],
    description: "Sets Authorization for the scenario.",
    example: 'I am using the bearer token "{{ env.API_TOKEN }}"',
    kinds: { token: "header" },
  },
  ({ state }, token) => state.headers.authorize(`Bearer ${token}`),
);

Given(
  "I am not authenticated",
  {
    origin: "behat-api-jest",
    description: "Drops Authorization and all cookies.",
    example: "I am not authenticated",
  },
  ({ state }) => {
    state.headers.remove("Authorization");
    state.headers.remove("Cookie");
    state.cookies.clear();
  },
);
