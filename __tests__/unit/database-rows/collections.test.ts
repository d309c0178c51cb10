// A collection declares no fields, so a check knows those of its documents.
import { engine } from "../../support/engine";
import { newSecrets, row, table, written } from "./support";

const { TestData } = engine<typeof import("../../../src/services/database/test-data")>(
  "services/database/test-data",
);

function dataWith(...documents: object[]) {
  const connection = {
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
