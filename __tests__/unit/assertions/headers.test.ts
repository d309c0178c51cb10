import {
  existingHeader,
  expiresInFuture,
  headerExists,
  headerHasLine,
  headerReadings,
  headerText,
} from "../../../src/assertions/headers";
import { expectError, expectFails, expectHolds, headers } from "./helpers";

const some = () => headers("Vary: a", "vary: b", "ETag: v1");
const MISSING = "it is missing (has: vary, etag)";

test("a header's text is its joined values, or empty", () => {
  expect(headerText(some(), "VARY")).toEqual({
    name: "the VARY header",
    text: "a, b",
    fact: 'it is "a, b"',
  });
  expect(headerText(some(), "Age")).toEqual({ name: "the Age header", text: "", fact: MISSING });
});

test("a header exists or does not", () => {
  expectHolds(
    headerExists(some(), "etag"),
    'Expected the etag header not to exist, but it is "v1".',
  );
  expectFails(headerExists(some(), "Age"), `Expected the Age header to exist, but ${MISSING}.`);
  expectError(
    () => existingHeader(some(), "Age"),
    `Expected the Age header to exist, but ${MISSING}.`,
  );
});

test.each(["ETag:", "Content Type", ""])("%j could never exist", (name) => {
  expectError(() => headerExists(some(), name), `"${name}" is not a valid header name.`);
});

test("the readings of a header are the whole and each line", () => {
  expect(headerReadings(some(), "Vary").map(({ text }) => text)).toEqual(["a, b", "a", "b"]);
  expect(() => headerReadings(some(), "Age")).toThrow("missing");
});

test("one line is enough for headerHasLine", () => {
  expect(headerHasLine(some(), "Vary", "b").holds).toBe(true);
  expectFails(
    headerHasLine(some(), "Vary", "a, b"),
    'Expected the Vary header to be "a, b", but its lines are "a" and "b".',
  );
  expectFails(
    headerHasLine(some(), "ETag", "V1"),
    'Expected the ETag header to be "V1", but it is "v1".',
  );
});

test("Expires must be a time after Date", () => {
  const date = "Wed, 09 Apr 2031 10:00:00 GMT";
  const expiring = (expires: string) =>
    expiresInFuture(headers(`Date: ${date}`, `Expires: ${expires}`));
  expect(
    ["Wed, 09 Apr 2031 10:00:01 GMT", date, "Tue, 08 Apr 2031 10:00:00 GMT"].map(
      (each) => expiring(each).holds,
    ),
  ).toEqual([true, false, false]);
  expectFails(
    expiring("3600"),
    `Expected the Expires header to be later than the Date header, "${date}", but it is "3600".`,
  );
  expect(() => expiresInFuture(headers(`Expires: ${date}`))).toThrow("the Date header to exist");
});
