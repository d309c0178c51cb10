// A collection declares no fields, so a check knows those of its documents.
import { engine } from "../../support/engine";
import { newSecrets, row, table, written } from "./support";

const { TestData } = engine<typeof import("../../../src/services/database/test-data")>(
  "services/database/test-data",
);

function dataWith(...documents: object[]) {
  const connection = {
    count: async () => documents.length,
    url: { engine: "mongodb" },
    tables: async () => [table("users")],
    rows: async () => documents.map(row),
    transaction: (work) => work(),
    insert: async (_, document) => document,
  };
  return new TestData(connection as never, [], { secrets: newSecrets(), settings: {} } as never);
}

async function fieldFor(column: string, mayLack: boolean, data = dataWith({ email: "a" })) {
  return (await data.contents("users", [column], () => mayLack)).fields.get(column)!.name;
}

test.each([
  ["EMAIL", false, "email"],
  ["deletedAt", true, "deletedAt"],
])("the column %s, which may be lacking: %s, is the field %s", async (column, mayLack, name) => {
  expect(await fieldFor(column, mayLack)).toBe(name);
});

test.each([
  ["deletedAt", false],
  ["emial", true],
])("the column %s, which may be lacking: %s, is an error", async (column, mayLack) => {
  await expect(fieldFor(column, mayLack)).rejects.toThrow(`has no column "${column}"`);
});

test("an empty collection may have any field", async () => {
  expect(await fieldFor("nick", false, dataWith())).toBe("nick");
});

test("a fixture's field stays known when the API has removed it", async () => {
  const data = dataWith({ email: "a" });
  await data.insert(await data.fixtures("users", [written({ nick: "ada" })]));
  expect(await fieldFor("nick", false, data)).toBe("nick");
});

describe("from code,", () => {
  const code = engine<Record<string, CallableFunction>>("services/database/code");

  function suiteWith(data = dataWith({ email: "a", age: 1 }, { email: "a", age: null })) {
    const open = { definitions: [], withData: (work) => work(data) };
    return { secrets: data.suite.secrets, services: { get: () => open }, open };
  }

  test.each([
    [
      "defineTable",
      [""],
      "defineTable() needs a name, but it was given a value of the type string.",
    ],
    [
      "defineTable",
      ["A", null],
      'takes options such as { table: "app_user" }, but it was given a value that is null.',
    ],
    ["defineTable", ["A", { table: 5 }], 'The option "table" of defineTable() needs a name, but'],
    [
      "insert",
      [undefined, []],
      "insert() needs a table's name, but it was given a value that is undefined.",
    ],
    ["insert", ["users", [{}, 5]], "Row 2 must be an object"],
    ["insert", ["users", [{ "@as": "a" }, { "@as": "a" }]], 'Both row 1 and row 2 are named "a".'],
    ["rows", [5], "rows() needs a table's name"],
    ["rows", ["users", []], "The filter of rows() must be an object"],
    ["query", [""], "query() needs a statement"],
    ["query", ["select", [1, () => 1]], "Parameter 2"],
  ])("%s() with %j is an error", async (method, args, message) => {
    await expect((async () => code[method](suiteWith(), ...args))()).rejects.toThrow(message);
  });

  test("defineTable() takes a function without options, and several names", () => {
    const suite = suiteWith();
    code.defineTable(suite, "users", String);
    code.defineTable(suite, "People", { table: "users" });
    expect(suite.open.definitions).toEqual([
      { name: "users", table: "users", prepare: String },
      { name: "People", table: "users" },
    ]);
  });

  test("defineTable() is harmless without the option", () => {
    expect(() => code.defineTable({ services: new Map() }, "users")).not.toThrow();
  });

  test("rows() needs each value of its filter, and a field that is lacking is null", async () => {
    const filter = { email: "a", age: null, deletedAt: null };
    expect(await code.rows(suiteWith(), "users", filter)).toEqual([{ email: "a", age: null }]);
  });

  test("a secret that rows() has read is hidden", async () => {
    const suite = suiteWith(dataWith({ password: "k3pt-qu1et" }));
    await code.rows(suite, "users");
    expect(suite.secrets.hide("k3pt-qu1et")).toBe("***");
  });

  test("an insert that fails does not stop the next", async () => {
    const suite = suiteWith();
    const inserts = [{ "a..b": 1 }, { a: 1 }].map((each) => code.insert(suite, "users", [each]));
    expect(await Promise.allSettled(inserts)).toMatchObject([
      { status: "rejected" },
      { value: [{ a: 1 }] },
    ]);
  });
});

describe("a step", () => {
  const actions = engine<Record<string, CallableFunction>>("services/database/actions");
  const callWith = (...rows: string[][]) => ({
    table: { raw: () => rows },
    writtenTable: { raw: () => rows },
    step: {},
    state: { host: { matchers: new Map() }, file: () => __filename.replace(/\.ts$/, ".sql.txt") },
  });
  const data = () => dataWith({ email: "a" }, { email: "b" });

  test("may expect NULL in a field that no document has", async () => {
    const call = callWith(["email", "deletedAt"], ["a", "NULL"], ["b", ""]);
    expect((await actions.contains(data(), call, "users")).holds).toBe(true);
  });

  test.each([
    ["contains", [["deletedAt"], ["NULL"], ["1"]], 'has no column "deletedAt"'],
    ["lacks", [["deletedAt"], ["NULL"]], 'has no column "deletedAt"'],
    [
      "lacks",
      [
        ["@as", "email"],
        ["", "a"],
        ["ada", "b"],
      ],
      "@as names the row that matches",
    ],
    ["contains", [["email"]], "The table has only its first row"],
    ["loadFile", [], "The name of a fixture file ends in .yaml, .yml, .json or .sql"],
  ])("that %s with %j is an error", async (action, rows, message) => {
    await expect(actions[action](data(), callWith(...rows), "users")).rejects.toThrow(message);
  });

  test("that wants rows absent also finds one in a list", async () => {
    const verdict = await actions.lacks(
      dataWith({ tags: ["a"] }),
      callWith(["tags"], ["a"]),
      "users",
    );
    expect(verdict.holds).toBe(false);
  });

  test.each([
    ["b", ["ada"]],
    ["c", []],
  ])("names rows only if all match: with %s, %j", async (email, names) => {
    const own = data();
    await actions.contains(own, callWith(["@as", "email"], ["ada", "a"], ["", email]), "users");
    expect([...own.named.keys()]).toEqual(names);
  });

  test.each([
    [1000, 0, true],
    [1001, 0, false],
    [2, 2, false],
  ])("that counts %i rows for %i shows them: %s", async (actual, expected, shows) => {
    const own = dataWith(...Array(actual).fill({ email: "a" }));
    const verdict = await actions.hasRows(own, "users", expected);
    expect(verdict.explain().includes("email")).toBe(shows);
  });
});
