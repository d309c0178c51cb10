import type { StepCall } from "../../context/step-call";
import { exactPattern } from "../../dsl/patterns";
import { formBody } from "../../http/body";
import type { Field } from "../../http/form";
import { basicAuthorization, HeaderList } from "../../http/headers";
import { logInWithPassword } from "../../logins/logins";
import type { LoginRoute } from "../../logins/route";
import { readToken, requireStatus, tokenSession } from "../../logins/sessions";
import { AS_BEARER } from "../../options/users";
import { stepsFor } from "../define";
import { identityOf } from "./users";

const { Given } = stepsFor("authentication");

Given(
  "I am logged in as :name",
  {
    origin: "behat-api-jest",
    description:
      "Becomes that entry of the `users` option, and drops the earlier user's headers and cookies.",
    recommended: true,
    keywords: ["login", "log in", "sign in", "session", "oauth", "role"],
    example: 'I am logged in as "ada"',
  },
  async (call, name) => call.state.authentication.become(await identityOf(call, name)),
);

Given(
  "I am authenticating as :username with password :password",
  {
    origin: "imbo",
    secrets: ["password"],
    description:
      "Basic authentication. `imbo1` adds an Authorization value; `imbo` overrides every other.",
    keywords: ["login"],
    example: 'I am authenticating as "ada" with password "open sesame"',
  },
  ({ state }, username, password) =>
    state.authentication.authorize(
      basicAuthorization(username, password),
      state.dialect.basicAuthMode,
    ),
);

const GRANT =
  "I get an OAuth token using password grant from :path with :username and :password in scope :scope using client ID :clientId";

const GRANT_EXAMPLE =
  'I get an OAuth token using password grant from "/token" with "ada" and "open sesame" in scope "read" using client ID "web"';

const GRANT_FIELDS = ["username", "password", "scope", "client_id", "client_secret"];

async function grant({ state }: StepCall, path: string, ...values: string[]): Promise<void> {
  const { content, headers, dialect } = state;
  state.authentication.dropUser();
  const fields = GRANT_FIELDS.map((name, index): Field => [name, values[index] ?? ""]);
  const body = formBody([
    ["grant_type", "password"],
    ...fields.filter(([, value]) => value !== ""),
  ]);
  const url = content.urlForGrant(state.url(path, dialect.requestStyle));
  await state.send(
    { method: "POST", url, headers: headers.take(), body },
    state.sending(dialect.requestStyle),
  );
  const what = "The OAuth password grant";
  requireStatus(state.response, "200", what);
  const token = readToken(state.response, { tokenNode: "access_token" }, what);
  const session = tokenSession(state.suite, token, state.response, AS_BEARER);
  state.authentication.useToken(session, dialect.grantMode);
}

async function logIn({ state }: StepCall, username: string, password: string): Promise<void> {
  const {
    suite,
    authentication,
    dialect: { sendStyle },
  } = state;
  authentication.dropUser();
  const route: LoginRoute = {
    suite,
    headers: state.headers.forLogin(),
    ownHeaders: new HeaderList(),
    url: (written) => state.url(written, sendStyle),
    send: (request) => state.sendAside(request, state.sending(sendStyle)),
  };
  authentication.useToken(await logInWithPassword(route, username, password));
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
  ({ state }, user, password) => state.authentication.authorize(basicAuthorization(user, password)),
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
  (call, user, password) => logIn(call, user, password),
);

Given(
  "I am using the bearer token :token",
  {
    origin: "behat-api-jest",
    secrets: ["token"],
    description: "Sets Authorization for the rest of the scenario.",
    recommended: true,
    keywords: ["login", "jwt"],
    example: 'I am using the bearer token "{{ env.API_TOKEN }}"',
    kinds: { token: "header" },
  },
  ({ state }, token) => state.authentication.authorize(`Bearer ${token}`),
);

Given(
  "I am not authenticated",
  {
    origin: "behat-api-jest",
    description:
      "Drops Authorization, all cookies, a named user's headers, and credentials in `baseUri`.",
    recommended: true,
    keywords: ["logout", "anonymous", "sign out", "log out"],
    example: "I am not authenticated",
  },
  ({ state }) => state.authentication.clear(),
);
