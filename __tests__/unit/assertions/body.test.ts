import {
  asContainer,
  bodyEqualsFile,
  bodyIsEmpty,
  bodyIsEncodedIn,
  bodyIsJson,
  bodyText,
  docStringJson,
  jsonOf,
  presetJson,
  trimmedBodyText,
} from "../../../src/assertions/body";
import { expectError, expectFails, expectHolds, response } from "./helpers";

const LATIN = Buffer.from('"é"', "latin1");
const LATIN_TYPE = "Content-Type: text/plain; charset=ISO-8859-1";
const notJson = (reason: string) =>
  `Expected the response body to be JSON, but it is not JSON: ${reason}.`;

test("a body is JSON or says why not", () => {
  expectHolds(bodyIsJson(response("1")), "Expected the response body not to be JSON, but it is.");
  expectFails(bodyIsJson(response("")), notJson("it is empty"));
  expectError(
    () => jsonOf(response("x")),
    notJson('expected a value but found "x" at line 1, column 1'),
  );
});

test("invalid UTF-8 is not JSON, unless another charset is declared", () => {
  expectFails(bodyIsJson(response(LATIN)), notJson("it is not valid UTF-8"));
  expect(jsonOf(response(LATIN, LATIN_TYPE))).toBe("é");
});

test("a body is parsed once, or not at all if its JSON is preset", () => {
  const [list, preset] = [response("[1]"), response("")];
  expect(jsonOf(list)).toBe(jsonOf(list));
  presetJson(preset, 7);
  expect(jsonOf(preset)).toBe(7);
});

test("asContainer refuses a scalar", () => {
  expect(asContainer([1], "it")).toEqual([1]);
  expectError(
    () => asContainer(1, "it"),
    "Expected it to be a JSON object or list, but it is a number: 1.",
  );
});

test("a doc string that is not JSON names its line", () => {
  expect(docStringJson("[1]")).toEqual([1]);
  expect(() => docStringJson("[\n,")).toThrow(
    expect.objectContaining({
      line: 2,
      message: 'The doc string is not valid JSON: expected a value but found ",".',
    }),
  );
});

test("the text comes with its bytes, unless they are in another charset", () => {
  expect(bodyText(response(" a"))).toEqual({
    name: "the response body",
    text: " a",
    bytes: Buffer.from(" a"),
  });
  expect(bodyText(response(LATIN, LATIN_TYPE)).bytes).toBeUndefined();
  expect(trimmedBodyText(response(" a\n"))).toEqual({ name: "the response body", text: "a" });
});

test("white space is not empty", () => {
  expect(bodyIsEmpty(Buffer.alloc(0)).holds).toBe(true);
  expectFails(
    bodyIsEmpty(Buffer.from(" ")),
    "Expected the response body to be empty, but it has 1 byte.",
  );
});

test.each([
  ["Abc", 1, "3 bytes"],
  ["abC", 3, "3 bytes"],
  ["ab", 3, "2 bytes"],
  ["abcd", 4, "4 bytes"],
])("%j differs from the file at byte %i", (body, at, size) => {
  expectFails(
    bodyEqualsFile(Buffer.from(body), Buffer.from("abc"), "f"),
    `Expected the response body to equal the file "f", but they differ at byte ${at}: the body has ${size}, and the file 3.`,
  );
});

test("a body equals a file with the same bytes", () => {
  expectHolds(
    bodyEqualsFile(Buffer.from([255]), Buffer.from([255]), "f"),
    'Expected the response body not to equal the file "f", but it does.',
  );
  expect(bodyEqualsFile(Buffer.from([254]), Buffer.from([255]), "f").holds).toBe(false);
});

test("an encoding must be known, valid and declared", () => {
  expect(bodyIsEncodedIn(response(LATIN, LATIN_TYPE), "iso-8859-1").holds).toBe(true);
  expect(bodyIsEncodedIn(response("a", LATIN_TYPE), "UTF-8").holds).toBe(false);
  expectFails(
    bodyIsEncodedIn(response(LATIN), "UTF-8"),
    "Expected the response body to be valid UTF-8, but it holds bytes that are not.",
  );
  expectError(() => bodyIsEncodedIn(response(""), "morse"), '"morse" is not a known encoding.');
});
