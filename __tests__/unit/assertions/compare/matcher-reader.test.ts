import { Predicate } from "../../../../src/assertions/compare/expected";
import {
  IMBO1_FUNCTIONS,
  IMBO6_FUNCTIONS,
  STRICT_FUNCTIONS,
} from "../../../../src/assertions/compare/matcher-functions";
import {
  lenientReader,
  misspellingsIn,
  strictReader,
} from "../../../../src/assertions/compare/matcher-reader";
import { expectError, json } from "../helpers";

const FUNCTIONS = {
  strict: STRICT_FUNCTIONS,
  imbo1: IMBO1_FUNCTIONS,
  imbo6: IMBO6_FUNCTIONS,
  own: new Map([["even", () => () => true]]),
};
const IN_VERSION_6 = 'works in "the response body contains JSON:".';

test.each([
  ["strict", "@regexp(/a/)", "Did you mean @regExp(/a/)?"],
  ["strict", "@lenght(2)", "Did you mean @length(2)?"],
  ["strict", "@lenght(\n)", "Did you mean @length(\n)?"],
  ["strict", "@gt(3", "Did you mean @gt(3)?"],
  ["strict", "  @gt(3)  ", "Did you mean @gt(3)?"],
  ["strict", "@gt  (3)", "Did you mean @gt(3)?"],
  ["strict", "<re>/a/", "Did you mean <re>/a/</re>?"],
  ["strict", " <RE>/a/<re> ", "Did you mean <re>/a/</re>?"],
  ["strict", "<re>/a/</re> ", "Did you mean <re>/a/</re>?"],
  ["strict", "@length(two)", "@length takes a whole number."],
  ["own", "@even (", "Did you mean @even()?"],
  ["strict", "@string@", 'Such patterns work in "the JSON should match:".'],
  ["strict", "@integer@.lowerThan(3)", 'Such patterns work in "the JSON should match:".'],
  ["imbo6", "<re>/a/</re>", "Did you mean @regExp(/a/)?"],
  ["imbo6", "@length(2)", "Did you mean @arrayLength(2)?"],
  ["imbo6", "@atLeast(2)", "Did you mean @arrayMinLength(2)?"],
  ["imbo6", "@atMost(2)", "Did you mean @arrayMaxLength(2)?"],
  ["imbo1", "@regExp(/a/)", "Did you mean <re>/a/</re>?"],
  ["imbo1", "@arrayMinLength(2)", "Did you mean @atLeast(2)?"],
  ["imbo1", "@arrayMaxLength(2)", "Did you mean @atMost(2)?"],
  ["imbo1", "@gt(1)", `@gt ${IN_VERSION_6}`],
  ["imbo1", "@jwt(a", `@jwt ${IN_VERSION_6}`],
])("for %s, %j is misspelt", (name, text, advice) => {
  const problem = `${JSON.stringify(text)} is no matcher here. ${advice}`;
  expect(lenientReader(FUNCTIONS[name])(text)).toBe(text);
  expect(misspellingsIn([text], FUNCTIONS[name])).toEqual([problem]);
  expectError(
    () => strictReader(FUNCTIONS[name])(text),
    `${problem} For the string itself, write ${JSON.stringify(`@${text}`)}.`,
  );
  expect(strictReader(FUNCTIONS[name])(`@${text}`)).toBe(text);
});

test.each([
  "",
  "@",
  "@()",
  "@ada",
  "@@ada",
  "@ada (admin)",
  "@ada(admin) said",
  "see @gt(1)",
  "<b>@gt(1)",
  "<b><re>/a/</re>",
  "<b>@string@",
  "<b>@@gt(1)",
  "@id@",
])("%j is a plain string", (text) => {
  expect([strictReader(STRICT_FUNCTIONS)(text), lenientReader(STRICT_FUNCTIONS)(text)]).toEqual([
    text,
    text,
  ]);
});

test("each @ beyond the first escape stays", () => {
  expect(["@@gt(1)", "@@@gt(1)"].map(strictReader(STRICT_FUNCTIONS))).toEqual([
    "@gt(1)",
    "@@gt(1)",
  ]);
  expect(lenientReader(STRICT_FUNCTIONS)("@@gt(1)")).toBe("@@gt(1)");
});

test("a matcher is the whole string, and is read once", () => {
  const read = lenientReader(STRICT_FUNCTIONS);
  expect(read("@regExp(/a\n/)")).toBeInstanceOf(Predicate);
  expect(read("@gt(1)")).toBe(read("@gt(1)"));
  expect(read("@gt(1) and so on")).toBe("@gt(1) and so on");
});

test("misspellings are found at any depth, once each, and matchers are none", () => {
  const expected = json('{"a": [{"b": "@gte(1)"}, "@gte(1)", "@gt(1)", "@gt(x)", "plain", 1]}');
  expect(misspellingsIn(expected, STRICT_FUNCTIONS)).toEqual([
    '"@gte(1)" is no matcher here. Did you mean @gt(1)?',
  ]);
});
