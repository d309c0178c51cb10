import { logIn } from "../../context/authentication";
import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { basicAuthorization } from "../../http/headers";
import { quote } from "../../text/words";
import { vocabulary } from "../vocabulary";

const { Given } = vocabulary("WebApi");
const HEADER_OPTION = /^headers\//;

Given(
  exactPattern('I set header "name" with value "value"'),
  {
    description:
      "Sets a header for the scenario. Set twice, a request with a bare method sends both values, and one with a quoted method the last.",
    example: 'I set header "Content-Type" with value "application/json"',
    kinds: { value: "header" },
  },
  ({ state }, name, value) => state.headers.add(name, value, { lastMayWin: true }),
);

Given(
  exactPattern('I am authenticating as "user" with "password" password'),
  {
    description: "Replaces Authorization with Basic credentials.",
    example: 'I am authenticating as "ada" with "open sesame" password',
  },
  ({ state }, user, password) => state.headers.authorize(basicAuthorization(user, password)),
);

Given(
  exactPattern('I am successfully logged in with username: "user", and password: "password"'),
  {
    description:
      "Posts both as JSON to the `login` option's path, and sends the answer's token as a Bearer token from then on.",
    example: 'I am successfully logged in with username: "ada", and password: "open sesame"',
  },
  ({ state }, user, password) => logIn(state, user, password),
);

Given(
  "when consuming the endpoint I use the :option of :value",
  {
    description:
      "`headers/<name>` sets a default header, which any other header of that name hides.",
    example: 'when consuming the endpoint I use the "headers/content-type" of "application/json"',
    kinds: { value: "header" },
  },
  ({ state }, option, value) => {
    if (!HEADER_OPTION.test(option))
      throw new Failure(
        `The client option ${quote(option)} is not supported. Only "headers/<name>" is.`,
      );
    state.headers.setDefault(option.replace(HEADER_OPTION, ""), value);
  },
);

Given(
  "I have forgotten to set the :header",
  {
    description: "Stops sending a header, named `<name>` or `headers/<name>`.",
    example: 'I have forgotten to set the "Authorization"',
  },
  ({ state }, header) => state.headers.remove(header.replace(HEADER_OPTION, "")),
);
