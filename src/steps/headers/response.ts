import {
  existingHeader,
  expiresInFuture,
  headerExists,
  headerHasLine,
  headerLines,
  headerReadings,
  headerText,
} from "../../assertions/headers";
import { textContains, textEquals, textIs, textMatches, type Subject } from "../../assertions/text";
import { none, not } from "../../assertions/verdict";
import type { StepCall } from "../../context/step-call";
import { SHOULD_NOT, stepsFor } from "../define";

const { Check, CheckAndOpposite } = stepsFor("headers");

function valueOf({ state, response }: StepCall, name: string): Subject {
  const read = state.dialect.comparing.needsSubject ? existingHeader : headerText;
  return read(response.headers, name);
}

/** What a negative check looks at: all of the header, or only what its Behat extension reads. */
function negated({ state, response }: StepCall, name: string, asWritten: Subject[]): Subject[] {
  return state.dialect.comparing.negatesEveryValue
    ? headerReadings(response.headers, name)
    : asWritten;
}

CheckAndOpposite(
  "the :header response header exists",
  ["exists", "does not exist"],
  {
    origin: "imbo",
    description: "The header is there. Its name ignores case.",
    example: 'the "ETag" response header exists',
    keywords: ["present", "missing", "absent"],
  },
  ({ response }, header) => headerExists(response.headers, header),
);

Check(
  "the :header response header is :value",
  {
    origin: "imbo",
    namedBy: { value: "header" },
    description: "Its values, joined by `, `, are exactly that.",
    example: 'the "Allow" response header is "GET, PATCH"',
  },
  (call, header, value) => textIs(valueOf(call, header), value),
);

Check(
  "the :header response header is not :value",
  {
    origin: "imbo",
    namedBy: { value: "header" },
    description: "The header has another value.",
    example: 'the "Allow" response header is not "GET, PATCH"',
  },
  (call, header, value) => {
    const readings = negated(call, header, [valueOf(call, header)]);
    return none(readings.map((reading) => textIs(reading, value)));
  },
);

Check(
  "the :header response header matches :pattern",
  {
    origin: "imbo",
    description: "Its joined values match a regular expression.",
    example: 'the "Content-Type" response header matches "/json/"',
  },
  (call, header, pattern) =>
    textMatches(valueOf(call, header), pattern, call.state.dialect.comparing.values),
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
    description: "The header is there, and its values, joined by `, `, equal this.",
    example: 'the header "Content-Type" should be equal to "application/json"',
    recommended: true,
    keywords: ["response", "content-type", "location", "cache"],
  },
  ({ state, response }, name, value) => {
    const { values, asciiCasing } = state.dialect.comparing;
    return textEquals(existingHeader(response.headers, name), value, values, asciiCasing);
  },
);

Check(
  "the header :name should not be equal to :value",
  {
    origin: "Behatch",
    namedBy: { value: "name" },
    description: "The header has another value.",
    example: 'the header "Content-Type" should not be equal to "text/html"',
  },
  (call, name, value) => {
    const { values, asciiCasing } = call.state.dialect.comparing;
    const [firstLine = valueOf(call, name)] = headerLines(call.response.headers, name);
    const readings = negated(call, name, [firstLine]);
    return none(readings.map((reading) => textEquals(reading, value, values, asciiCasing)));
  },
);

CheckAndOpposite(
  "the header :name should contain :value",
  SHOULD_NOT,
  {
    origin: "Behatch",
    namedBy: { value: "name" },
    description:
      "The header's value has this string in it. A missing header fails this and its opposite.",
    example: 'the header "Content-Type" should contain "json"',
    recommended: true,
    keywords: ["response", "content-type", "include"],
  },
  ({ state, response }, name, value) =>
    textContains(existingHeader(response.headers, name), value, state.dialect.comparing.casing),
);

Check(
  "the header :name should match :pattern",
  {
    origin: "Behatch",
    description: "The header is there and matches a regular expression.",
    example: 'the header "Location" should match "#^/users/\\d+$#"',
    keywords: ["regex", "regexp"],
  },
  ({ state, response }, name, pattern) =>
    textMatches(existingHeader(response.headers, name), pattern, state.dialect.comparing.values),
);

Check(
  "the header :name should not match :pattern",
  {
    origin: "Behatch",
    description: "The header does not match a regular expression.",
    example: 'the header "Location" should not match "#^/users/\\d+$#"',
  },
  (call, name, pattern) => {
    const { values } = call.state.dialect.comparing;
    // A malformed pattern fails the step even if there is nothing to match.
    values.readPattern(pattern);
    const header = valueOf(call, name);
    const readings = negated(call, name, call.response.headers.has(name) ? [header] : []);
    return none(readings.map((reading) => textMatches(reading, pattern, values)));
  },
);

Check(
  "the header :name should not exist",
  {
    origin: "Behatch",
    description: "The response has no such header.",
    example: 'the header "X-Powered-By" should not exist',
    keywords: ["missing", "absent"],
  },
  ({ response }, name) => not(headerExists(response.headers, name)),
);

Check(
  "the response should expire in the future",
  {
    origin: "Behatch",
    description: "Expires is later than Date. Both must be there.",
    example: "the response should expire in the future",
    keywords: ["cache"],
  },
  ({ response }) => expiresInFuture(response.headers),
);
