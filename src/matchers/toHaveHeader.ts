import { Predicate } from "../assertions/compare/expected";
import { headerExists, headerText } from "../assertions/headers";
import { textIs } from "../assertions/text";
import { claim } from "../assertions/verdict";
import { Failure } from "../errors/failure";
import { isContainer } from "../json/value";
import { readExpectation, textArgument, type Matcher } from "./call";

export const toHaveHeader: Matcher = (call, written, ...rest) => {
  const { headers } = call.received.asResponse();
  const name = textArgument(written, "The header's name");
  const expected = rest.length > 0 ? readExpectation(call, rest[0]) : undefined;
  if (isContainer(expected))
    throw new Failure("The expected value must be a text, a RegExp or an asymmetric matcher.");
  if (expected === undefined || !headers.has(name)) return headerExists(headers, name);
  const header = headerText(headers, name);
  if (expected instanceof Predicate)
    return claim(expected.test(header.text) === true, () => [
      header.name,
      `match ${expected.label}`,
      header.fact ?? "",
    ]);
  call.suite.secrets.noteNamed(name, String(expected));
  return textIs(header, String(expected));
};
