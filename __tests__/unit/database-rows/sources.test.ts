// Rows from Gherkin tables, fixture files and code.
import { cell, plain, rowsModule, written } from "./support";

const { readTable, referenceIn, typedCell } = rowsModule("cells");
const { readFixtureFile } = rowsModule("fixture-file");
const { jsonFromCode, prepareRow, rowFromCode } = rowsModule("from-code");

describe("a table", () => {
  const read = (rows: string[][], more = {}) =>
    readTable({ written: rows, rendered: rows, ...more });

  test.each([
    ["", "", { value: undefined, form: "bare" }],
    ["NULL", "NULL", { value: null, form: "bare" }],
    ["null", "null", { value: "null", form: "bare" }],
    ['"NULL"', '"NULL"', { value: "NULL", form: "quoted" }],
    ['"a" b', '"a" b', { value: '"a" b', form: "bare" }],
    ['a "b"', 'a "b"', { value: 'a "b"', form: "bare" }],
    ['"{{ a }}"', '"escaped"', { value: "<{{ a }}>", form: "quoted" }],
    ["{{ a }}", "NULL", { value: "NULL", form: "rendered" }],
    ["a@{{ a }}", "a@b", { value: "a@b", form: "rendered" }],
    ["@gt({{ a }})", "@gt(1)", { value: "@gt(1)", form: "bare" }],
    ["<re>/{{ a }}/</re>", "<re>/1/</re>", { value: "<re>/1/</re>", form: "bare" }],
    ["{{ nothing }}", "null", { value: null, form: "rendered" }],
    ["{{ word }}", "null", { value: "null", form: "rendered" }],
    ["{{ empty }}{{ nothing }}", "null", { value: "null", form: "rendered" }],
  ])("the cell %j, rendered as %j, is %j", (text, rendered, expected) => {
    const renderText = (template: string) =>
      template.endsWith("nothing |json_encode }}") ? "null" : `<${template}>`;
    const { rows } = read([["c"], [text]], { rendered: [["c"], [rendered]], renderText });
    expect(rows[0].cells.get("c")).toEqual(expected);
  });

  test("@as names a row, and is no column", () => {
    const { header, rows } = read([
      ["@as", "c"],
      ["Åsa_2-b", "x"],
      ["", "y"],
    ]);
    expect(header).toEqual(["c"]);
    expect(rows.map(({ name, cells }) => [name, ...cells.keys()])).toEqual([
      ["Åsa_2-b", "c"],
      [undefined, "c"],
    ]);
  });

  test.each([
    [[["a", "a"]], undefined, 'The table has the column "a" twice.'],
    [
      [["@as"], ["2b"]],
      [7, 8],
      'In the row on line 8, @as must be a name of letters, digits, _ and -, such as ada. It is "2b".',
    ],
    [[["@as"], ["a b"]], undefined, "In row 1, @as must be a name"],
    [[["@as"], ["a"], ["a"]], undefined, 'Both row 1 and row 2 are named "a".'],
  ])("%j is an error", (rows, lines, message) => {
    expect(() => read(rows, { lines })).toThrow(message);
  });
});

test.each([
  [cell("@ada-2"), "ada-2"],
  [typedCell("@ada"), "ada"],
  [typedCell('"@ada"'), undefined],
  [cell("@ada", "rendered"), undefined],
  [cell("x@ada"), undefined],
  [cell("@gt(1)"), undefined],
  [cell(["@ada"]), undefined],
])("%j refers to the row %s", (given, name) => expect(referenceIn(given)).toBe(name));

test.each([
  ['"@ada"', "@ada"],
  ['"ada"', '"ada"'],
  ["(@ada)", "(@ada)"],
])("in a file or in code, %s is the text %s", (given, text) => {
  expect(typedCell(given).value).toBe(text);
});

describe("a fixture file", () => {
  const cellIn = (yaml: string) =>
    readFixtureFile(`t:\n- c: ${yaml}`, "a.yaml")[0][1][0].cells.get("c");

  test.each([
    ["007", 7, "007"],
    ["TRUE", true, "TRUE"],
    ["false", false, "false"],
    ["untrue", "untrue"],
    ["trues", "trues"],
    ["'7'", "7"],
    ["2031-04-09", "2031-04-09"],
    ...["~", "null", "NULL", ""].map((text) => [text, null]),
    ["nullable", "nullable"],
    ["annull", "annull"],
    ["[1, {007: true}]", [1, { "007": true }]],
    ["{<<: {a: 1}, b: 2}", { a: 1, b: 2 }],
  ])("%j is %j", (...[yaml, value, spelling]) => {
    const found = cellIn(yaml as string);
    expect([plain(found.value), found.spelling]).toEqual([value, spelling]);
  });

  test.each(["&x [*x]", "&x {a: *x}"])("%s, which holds itself, is an error", (yaml) => {
    expect(() => cellIn(yaml)).toThrow(/deep/);
  });

  test("each row knows its line, also one that an alias repeats", () => {
    const [[, rows]] = readFixtureFile("t:\n  - a: 1\n\n  - &b {a: 2}\n  - *b", "a.yaml");
    expect(rows.map(({ place }) => place)).toEqual([2, 4, 4].map((n) => `the row at a.yaml:${n}`));
  });

  test.each([
    ["a.JSON", "{\nt: []}", "a.JSON:2 is not valid JSON"],
    ["a.json.yaml", "- a", "a.json.yaml must map the names of tables to lists of rows"],
    ["a.yaml", "{}", "must map the names of tables"],
    ["a.yaml", "t: {a: 1}", 'In a.yaml, "t" must be a list of rows'],
    ["a.yaml", "t: [{}, x]", '"t" must be a list of rows'],
    ["a.yaml", "t: [{'@as': a}]\nu: [{'@as': a}]", 'are named "a"'],
    ["a.yaml", "t: [{'@as': [a]}]", "@as must be a name"],
  ])("%s with %j is an error", (file, text, message) => {
    expect(() => readFixtureFile(text, file)).toThrow(message);
  });
});

describe("code", () => {
  const ISO = "2031-04-09T10:00:00.000Z";
  const bson = (_bsontype: string) => ({ _bsontype, toString: () => "12" });

  test.each([
    [new Date(ISO), false, ISO],
    [new Date(ISO), true, { $date: ISO }],
    [Buffer.from("hi"), false, "\\x6869"],
    [Buffer.from("hi"), true, { $binary: { base64: "aGk=", subType: "00" } }],
    [bson("ObjectId"), true, { $oid: "12" }],
    [bson("Long"), true, { $numberLong: "12" }],
    [{ at: [new Date(ISO)] }, false, { at: [ISO] }],
  ])("%p, in a document: %s, is %j", (value, isDocument, result) => {
    expect(plain(jsonFromCode(value, "It", isDocument))).toEqual(result);
  });

  test("undefined is an empty cell", () => {
    expect(rowFromCode({ a: undefined }, "row 1", false).cells.get("a")).toEqual({ form: "typed" });
  });

  test.each([
    [[], "Row 1 must be an object"],
    [{ a: () => 1 }, 'In row 1, "a"'],
    [{ a: new Date(NaN) }, "A row holds an invalid Date."],
  ])("%p is an error", (given, message) => {
    expect(() => rowFromCode(given, "row 1", false)).toThrow(message);
  });
});

describe("the function of defineTable", () => {
  const given = () => written({ "@as": "ada", age: "36", boss: null, note: undefined });

  test.each([
    [false, { age: "36", boss: null }],
    [true, { age: 36, boss: null }],
  ])("in a document: %s, gets %j", async (isDocument, values) => {
    const prepare = jest.fn((row) => row);
    await prepareRow(given(), prepare, isDocument);
    expect(Object.entries(prepare.mock.calls[0][0])).toEqual(Object.entries(values));
  });

  test("keeps the form of the cells that it leaves alone", async () => {
    const row = await prepareRow(written({ a: "1", b: "2" }), (old) => ({ ...old, b: "3" }), false);
    expect(Object.fromEntries(row.cells)).toEqual({ a: cell("1"), b: cell("3", "typed") });
  });

  test("can change an object in place", async () => {
    const push = (row) => (row.list.push(2), row);
    const row = await prepareRow(written({ list: [1] }), push, false);
    expect(plain(row.cells.get("list").value)).toEqual([1, 2]);
  });

  test.each([
    [given(), "ada"],
    [written({}), "made"],
  ])("names a row only if it has no name", async (row, name) => {
    const prepared = await prepareRow(row, () => ({ "@as": "made" }), false);
    expect(prepared).toMatchObject({ name, place: "row 1" });
  });
});
