// MongoDB's documents as rows.
import { cell, json, plain, row, rowsModule } from "./support";

const { documentField, documentValue, fieldNames, plainValue } = rowsModule("documents");

const ID = "64b0c0ffee64b0c0ffee64b0";
const TEN = "2031-04-09T10:00:00Z";

test.each([
  [{ $oid: ID.toUpperCase() }, ID],
  [{ $date: TEN }, TEN],
  [{ $date: { $numberLong: "-1000" } }, "1969-12-31T23:59:59.000Z"],
  [{ $numberDecimal: "1.5" }, 1.5],
  [{ $numberDouble: "NaN" }, "NaN"],
  [{ a: [{ $oid: ID }] }, { a: [ID] }],
  [
    { $oid: ID, b: 1 },
    { $oid: ID, b: 1 },
  ],
  [{ $other: "1" }, { $other: "1" }],
])("%j is plainly %j", (value, result) => expect(plain(plainValue(json(value)))).toEqual(result));

test.each([
  ["12", "bare", 12],
  ["[1]", "rendered", [1]],
  ["word", "bare", "word"],
  ['"word"', "rendered", '"word"'],
  ["12", "quoted", "12"],
  ["12", "typed", "12"],
  [[12], "bare", [12]],
])("%j as a %s cell is %j", (value, form, result) => {
  expect(plain(documentValue(cell(value, form)))).toEqual(result);
});

describe("a field", () => {
  const named = new Map([["ada", { row: row({ _id: 7 }) }]]);

  test.each([
    ["_id", cell(ID.toUpperCase()), { $oid: ID }],
    ["_id", { value: 1, form: "typed", spelling: "0".repeat(24) }, { $oid: "0".repeat(24) }],
    ["_id", cell(ID, "quoted"), ID],
    ["_id", cell(`x${ID}`), `x${ID}`],
    ["_id", cell(`${ID}x`), `${ID}x`],
    ["_id", cell([ID], "typed"), [ID]],
    ["owner", cell(ID), ID],
    ["owner", cell("@ada"), 7],
  ])("%s reads %j as %j", (name, given, value) => {
    expect(plain(documentField(name).read(given, named))).toEqual(value);
  });

  test.each(["a..b", "", "@name"])("cannot be called %j", (name) => {
    expect(() => documentField(name)).toThrow(`"${name}" cannot be the name of a field.`);
  });

  function documentOf(...names: string[]) {
    const document = row({});
    for (const name of names) documentField(name).set(document, 1);
    return plain(document);
  }

  test("with dots is nested", () => {
    expect(documentOf("a.b", "a.c.d", "e")).toEqual({ a: { b: 1, c: { d: 1 } }, e: 1 });
  });

  test.each([
    ["a", "a.b"],
    ["a.b", "a"],
  ])("%s cannot be followed by %s", (first, second) => {
    expect(() => documentOf(first, second)).toThrow(`"${second}" overlaps another column.`);
  });

  test("with dots is read through objects and lists", () => {
    expect(documentField("a.0.b").get(row({ a: [{ b: 2 }] }))).toBe(2);
  });
});

describe("comparing", () => {
  const { equals, resembles } = documentField("a");

  test.each([
    [ID.toUpperCase(), { $oid: ID }],
    [{ $oid: ID }, { $oid: ID }],
    ["2031-04-09 10:00", { $date: TEN }],
    [{ $date: "far off" }, { $date: "far off" }],
    [5, { $numberLong: "5" }],
    [{ $numberDecimal: "1.50" }, 1.5],
    [{ a: [1, "b"] }, { a: [{ $numberInt: "1" }, "b"] }],
    [null, null],
  ])("%j equals %j", (expected, stored) => {
    expect(equals(json(expected), json(stored))).toBe(true);
  });

  const DIFFERENT = [
    [ID.replace("6", "7"), { $oid: ID }],
    ["2031-04-09 10:01", { $date: TEN }],
    ["soon", { $date: "far off" }],
    [5, 6],
    [{ a: 1 }, { a: 1, b: 2 }],
    [{ a: null }, { b: null }],
    [
      { a: 1, b: 2 },
      { a: 1, b: 3 },
    ],
    [{ 0: 1 }, [1]],
    [[1], 1],
    ["null", null],
    [3, [1, 2]],
  ];
  const ALIKE = [
    ["12345", 12345],
    [12345, "12345"],
    ["true", true],
    [{ $oid: ID }, ID],
    [{ $date: ID }, { $oid: ID }],
    [2, [1, 2]],
  ];

  test.each([...DIFFERENT, ...ALIKE])("%j does not equal %j", (expected, stored) => {
    expect(equals(json(expected), json(stored))).toBe(false);
  });

  test.each([...ALIKE, [[1], [1]]])("for a negative check, %j resembles %j", (expected, stored) => {
    expect(resembles(json(expected), json(stored))).toBe(true);
  });

  test.each(DIFFERENT)("%j does not resemble %j", (expected, stored) => {
    expect(resembles(json(expected), json(stored))).toBe(false);
  });
});

test("the known fields are the dotted names of all documents", () => {
  const documents = [{ a: { b: 1 }, at: { $date: TEN } }, { list: [{ c: "text" }] }].map(row);
  expect([...fieldNames(documents)]).toEqual([
    "_id",
    "a",
    "a.b",
    "at",
    "list",
    "list.0",
    "list.0.c",
  ]);
});
