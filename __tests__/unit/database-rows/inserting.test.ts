// The order of fixtures, and what is made up for them. An array stands in for the database.
import { engine } from "../../support/engine";
import { column, newSecrets, plain, referring, rowsModule, table, written } from "./support";

const { columnField } = rowsModule("fields");
const { Insertion } = rowsModule("insert");
const { orderFixtures } = rowsModule("order");
const { RejectedRow } = engine<
  typeof import("../../../src/services/database/engines/rejected-row")
>("services/database/engines/rejected-row");

describe("the order of a file's rows", () => {
  const users = table("users", ["id", "boss", "nick"], referring({ boss: "users" }));
  const loans = table("loans", ["id", "User", "user"], referring({ user: "users" }));
  const order = (rows: [object, object][], refersAnywhere = false) =>
    orderFixtures(
      rows.map(([own, values], index) => ({ ...written(values, String(index)), table: own })),
      refersAnywhere,
    )
      .map(({ place }) => place)
      .join("");

  test.each<[string, [object, object][], string]>([
    [
      "stays without a reason",
      [
        [loans, {}],
        [users, {}],
        [users, {}],
      ],
      "012",
    ],
    [
      "has the parents' table first",
      [
        [loans, { user: "1" }],
        [users, {}],
      ],
      "10",
    ],
    [
      "ignores an empty key",
      [
        [loans, { user: null }],
        [loans, { user: undefined }],
        [users, {}],
      ],
      "012",
    ],
    [
      "takes a column by its exact name",
      [
        [loans, { User: "1" }],
        [users, {}],
      ],
      "01",
    ],
    [
      "has a named parent first",
      [
        [users, { BOSS: "@b" }],
        [users, { "@as": "b" }],
      ],
      "10",
    ],
    [
      "has the first row with a key first",
      [
        [users, { boss: "2" }],
        [users, { nick: "2" }],
        [users, { id: "2" }],
        [users, { id: "2" }],
      ],
      "2013",
    ],
    [
      "takes @name without a foreign key as text",
      [
        [users, { nick: "@b" }],
        [users, { "@as": "b" }],
      ],
      "01",
    ],
    [
      "leaves a circle of keys to the database",
      [
        [users, { id: "1", boss: "2" }],
        [users, { id: "2", boss: "1" }],
      ],
      "10",
    ],
  ])("%s", (_, rows, expected) => expect(order(rows)).toBe(expected));

  test("follows @name in any field of a document", () => {
    expect(
      order(
        [
          [users, { other: "@b" }],
          [users, { "@as": "b" }],
        ],
        true,
      ),
    ).toBe("10");
  });

  test("cannot be found for a circle of names", () => {
    const rows: [object, object][] = [
      [users, { "@as": "a", boss: "@b" }],
      [users, { "@as": "b", boss: "@a" }],
    ];
    expect(() => order(rows)).toThrow("in a circle, so none can be first: 1 needs @a.");
  });
});

describe("inserting", () => {
  const required = (name: string, more = {}) => column(name, "text", { nullable: false, ...more });
  const users = table("users", ["id", required("name"), "nick"]);
  const loans = table(
    "loans",
    [required("user"), "agent"],
    referring({ user: "users", agent: "users" }),
  );

  async function insert(tables: object[], values: object, fails: Record<string, Error> = {}) {
    const stored: [string, object][] = [];
    const data = {
      rows: async () => [],
      async transaction(work) {
        await work();
        if (fails.commit) throw fails.commit;
      },
      async insert({ id }, row) {
        if (fails[id]) throw fails[id];
        stored.push([id, plain(row)]);
        return row;
      },
    };
    const setting = { data, tables, secrets: newSecrets(), fieldOf: columnField };
    await new Insertion(setting, new Map()).run([{ ...written(values), table: tables[0] }]);
    return stored;
  }

  test("makes up only what the database needs", async () => {
    const own = table("t", [
      required("a"),
      required("given"),
      required("preset", { hasDefault: true }),
      required("counted", { generated: "identity" }),
      "optional",
    ]);
    expect(await insert([own], { a: undefined, given: "x" })).toEqual([
      ["t", { a: "a-1", given: "x" }],
    ]);
  });

  test("makes up a parent for a required key, with the column that the key needs", async () => {
    expect(await insert([loans, users], {})).toEqual([
      ["users", { id: "id-1", name: "name-1" }],
      ["loans", { user: "id-1" }],
    ]);
  });

  test("makes up no parent for a key that is given", async () => {
    expect(await insert([loans, users], { user: "7" })).toEqual([["loans", { user: "7" }]]);
  });

  test("gives a parent the part of its key that the row has", async () => {
    const key = { name: "k", columns: ["a", "b"], table: "users", references: ["nick", "id"] };
    const own = table("t", [required("a"), required("b")], { foreignKeys: [key] });
    expect(await insert([own, users], { a: "x" })).toEqual([
      ["users", { nick: "x", id: "id-1", name: "name-1" }],
      ["t", { a: "x", b: "id-1" }],
    ]);
  });

  test.each([
    [
      [table("t", [required("up")], referring({ up: "t" }))],
      {},
      'Row 1 needs a row of "t" for up, and none can be made up: required foreign keys lead from t to t. Give the column a value.',
    ],
    [[loans], {}, 'Row 1 needs a row of "users" for user'],
    [
      [table("t", ["a", column("sum", "text", { generated: "computed" })])],
      { sum: "1" },
      'In row 1, column "sum": the database computes it',
    ],
  ])("case %# is an error", async (tables, values, message) => {
    await expect(insert(tables, values)).rejects.toThrow(message);
  });

  test.each([
    [
      { loans: new RejectedRow("No. Never.", "one") },
      { user: "7" },
      'The table "loans" rejected row 1: No. Never (constraint one).',
    ],
    [
      { loans: new RejectedRow("one failed", "one") },
      { agent: "7" },
      'The table "loans" rejected row 1: one failed.\nMade up for it: user = "id-1"',
    ],
    [
      { users: new RejectedRow("No") },
      {},
      'The table "users" rejected the parent that was made up for row 1: No.\nMade up for it: id = "id-1", name = "name-1"',
    ],
    [{ commit: new RejectedRow("No") }, {}, "The database rejected these rows: No."],
    [{ loans: new Error("connection lost") }, {}, "connection lost"],
  ])("rejection %# names the row and what was made up", async (fails, values, message) => {
    await expect(insert([loans, users], values, fails)).rejects.toMatchObject({ message });
  });
});
