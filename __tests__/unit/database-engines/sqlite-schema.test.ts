// What SQLite's loose declarations are read as, and which driver reads them.
import { Database } from "node-sqlite3-wasm";
import { loadSqlite } from "../../../src/services/database/engines/sqlite/client";
import { readTables } from "../../../src/services/database/engines/sqlite/schema";
import { copyOf, print } from "../../support/database-engines";
import { Project, temporaryFolder } from "../../support/project";

function tablesOf(sql: string) {
  const database = new Database();
  database.exec(sql);
  const tables = readTables(database as never);
  database.close();
  return tables;
}

const columnOf = (declaration: string) =>
  tablesOf(`create table t (c ${declaration})`)[0].columns[0];

test.each(
  Object.entries({
    boolean: ["BOOL", "tinyint(1)"],
    timestamp: ["datetime(3)", "timestamptz"],
    date: ["date"],
    time: ["time(3)"],
    json: ["jsonb"],
    uuid: ["uuid"],
    integer: ["bigint", "tinyint(10)", "unsigned tinyint(1)"],
    text: ["nvarchar", "clob", "text"],
    binary: ["blob"],
    float: ["real", "float", "double precision"],
    decimal: ["decimal", "numeric"],
    any: ["", "any"],
    other: [
      "money",
      "my_bool",
      "my_datetime",
      "my_timestamp",
      "my_date",
      "dates",
      "timer",
      "my_time",
      "geojson",
      "my_uuid",
      "uuids",
      "codec",
      "enum",
      "many",
      "anything",
    ],
  }).flatMap(([type, names]) => names.map((name) => [name, type])),
)("the type %j is %s", (declared, type) => expect(columnOf(declared).type).toBe(type));

test.each([
  ["decimal( 12 ,  10 )", [12, 10]],
  ["decimal(12,2)", [12, 2]],
  ["decimal(12)", [12, 0]],
  ["decimal", [undefined, undefined]],
  ["varchar(40)", [40, undefined]],
  ["text", [undefined, undefined]],
  ["int(11)", [undefined, undefined]],
])("%s has the length and scale %j", (declared, expected) => {
  const { length, scale } = columnOf(declared);
  expect([length, scale]).toEqual(expected);
});

test.each([
  ["check(c in('a','b'))", ["a", "b"]],
  ["check  (  `c`  in  ( 'one' ,  'two' )  )", ["one", "two"]],
  ["check ([c] in (''))", [""]],
  [", other check (other in ('a'))", undefined],
  ["check (c in (1, 2))", undefined],
])("%s gives the labels %j", (check, labels) =>
  expect(columnOf(`text ${check}`).labels).toEqual(labels),
);

test.each([
  ["text", true, false, undefined],
  ["text not null", false, false, undefined],
  ["text default NULL", true, false, undefined],
  ["text default 'null'", true, true, undefined],
  ["text default (nullif(1, 2))", true, true, undefined],
  ["text primary key", false, false, undefined],
  ["integer primary key", false, true, "identity"],
  ["as (1), other", true, true, "computed"],
])("%s is nullable: %s, has a default: %s, and is generated: %s", (declaration, ...expected) => {
  const { nullable, hasDefault, generated } = columnOf(declaration);
  expect([nullable, hasDefault, generated]).toEqual(expected);
});

test("keys have their columns in the key's order", () => {
  const [parent, child] = tablesOf(`create table a (x, Y, z unique, primary key (y, x));
    create index plain on a (x); create unique index computed on a (lower(z));
    create table b (p, q, foreign key (p, q) references a (y, X))`);
  expect(parent).toMatchObject({ schema: "main", primaryKey: ["Y", "x"], uniqueKeys: [["z"]] });
  expect(child.foreignKeys).toEqual([
    { name: "b(p, q)", columns: ["p", "q"], table: "a", references: ["Y", "x"] },
  ]);
});

test("only what a user would call a table is listed", () => {
  const tables =
    tablesOf(`create table _behat_api_x (a); create table t (id integer primary key autoincrement);
    create virtual table search using fts5 (body); create view v as select 1 as one; create view broken as select * from gone`);
  expect(tables.map(({ name, isView, columns }) => [name, isView, columns.length])).toEqual([
    ["search", false, 1],
    ["t", false, 1],
    ["v", true, 1],
  ]);
});

describe("values", () => {
  let copy: Awaited<ReturnType<typeof copyOf>>;
  const read = async (sql: string, ...parameters: unknown[]) =>
    print((await copy.database.query(sql, parameters as never))[0]);

  test("go to a query and back with their kinds", async () => {
    copy = await copyOf("sqlite");
    expect(
      await read("select typeof(?) a, typeof(?) b, ? c, ? d, x'ff' e, 1e999 f", 1, 1.5, true, null),
    ).toBe('{"a":"integer","b":"real","c":1,"d":null,"e":"\\\\xff","f":"Infinity"}');
  });

  test("are stored as the API's own driver would read them", async () => {
    copy = await copyOf("sqlite", "create table t (at datetime, doc json, word text, bytes blob)");
    await copy.insert("t", '{"at":"2031-04-09T10:00:00Z","doc":"a","word":1.50,"bytes":"hi"}');
    expect(await read("select * from t")).toBe(
      '{"at":"2031-04-09 10:00:00","doc":"\\"a\\"","word":"1.50","bytes":"\\\\x6869"}',
    );
  });

  test("that a conflict clause drops are an error", async () => {
    copy = await copyOf(
      "sqlite",
      "create table t (a unique on conflict ignore); insert into t values (1)",
    );
    await expect(copy.insert("t", '{"a":1}')).rejects.toThrow("kept the row from being stored");
  });
});

test("better-sqlite3 comes first, reads integers exactly, and runs what gives no rows", () => {
  const project = new Project(temporaryFolder()).link("node-sqlite3-wasm").write({
    "node_modules/better-sqlite3/index.js": `module.exports = class {
      constructor(...args) { this.seen = { args }; }
      defaultSafeIntegers(exact) { this.seen.exact = exact; }
      unsafeMode(unsafe) { this.seen.unsafe = unsafe; }
      prepare(sql) {
        return { reader: sql === "select", all: () => [this.seen], run: (value) => (this.seen.written = value) };
      }
    };`,
  });
  const handle = loadSqlite(project.root).open("a.db");
  expect(handle.all("insert", [7])).toEqual([]);
  expect(handle.all("select")).toEqual([
    { args: ["a.db", { timeout: 0, fileMustExist: true }], exact: true, unsafe: true, written: 7 },
  ]);
});
