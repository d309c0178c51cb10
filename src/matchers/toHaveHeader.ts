import { Predicate } from "../assertions/compare/expected";
import { headerExists, headerReadings, headerText } from "../assertions/headers";
import { textIs, type Subject } from "../assertions/text";
import { claim, type Verdict } from "../assertions/verdict";
import { Failure } from "../errors/failure";
import { isNumber } from "../json/value";
import { quote } from "../text/words";
import { readExpectation, textArgument, type MatcherCall, type Matcher } from "./call";

function expectedValue(call: MatcherCall, name: string, written: unknown): Predicate | string {
  const expected = readExpectation(call, written);
  if (expected instanceof Predicate) return expected;
  if (typeof expected !== "string" && !isNumber(expected))
    throw new Failure("The expected value must be a string, a RegExp or an asymmetric matcher.");
  call.suite.secrets.noteNamed(name, String(expected));
  return String(expected);
}

function valueIs(header: Subject, expected: Predicate | string): Verdict {
  if (typeof expected === "string") return textIs(header, expected);
  return claim(expected.test(header.text) === true, () => [
    header.name,
    `match ${expected.label}`,
    `it is ${quote(header.text)}`,
  ]);
}

export const toHaveHeader: Matcher = (call, written, ...rest) => {
  const { headers } = call.received.asResponse();
  const name = textArgument(written, "The header's name");
  const expected = rest.length > 0 ? expectedValue(call, name, rest[0]) : undefined;
  if (expected === undefined || !headers.has(name)) return headerExists(headers, name);
  // A second Set-Cookie line must not hide the unwanted one.
  const readings = call.negated ? headerReadings(headers, name) : [headerText(headers, name)];
  const verdicts = readings.map((reading) => valueIs(reading, expected));
  return verdicts.find(({ holds }) => holds) ?? (verdicts[0] as Verdict);
};
