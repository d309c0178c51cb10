import {
  existingHeader,
  expiresInFuture,
  headerExists,
  headerText,
} from "../../assertions/headers";
import {
  anyAsciiCase,
  anyCase,
  textContains,
  textLooselyEquals,
  textMatches,
} from "../../assertions/text";
import { not } from "../../assertions/verdict";
import { headerLines } from "../../output/exchange";
import { readPattern } from "../../pcre/pattern";
import { SHOULD_NOT, vocabulary } from "../vocabulary";

const { Check, CheckAndOpposite, Then } = vocabulary("Behatch and Mink");

Check(
  "the header :name should be equal to :value",
  {
    description: "Its joined values loosely equal this, in any case. A missing header fails.",
    example: 'the header "Content-Type" should be equal to "application/json"',
  },
  ({ response }, name, value) =>
    textLooselyEquals(existingHeader(response.headers, name), value, anyAsciiCase),
);

Check(
  "the header :name should not be equal to :value",
  {
    description: "Its first line does not. A missing header is the empty text.",
    example: 'the header "Content-Type" should not be equal to "text/html"',
  },
  ({ response: { headers } }, name, value) =>
    not(textLooselyEquals(headerText(headers, name, headers.values(name)[0]), value, anyAsciiCase)),
);

CheckAndOpposite(
  "the header :name should contain :value",
  SHOULD_NOT,
  {
    description: "It has the text, in any case. A missing header fails this and its opposite.",
    example: 'the header "Content-Type" should contain "json"',
  },
  ({ response }, name, value) =>
    textContains(existingHeader(response.headers, name), value, anyCase),
);

CheckAndOpposite(
  "the header :name should match :pattern",
  SHOULD_NOT,
  {
    description: "It is there and matches a PCRE pattern.",
    example: 'the header "Location" should match "#^/users/\\d+$#"',
  },
  ({ response: { headers } }, name, pattern) => {
    // A malformed pattern fails the step even if there is nothing to match.
    readPattern(pattern);
    return headers.has(name)
      ? textMatches(headerText(headers, name), pattern)
      : headerExists(headers, name);
  },
);

Check(
  "the header :name should not exist",
  { description: "It is absent.", example: 'the header "X-Powered-By" should not exist' },
  ({ response }, name) => not(headerExists(response.headers, name)),
);

Check(
  "the response should expire in the future",
  {
    description: "Expires is later than Date. Both must be there.",
    example: "the response should expire in the future",
  },
  ({ response }) => expiresInFuture(response.headers),
);

Then(
  "print last response headers",
  { description: "Prints the headers.", example: "print last response headers" },
  ({ state, response }) =>
    state.listener.print(headerLines(response.headers, state.suite.secrets).join("\n")),
);
