import {
  existingHeader,
  expiresInFuture,
  headerExists,
  headerHasLine,
  headerText,
} from "../../assertions/headers";
import {
  anyAsciiCase,
  anyCase,
  textContains,
  textIs,
  textLooselyEquals,
  textMatches,
} from "../../assertions/text";
import { not } from "../../assertions/verdict";
import { readPattern } from "../../pcre/pattern";
import { IS_NOT, SHOULD_NOT, stepsFor } from "../define";

const { Check, CheckAndOpposite } = stepsFor("headers");

CheckAndOpposite(
  "the :header response header exists",
  ["exists", "does not exist"],
  {
    origin: "imbo",
    description: "The header is there. Its name ignores case.",
    example: 'the "ETag" response header exists',
  },
  ({ response }, header) => headerExists(response.headers, header),
);

CheckAndOpposite(
  "the :header response header is :value",
  IS_NOT,
  {
    origin: "imbo",
    namedBy: { value: "header" },
    description:
      "All its values, joined by `, `, are exactly that. A missing header is the empty text.",
    example: 'the "Allow" response header is "GET, PATCH"',
  },
  ({ response }, header, value) => textIs(headerText(response.headers, header), value),
);

Check(
  "the :header response header matches :pattern",
  {
    origin: "imbo",
    description: "They match a PCRE pattern.",
    example: 'the "Content-Type" response header matches "/json/"',
  },
  ({ response }, header, pattern) => textMatches(headerText(response.headers, header), pattern),
);

Check(
  "the response header :name should be equal to :value",
  {
    origin: "WebApi",
    namedBy: { value: "name" },
    description: "One of the header's lines is exactly that.",
    example: 'the response header "Location" should be equal to "/users/7"',
  },
  ({ response }, name, value) => headerHasLine(response.headers, name, value),
);

Check(
  "the header :name should be equal to :value",
  {
    origin: "Behatch",
    namedBy: { value: "name" },
    description: "Its joined values loosely equal this, in any case. A missing header fails.",
    example: 'the header "Content-Type" should be equal to "application/json"',
  },
  ({ response }, name, value) =>
    textLooselyEquals(existingHeader(response.headers, name), value, anyAsciiCase),
);

Check(
  "the header :name should not be equal to :value",
  {
    origin: "Behatch",
    namedBy: { value: "name" },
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
    origin: "Behatch",
    namedBy: { value: "name" },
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
    origin: "Behatch",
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
  {
    origin: "Behatch",
    description: "It is absent.",
    example: 'the header "X-Powered-By" should not exist',
  },
  ({ response }, name) => not(headerExists(response.headers, name)),
);

Check(
  "the response should expire in the future",
  {
    origin: "Behatch",
    description: "Expires is later than Date. Both must be there.",
    example: "the response should expire in the future",
  },
  ({ response }) => expiresInFuture(response.headers),
);
