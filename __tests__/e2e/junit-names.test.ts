import { feature, project } from "../support/run";

const PASSES = 'Given a variable "a" with value "1"';

async function namesOf(files: Record<string, string>) {
  const suite = project(files, { reports: { junit: "junit.xml" } });
  await suite.jest();
  const xml = suite.read("junit.xml").replace(/<!\[CDATA\[[^]*?\]\]>/g, "");
  return Array.from(xml.matchAll(/<testcase classname="(.*?)" name="(.*?)"/g), (found) =>
    found.slice(1).join(" > "),
  );
}

test("features that share a name get their path, and others keep their name", async () => {
  const users = feature({ list: PASSES }, "Users");
  const files = {
    "books.feature": feature({ list: PASSES }, "Books"),
    "v1/users.feature": users,
    "v2 & $&/users.feature": users,
  };
  expect(await namesOf(files)).toEqual([
    "Books > list",
    "Users (v1/users.feature) > list",
    "Users (v2 &#38; $&#38;/users.feature) > list",
  ]);
});

test("scenarios that share a title get their line", async () => {
  const text = `Feature: F\n${["same", "other", "same"].map((title) => `Scenario: ${title}\n${PASSES}\n`).join("")}`;
  expect(await namesOf({ "a.feature": text })).toEqual([
    "F > same (line 2)",
    "F > other",
    "F > same (line 6)",
  ]);
});

test("a step whose text looks like a test case shifts no name", async () => {
  const markup = `Given a variable "a" with value '<testcase classname="F" name="a"'`;
  const files = { "a.feature": feature({ a: markup }), "b.feature": feature({ a: PASSES }) };
  expect(await namesOf(files)).toEqual(["F (a.feature) > a", "F (b.feature) > a"]);
});
