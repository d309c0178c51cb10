import {
  claim,
  listDifferences,
  noDifferences,
  none,
  not,
  verify,
} from "../../../src/assertions/verdict";
import { expectError, expectFails, expectHolds } from "./helpers";

const tall = (holds: boolean, name = "it") => claim(holds, () => [name, "be tall", "it is 3"]);
const many = (length: number) =>
  Array.from({ length }, (_, index) => ({ path: `k${index % 10}`, message: "bad" }));

test("a claim is worded for someone who expected the opposite", () => {
  expectHolds(tall(true), "Expected it not to be tall, but it is 3.");
  expectFails(tall(false), "Expected it to be tall, but it is 3.");
  expectFails(not(tall(true)), "Expected it not to be tall, but it is 3.");
  expectHolds(not(tall(false)), "Expected it to be tall, but it is 3.");
});

test("none names the first that holds", () => {
  expectHolds(none([tall(false)]), "None of them holds.");
  expectFails(
    none([tall(false, "a"), tall(true, "b"), tall(true, "c")]),
    "Expected b not to be tall, but it is 3.",
  );
});

test("verify throws only if the verdict does not hold", () => {
  expect(() => verify(tall(true))).not.toThrow();
  expectError(() => verify(tall(false)), "Expected it to be tall, but it is 3.");
});

test("differences line up, and further lines are indented", () => {
  const differences = [
    { path: "", message: "one\ntwo\n\nthree" },
    { path: "a", message: "four" },
  ];
  expect(listDifferences(differences)).toBe(
    "  (root)   one\n    two\n\n    three\n  a        four",
  );
});

test("a long path does not push the others aside", () => {
  const differences = [
    { path: "a", message: "x" },
    { path: "p".repeat(50), message: "y" },
  ];
  expect(listDifferences(differences).split("\n")[0]).toBe(`  ${"a".padEnd(40)}   x`);
});

test("ten differences are shown", () => {
  expect(listDifferences(many(12)).split("\n").slice(9)).toEqual(["  k9   bad", "  … and 2 more"]);
});

test("noDifferences counts them", () => {
  expectHolds(
    noDifferences([], "It differs", () => "Same."),
    "Same.",
  );
  expectFails(
    noDifferences(many(2), "It differs", () => "Same."),
    "It differs in 2 places:\n  k0   bad\n  k1   bad",
  );
});
