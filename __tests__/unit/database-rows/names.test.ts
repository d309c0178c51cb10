// Finding the tables, columns and rows that a step names.
import { cell, column, referring, row, rowsModule, table } from "./support";

const { findTable } = rowsModule("names");
const { isMisspelling, resolveTable } = rowsModule("tables");
const { columnField, refuseSameField } = rowsModule("fields");

describe("a table", () => {
  const inSchema = (schema: string, name: string) =>
    table(`${schema}.${name}`, [], { schema, name });
  const TABLES = [
    table("users"),
    table("Log"),
    table("LOG"),
    inSchema("audit", "users"),
    inSchema("audit", "events"),
    inSchema("a", "twins"),
    inSchema("b", "twins"),
  ];

  test.each([
    ["USERS", "users"],
    ["main.users", "users"],
    ["audit.users", "audit.users"],
    ["events", "audit.events"],
    ["LOG", "LOG"],
    ["user", undefined],
  ])("%s is %s", (name, id) => expect(findTable(name, TABLES)?.id).toBe(id));

  test.each([
    ["log", '"Log", "LOG"'],
    ["twins", '"a.twins", "b.twins"'],
  ])("%s is ambiguous", (name, names) => {
    expect(() => findTable(name, TABLES)).toThrow(`"${name}" could mean any of ${names}.`);
  });

  function resolve(engine: string, name: string, purpose: string, tables = [table("users")]) {
    const connection = { url: { engine, name: "shop" }, tables: async () => tables };
    const definitions = [
      { name: "People", table: "users", prepare: String },
      { name: "Carts", table: "baskets", prepare: String },
    ];
    return resolveTable(name, connection, definitions, purpose);
  }

  test("is found through its definition", async () => {
    expect(await resolve("sqlite", "people", "read")).toEqual({
      table: table("users"),
      prepare: String,
    });
  });

  test.each([
    ["Peeple", undefined, 'The database has no table "Peeple". Did you mean "People"?'],
    ["Carts", [], 'no table "baskets". Did you mean "People"?'],
  ])("%s is unknown in SQL", async (name, tables, message) => {
    await expect(resolve("sqlite", name, "write", tables)).rejects.toThrow(message);
  });

  test.each([
    ["orders", "write", "orders"],
    ["Carts", "read", "baskets"],
  ])("the collection %s need not exist for a %s", async (name, purpose, id) => {
    const key = column("_id", "any", { declared: "", nullable: false, hasDefault: true });
    const collection = table(id, [key], { schema: "shop", primaryKey: ["_id"] });
    expect((await resolve("mongodb", name, purpose)).table).toEqual(collection);
  });

  test.each([
    ["orders", "read"],
    ["usres", "write"],
  ])("the collection %s must exist for a %s", async (name, purpose) => {
    await expect(resolve("mongodb", name, purpose)).rejects.toThrow(`add defineTable("${name}")`);
  });
});

test.each([
  ["USRES", "users", true],
  ["user", "USERS", true],
  ["ad", "id", true],
  ["at", "id", false],
  ["invoiced_at", "invoices", false],
])("%s is a misspelling of %s: %s", (text, name, result) => {
  expect(isMisspelling(text, name)).toBe(result);
});

describe("a column", () => {
  const users = table("users", [column("id", "integer"), "nick"]);
  const books = table("books", [column("isbn", "integer")], { primaryKey: ["isbn"] });
  const loans = table(
    "loans",
    [
      ...["id", "user_id", "count"].map((name) => column(name, "integer")),
      "note",
      column("x", "any"),
    ],
    referring({ user_id: "users" }),
  );
  const named = new Map([
    ["ada", { table: users, row: row({ id: 7, nick: "a" }) }],
    ["emma", { table: books, row: row({ isbn: 8 }) }],
  ]);
  const read = (own, name: string, text: string, rows = named) =>
    columnField(own, name).read(cell(text), rows);

  test.each([
    [loans, "USER_ID", "@ada", 7],
    [users, "id", "@ada", 7],
    [users, "nick", "@ada", "@ada"],
    [loans, "note", "@nobody", "@nobody"],
    [loans, "x", "@ada", "@ada"],
  ])("reads case %#", (own, name, text, value) => expect(read(own, name, text)).toBe(value));

  test.each([
    ["user_id", "@adda", 'no row is named "adda". Did you mean "ada"? For the text itself'],
    ["user_id", "@emma", 'it refers to "users", but "emma" is a row of "books".'],
    ["count", "@emma", "@emma needs a foreign key, and it has none. Write {{ emma.isbn }}."],
    ["id", "@ada", "@ada needs a foreign key"],
    ["noet", "x", 'The table "loans" has no column "noet". Did you mean "note"?'],
    ["@a", "x", 'Did you mean "@as"?'],
  ])("%s with %s is an error", (name, text, message) => {
    expect(() => read(loans, name, text)).toThrow(message);
  });

  test("says how to name a row if none has a name", () => {
    expect(() => read(loans, "user_id", "@ada", new Map())).toThrow("The column @as names a row.");
  });

  test("cannot be written in two ways", () => {
    const fields = ["id", "note", "NOTE"].map((name) => columnField(loans, name));
    expect(() => refuseSameField(fields)).toThrow('The column "note" is named twice.');
  });
});
