// The checks of rows and of changes, with their messages.
import { engine } from "../../support/engine";
import { column, newSecrets, referring, row, rowsModule, table, written } from "./support";

const { STRICT } = engine<typeof import("../../../src/assertions/compare/strict-contains")>(
  "assertions/compare/strict-contains",
);
const { Expectations } = engine<typeof import("../../../src/assertions/compare/vocabulary")>(
  "assertions/compare/vocabulary",
);
const { hasNoChanges } = rowsModule("changes");
const { documentField } = rowsModule("documents");
const { expectRow } = rowsModule("expected");
const { columnField } = rowsModule("fields");
const { matchRows } = rowsModule("matching");
const { listRows, showKey, showRow, showValue } = rowsModule("show");
const { containsRows, hasRowCount, lacksRows } = rowsModule("verdicts");

const users = table(
  "users",
  [
    ...["id", "boss"].map((name) => column(name, "integer")),
    "name",
    "city",
    column("tags", "json"),
  ],
  referring({ boss: "users" }),
);
const ADA = { id: 1, name: "ada", city: "Oslo" };
const BOB = { id: 2, name: "bob", city: "Oslo", boss: 1 };
const numbered = (length: number) => Array.from({ length }, (_, index) => ({ id: index + 1 }));

function given(expected: object[], stored: object[], fieldOf = (name) => columnField(users, name)) {
  const rows = expected.map((values, index) => written(values, `row ${index + 1}`));
  const fields = new Map(
    rows.flatMap(({ cells }) => [...cells.keys()]).map((n) => [n, fieldOf(n)]),
  );
  const reading = { expectations: new Expectations(STRICT, {}), named: new Map() };
  return { rows, reading, contents: { table: users, rows: stored.map(row), fields } };
}

function contains(expected: object[], stored: object[], exactly = false, fieldOf = undefined) {
  const { rows, reading, contents } = given(expected, stored, fieldOf);
  const matches = matchRows(rows, contents, reading);
  return containsRows(matches, contents, { exactly, secrets: newSecrets() });
}

function lacks(unwanted: object[], stored: object[], fieldOf = undefined) {
  const { rows, reading, contents } = given(unwanted, stored, fieldOf);
  const negative = { ...reading, isNegative: true };
  const expected = rows.map((each) => expectRow(each, contents.fields, negative));
  return lacksRows(expected, contents, newSecrets());
}

describe("should contain", () => {
  test.each<[object, object, boolean]>([
    [{ name: undefined }, { name: "" }, true],
    [{ name: undefined }, { name: null }, true],
    [{ name: undefined }, { name: "ada" }, false],
    [{ name: null }, {}, true],
    [{ name: null }, { name: "" }, false],
    [{ id: "@gt(1)" }, { id: 2 }, true],
    [{ id: "@gt(1)" }, { id: 1 }, false],
    [{ name: "@gt(1)" }, { name: "ada" }, false],
    [{ tags: '{"n": "@gt(1)"}' }, { tags: { n: 2 } }, true],
    [{ tags: '{"n": "@gt(1)"}' }, { tags: { n: 1 } }, false],
  ])("%j is like %j: %s", (expected, stored, holds) => {
    expect(contains([expected], [stored]).holds).toBe(holds);
  });

  test.each([
    [{ n: '["@gt(1)"]' }, { n: [{ $numberLong: "2" }] }, true],
    [{ n: '["@gt(2)"]' }, { n: [{ $numberLong: "2" }] }, false],
    [{ n: "2" }, { n: "2" }, false],
  ])("%j is like the document %j: %s", (expected, stored, holds) => {
    expect(contains([expected], [stored], false, documentField).holds).toBe(holds);
  });

  test.each([
    ["ada", true],
    ["bob", false],
    ["nobody", false],
  ])("a later row refers to the match of %s: %s", (name, holds) => {
    expect(contains([{ "@as": "a", name }, { boss: "@a" }], [ADA, BOB]).holds).toBe(holds);
  });

  test("a row that is referred to keeps its match", () => {
    const expected = [{ "@as": "a", city: "Oslo" }, { boss: "@a" }, { name: "ada" }];
    expect(contains(expected, [ADA, BOB, { id: 3, city: "Oslo" }]).holds).toBe(false);
  });

  test.each<[string, object[], object[], string]>([
    ["an empty table", [{ id: "1" }], [], ": it is empty."],
    [
      "what differs",
      [{ name: "eve", city: undefined, id: "@gt(1)", boss: "2" }],
      [ADA],
      `. Its only row:
  id = 1 differs in:
    name   expected "eve", found "ada"
    city   expected NULL or an empty string, found "Oslo"
    id     expected @gt(1), found 1
    boss   expected 2, found nothing`,
    ],
  ])("names %s", (_, expected, stored, rest) => {
    expect(contains(expected, stored).explain()).toBe(
      `The table "users" has nothing for row 1${rest}`,
    );
  });

  test("shows the three nearest rows: those with fewest differences, and then the smallest", () => {
    const stored = [
      { id: 1, name: "gracE", city: "OslO" },
      { id: 2, name: "xxxxxxxxxxxx", city: "Oslo" },
      { id: 3, name: "x", city: "x" },
      { id: 4, name: "gracy", city: "Oslo" },
    ];
    const message = contains([{ name: "grace", city: "Oslo" }], stored).explain();
    expect(message.match(/nearest of its \d|id = \d/g)).toEqual([
      "nearest of its 4",
      "id = 4",
      "id = 2",
      "id = 1",
    ]);
  });

  test("says that a stored row matches only once", () => {
    expect(contains([{ id: "1" }, { id: "1" }], [ADA]).explain()).toContain(
      "id = 1 is like it, but another row",
    );
  });

  test("explains five missing rows", () => {
    expect(contains(numbered(7), []).explain()).toMatch(/row 5: it is empty.\n… and 2 more$/);
  });

  test("with exactly, lists the other rows too", () => {
    expect(contains([{ id: "1" }, { id: "9" }], numbered(2), true).explain()).toMatch(
      /\nThe table "users" has 1 row that the step does not list:\n {2}id = 2$/,
    );
  });

  test.each([
    [[{ id: "1" }], numbered(1), true],
    [[{ id: "1" }], numbered(2), false],
    [[{ id: "9" }], numbered(1), false],
  ])("exactly %j in %j: %s", (expected, stored, holds) => {
    expect(contains(expected, stored, true).holds).toBe(holds);
  });
});

describe("should not contain", () => {
  test("lists the rows that are like it, with their key and the step's columns first", () => {
    const stored = [
      { name: "ada", city: "Oslo", id: 1 },
      { id: 2, city: "Rome" },
    ];
    expect(lacks([{ name: "eve" }, { city: "Oslo" }], stored).explain()).toBe(
      'Expected the table "users" to have nothing like row 2, but it has 1 such row:\n  id = 1, city = "Oslo", name = "ada"',
    );
  });

  test("fails on a field of a document that differs only in its type", () => {
    expect(lacks([{ zip: "12345" }], [{ zip: "12345" }], documentField).holds).toBe(false);
  });

  test("is an error if it compares text with a number", () => {
    expect(() => lacks([{ name: "@lt(1)" }], [ADA])).toThrow(
      'could never fail: @lt(1) matches only numbers, and "name" holds something else.',
    );
  });

  test.each([{ id: "@gt(5)" }, { boss: "@gt(0)" }, { name: "@regExp(/@gt(x)/)" }])(
    "passes for %j",
    (unwanted) => expect(lacks([unwanted], [ADA]).holds).toBe(true),
  );
});

test.each([
  [[], ""],
  [numbered(1), "\n  id = 1"],
])("a wrong count shows the rows %j", (rows, shown) => {
  const counts = { expected: 2, actual: 1, rows: rows.map(row) };
  expect(hasRowCount(users, counts, newSecrets()).explain()).toBe(
    `Expected the table "users" to have 2 rows, but it has 1.${shown}`,
  );
});

describe("should not have changed", () => {
  const change = (before: object[], after: object[], own = users) => ({
    table: own,
    before: before.map(row),
    after: after.map(row),
  });
  const verdictOn = (...changes: object[]) => hasNoChanges(changes, "it", newSecrets());

  test("holds for a table without changed rows", () => {
    expect(verdictOn(change([], [])).holds).toBe(true);
  });

  test("shows each row that was updated, removed or added", () => {
    const before = [{ name: "ada", city: "Oslo", old: null, id: 1 }, { id: 2 }];
    const after = [{ name: "ada", city: "Rome", id: 1 }, { id: 3 }];
    expect(verdictOn(change(before, after)).explain())
      .toBe(`Expected the request not to have changed it, but it has.
In "users":
  updated:  city, old
    before: id = 1, city = "Oslo", old = NULL, name = "ada"
    after:  id = 1, city = "Rome", name = "ada"
  removed:  id = 2
  added:    id = 3`);
  });

  test("pairs no rows without a primary key", () => {
    expect(verdictOn(change([{ a: 1 }], [{ a: 2 }], table("log"))).explain()).toContain(
      "removed:  a = 1\n  added:    a = 2",
    );
  });

  test("shows five rows of a table", () => {
    expect(verdictOn(change([], numbered(7))).explain()).toMatch(/id = 5\n {2}… and 2 more$/);
  });

  test("shows five tables", () => {
    const changes = numbered(7).map((each) => change([], [each]));
    expect(verdictOn(...changes).explain()).toMatch(/id = 5\n… and 2 more$/);
  });
});

describe("rows in messages", () => {
  test("a secret column is hidden, also where another column repeats it", () => {
    const secrets = newSecrets();
    expect(
      showRow(row({ note: "it is hush-hush-1", password: "hush-hush-1" }), secrets),
    ).not.toContain("hush");
  });

  test("a long value is cut", () => {
    expect(showValue("note", "x".repeat(200), newSecrets())).toBe(`"${"x".repeat(79)}…`);
  });

  test("five rows are listed", () => {
    expect(listRows(numbered(6).map(row), newSecrets())).toMatch(/id = 5\n {2}… and 1 more$/);
  });

  test("three columns stand in for a primary key", () => {
    const wide = row({ a: 1, b: 2, c: 3, d: 4 });
    expect(showKey(table("log"), wide, newSecrets())).toBe("a = 1, b = 2, c = 3");
  });
});
