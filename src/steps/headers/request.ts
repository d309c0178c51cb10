import { exactPattern } from "../../dsl/patterns";
import { Failure } from "../../errors/failure";
import { quote } from "../../text/words";
import { stepsFor } from "../define";

const { Given } = stepsFor("headers");

Given(
  "the :header request header is :value",
  {
    origin: "imbo",
    namedBy: { value: "header" },
    description: "Sets a header for the rest of the scenario. `imbo1` adds to its earlier values.",
    recommended: true,
    keywords: ["set", "accept", "content-type", "key"],
    example: 'the "Accept" request header is "application/json"',
    kinds: { value: "header" },
  },
  ({ state }, header, value) => state.headers.set(header, value, state.dialect.requestHeaderMode),
);

Given(
  "the :header request header contains :value",
  {
    origin: "imbo",
    namedBy: { value: "header" },
    description: "Adds a value to a header.",
    example: 'the "Accept" request header contains "text/html"',
    kinds: { value: "header" },
  },
  ({ state }, header, value) => state.headers.set(header, value, "append"),
);

const HEADER_OPTION = /^headers\//;

Given(
  exactPattern('I set header "name" with value "value"'),
  {
    origin: "WebApi",
    namedBy: { value: "name" },
    description:
      "Sets a header for the rest of the scenario. In `webapi`, a request with a bare method sends its earlier values too.",
    example: 'I set header "Content-Type" with value "application/json"',
    kinds: { value: "header" },
  },
  ({ state }, name, value) => state.headers.set(name, value, state.dialect.setHeaderMode),
);

Given(
  "when consuming the endpoint I use the :option of :value",
  {
    origin: "WebApi",
    namedBy: { value: "option" },
    description:
      "`headers/<name>` sets a header. In the Behat dialects, any other header of that name hides it.",
    example: 'when consuming the endpoint I use the "headers/content-type" of "application/json"',
    kinds: { value: "header" },
  },
  ({ state }, option, value) => {
    if (!HEADER_OPTION.test(option))
      throw new Failure(
        `The client option ${quote(option)} is not supported. Only "headers/<name>" is.`,
      );
    state.headers.set(option.replace(HEADER_OPTION, ""), value, state.dialect.clientHeaderMode);
  },
);

Given(
  "I have forgotten to set the :header",
  {
    origin: "WebApi",
    description: "Stops sending a header, named `<name>` or `headers/<name>`.",
    keywords: ["remove", "delete", "unset"],
    example: 'I have forgotten to set the "Authorization"',
  },
  ({ state }, header) => state.headers.remove(header.replace(HEADER_OPTION, "")),
);

Given(
  "I add :name header equal to :value",
  {
    origin: "Behatch",
    namedBy: { value: "name" },
    description: "Sets a header. In the Behat dialects it goes with the next request only.",
    example: 'I add "Accept" header equal to "application/ld+json"',
    kinds: { value: "header" },
  },
  ({ state }, name, value) => state.headers.set(name, value, state.dialect.addHeaderMode),
);
