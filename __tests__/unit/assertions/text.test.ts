import { EXACT_VALUES } from "../../../src/assertions/exact";
import { PHP_VALUES } from "../../../src/assertions/loose";
import {
  anyAsciiCase,
  anyCase,
  textContains,
  textEquals,
  textIs,
  textMatches,
} from "../../../src/assertions/text";
import { expectFails, expectHolds } from "./helpers";

const subject = (text: string) => ({ name: "it", text });

test("textIs is exact", () => {
  expectHolds(textIs(subject("a"), "a"), 'Expected it not to be "a", but it is "a".');
  expectFails(textIs(subject("a "), "a"), 'Expected it to be "a", but it is "a ".');
  expectFails(
    textIs({ ...subject(""), fact: "it is missing" }, "a"),
    'Expected it to be "a", but it is missing.',
  );
});

test("a late difference is shown from the start of its word", () => {
  const start = `${"x ".repeat(17)}a=word`;
  expect(textIs(subject(`${start}1 z`), `${start}2 z`).explain()).toMatch(
    /1 z"\. They differ at character 41: expected "word2 z", received "word1 z"\.$/,
  );
  expect(textIs(subject(start), `${start}2`).explain()).toContain(
    '41: expected "word2", received "word".',
  );
  expect(textIs(subject(`${start.slice(1)}1`), `${start.slice(1)}2`).explain()).toMatch(
    /but it is "[^"]*"\.$/,
  );
  expect(textIs(subject(start), start).explain()).toMatch(/but it is "[^"]*"\.$/);
});

test("textEquals takes the dialect's equality and casing", () => {
  expectHolds(
    textEquals(subject("010"), "10", PHP_VALUES),
    'Expected it not to equal "10", but it is "010".',
  );
  expect(textEquals(subject("010"), "10", EXACT_VALUES).holds).toBe(false);
  expect(textEquals(subject("A"), "a", EXACT_VALUES).holds).toBe(false);
  expectHolds(
    textEquals(subject("Ab"), "aB", PHP_VALUES, anyAsciiCase),
    'Expected it not to equal "aB" (in any case), but it is "Ab".',
  );
});

test("textContains respects case unless it is told otherwise", () => {
  expectFails(textContains(subject("Ada"), "ad"), 'Expected it to contain "ad", but it is "Ada".');
  expect(textContains(subject("Ada"), "Ad").holds).toBe(true);
  expect(textContains(subject("É"), "é", anyAsciiCase).holds).toBe(false);
  expectHolds(
    textContains(subject("É"), "é", anyCase),
    'Expected it not to contain "é" (in any case), but it is "É".',
  );
  expect(anyAsciiCase.fold("ABÉc")).toBe("abÉc");
  expect(anyCase.fold("ΟΔΟΣ")).toBe("οδοσ");
});

test("textMatches takes the dialect's patterns", () => {
  expectFails(
    textMatches(subject("é"), " /^.$/\n", PHP_VALUES),
    'Expected it to match /^.$/, but it is "é".',
  );
  expect(textMatches(subject("é"), "/^.$/", EXACT_VALUES).holds).toBe(true);
  expect(
    textMatches({ ...subject("?"), bytes: Buffer.from([255]) }, "/\\xff/", PHP_VALUES).holds,
  ).toBe(true);
});
