import fs from "node:fs";
import path from "node:path";
import { engine } from "../support/engine";
import { temporaryFolder } from "../support/project";

const { featureFrom } = engine<typeof import("../../src/gherkin/feature")>("gherkin/feature");

const folder = temporaryFolder();

function scenarios(content: string | Buffer, name = "a.csv", text = "<name>=<note>", title = "T") {
  fs.writeFileSync(path.join(folder, name), content);
  const source = `Feature: F\nScenario Outline: ${title}\nGiven ${text}\n@file:${name}\nExamples:`;
  return featureFrom(source, path.join(folder, "a.feature"), folder).scenarios;
}
const sentences = (...args: Parameters<typeof scenarios>) =>
  scenarios(...args).map(({ steps }) => steps[0].text);

const CLEAN = "name,note\nZoë,007\nBo,1.10\n";

test.each<[string, string | Buffer]>([
  ["clean", CLEAN],
  ["a byte-order mark and CRLF", `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`],
  ["CR alone, and none at the end", CLEAN.trim().replaceAll("\n", "\r")],
  ["Windows-1252", Buffer.from(CLEAN, "latin1")],
  ["UTF-16 with tabs", Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
  ["a header in capitals", CLEAN.replace("name,note", "Name,NOTE")],
  ["semicolons", CLEAN.replaceAll(",", ";")],
  ["pipes", CLEAN.replaceAll(",", "|")],
  ["a sep= line", `sep=:\n${CLEAN.replaceAll(",", ":")}`],
  ["all cells quoted", CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ["padding", CLEAN.replaceAll(",", " , ").replace("note", '" note\u00a0"')],
  ["empty rows", `\n,\n${CLEAN.replace("007", "007\n\n,\n , ")},\n`],
  ["empty columns", CLEAN.replace(/^(.+),(.+)$/gm, ",$1,,$2,,")],
  ["empty columns between tabs", CLEAN.replace(/^(.+),(.+)$/gm, "\t$1\t\t$2\t")],
  ["a title", `Our users,\n\n${CLEAN}`],
  ["a title with another separator", `Users, as of today\n${CLEAN.replaceAll(",", ";")}`],
  ["a title that is a column's name", `name\n${CLEAN}`],
])("a CSV file with %s", (_form, content) => {
  expect(sentences(content)).toEqual(["Zoë=007", "Bo=1.10"]);
});

test("quotes keep separators, line breaks and spaces, and rows know their lines", () => {
  const rows = scenarios('Users\n\nname;note\n"a;""b""";"x\r\n\r\ny"\n\n" c ";1,5\n5" disk;\n');
  expect(rows.map(({ example }) => [...example!.table[1], example!.fromFile!.row])).toEqual([
    ['a;"b"', "x\n\ny", 1],
    [" c ", "1,5", 2],
    ['5" disk', "", 3],
  ]);
  expect(rows.map(({ title }) => title)).toEqual(["T (a.csv:4)", "T (a.csv:8)", "T (a.csv:9)"]);
});

test("a single column is not split", () => {
  expect(sentences("name\n1,5\nKay, Al\n", "a.csv", "<name>")).toEqual(["1,5", "Kay, Al"]);
  expect(sentences('name\n"a,b"\nc;d\n', "a.csv", "<name>")).toEqual(["a,b", "c;d"]);
});

test.each([
  ['name\nal\n""\n\nbo', "[<name>]", ["[al]", "[]", "[bo]"]],
  ['name,note\n"",\n,\n"",""', "<name>=<note>", ["=", "="]],
  ['"",""\nname,note\nal,1', "<name>=<note>", ["al=1"]],
])("in %j a quoted empty cell below the header makes a row", (content, text, expected) => {
  expect(sentences(content, "a.csv", text)).toEqual(expected);
});

test("a cell is not filled from another column", () => {
  const [{ title, steps }] = scenarios(
    "name,note\n<note>x</note>,201",
    "a.csv",
    "<name> <note>",
    "<name>",
  );
  expect(steps[0].text).toBe("<note>x</note> 201");
  expect(title).toBe("<note>x</note>");
});

test("markup needs no column", () => {
  expect(sentences("name\nal", "a.csv", "<html><to><name></to>{{ '<' }}x>")).toEqual([
    "<html><to>al</to>{{ '<' }}x>",
  ]);
});

test("only titles that several rows share get their place", () => {
  const titles = scenarios("name\nal\nbo\nAl", "a.csv", "x", "<name>").map(({ title }) => title);
  expect(titles).toEqual(["al (a.csv:2)", "bo", "Al (a.csv:4)"]);
});

test("JSON values stand as they are written", () => {
  const json = `[{"name": 9007199254740993, "note": 1.10}, {"note": null, "name": " a", "more": 1},
    {"name": true, "note": {"a": [1.0, "é"]}}]`;
  expect(sentences(json, "a.json")).toEqual([
    "9007199254740993=1.10",
    "a=null",
    'true={"a":[1.0,"é"]}',
  ]);
  expect(scenarios(json, "a.json")[1].title).toBe("T (a.json, item 2)");
});

test.each([
  ["a.csv", "", "a.csv is empty"],
  ["a.csv", ",,\n,,\n", "a.csv is empty"],
  ["a.csv", "name,note\n,\n", "a.csv has no rows"],
  ["a.csv", "al,1\nbo,2", "a.csv:1 should be a header, and no row names a placeholder"],
  ["a.csv", "name,note\nal,1,5", "a.csv:2 has 3 cells, and the header in line 1 has 2"],
  ["a.csv", "name,note\nal,1\nbo;2", "a.csv:3 has 1 cell,"],
  ["a.csv", 'name,note\nal,1\nbo,"2\ncy,3', "a.csv:3 has a quoted cell that does not end"],
  ["a.csv", "name,x;note\na,b;c", 'a.csv:1 is ambiguous: the separator could be "," or ";"'],
  ["a.csv", "name,note,name\na,b,c", 'two columns named "name"'],
  ["a.csv", "al,1\nname,note\nzoe,2", "a.csv:1 is ambiguous: it is as wide as the header"],
  ["a.csv", CLEAN + CLEAN, "a.csv:4 repeats the header"],
  ["a.csv", CLEAN.padEnd(10_000_001), "the limit for a file of examples is 10 MB"],
  ["a.csv", "name,nose\na,b", 'a.csv has no column for <note>, only "name", "nose"'],
  ["a.json", '[{"name": 1}]', "a.json has no column for <note>"],
  ["a.xlsx", "PK", "a.xlsx as CSV"],
  ["a.json", "[]", "a.json has no rows"],
  ["a.json", '[\n{"name": 1,}]', "a.json:2 is not valid JSON"],
  ["a.json", '{"users": []}', "must hold a list with an object for each row, not an object"],
  ["a.json", "[{}, 1]", "a.json, item 2 must be an object, not a number"],
  ["a.json", '[{"name": 1, "note": 2}, {"name": 1}]', 'a.json, item 2 has no key "note"'],
])("the bad file %s, case %#, is refused", (name, content, message) => {
  expect(() => scenarios(content, name)).toThrow(message);
});

test.each([
  ["@file:nowhere.csv\nExamples:", /a.feature:4: Cannot read .*nowhere.csv: there is no such file/],
  ["@file:\nExamples:", /needs a name/],
  ["@file:a.csv @file:b.csv\nExamples:", /Give each file its own Examples/],
  ["@file:a.csv\nExamples:\n| a |\n| 1 |", /both a file and a table/],
])("%j is refused", (examples, message) => {
  const source = `Feature: F\nScenario Outline: O\nGiven <a>\n${examples}`;
  expect(() => featureFrom(source, path.join(folder, "a.feature"), folder)).toThrow(message);
});
