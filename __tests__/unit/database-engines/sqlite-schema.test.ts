// What SQLite's loose declarations are read as, and which driver reads them.
import { Database } from "node-sqlite3-wasm";
import { Client, loadSqlite } from "../../../src/services/database/engines/sqlite/client";
import { createData } from "../../../src/services/database/engines/sqlite/data";
import { fileLeases } from "../../../src/services/database/engines/sqlite/files";
import { readTables } from "../../../src/services/database/engines/sqlite/schema";
import { holdLease } from "../../../src/services/database/engines/leases";
import { copyOf, engines, print } from "../../support/database-engines";
import { fakeTimers } from "../../support/fake-timers";
import { Project, ROOT, temporaryFolder } from "../../support/project";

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

test("node:sqlite comes last, reads integers exactly, and may write a virtual table's data", () => {
  class DatabaseSync {
    constructor(
      readonly file: string,
      readonly options: object,
    ) {}
    prepare() {
      const seen = { ...this, exact: false };
      return { setReadBigInts: (on: boolean) => (seen.exact = on), all: () => [seen] };
    }
  }
  jest
    .spyOn(require("../../../src/services/database/engines/drivers"), "findDriver")
    .mockImplementation((name) => (name === "node:sqlite" ? { DatabaseSync } : undefined));
  const { open, supportsWal } = loadSqlite("/");
  expect([supportsWal, open("a.db").all("select")]).toEqual([
    true,
    [{ file: "a.db", options: { defensive: false }, exact: true }],
  ]);
});

test("a file that is no database cannot be opened", async () => {
  const file = new Project(temporaryFolder()).write({ "a.db": "words ".repeat(99) }).path("a.db");
  await expect(engines.connect({ url: `sqlite:${file}`, root: ROOT })).rejects.toMatchObject({
    message: `Cannot open ${file}: file is not a database.`,
  });
});

describe("a locked file", () => {
  const client = new Client({} as never, () => ["A hint."]);
  const locked = () => {
    throw new Error("database is locked");
  };

  test("is tried again", async () => {
    const work = jest.fn(() => "done").mockImplementationOnce(locked);
    expect(await client.whenFree(work)).toBe("done");
  });

  test("is given up after five seconds, with the hints", async () => {
    const now = jest.spyOn(performance, "now").mockReturnValue(0);
    const times = [5000, 5001];
    const work = jest.fn(() => (now.mockReturnValue(times.shift()!), locked()));
    await expect(client.whenFree(work)).rejects.toThrow(/open for 5 seconds[^]*\n {2}A hint\.$/);
    expect(work).toHaveBeenCalledTimes(2);
  });
});

describe("in memory,", () => {
  const opened: Database[] = [];
  afterEach(() => opened.pop()?.close());

  async function dataOf(schema: string) {
    const handle = new Database();
    opened.push(handle);
    handle.exec(`pragma foreign_keys = on; ${schema}`);
    const data = createData(new Client(handle as never, () => []));
    const table = (await data.tables()).at(-1)!;
    const insert = (values: object) => data.insert(table, new Map(Object.entries(values)));
    const rows = async () => (await data.rows(table)).map((row) => Object.fromEntries(row));
    return { data, handle, insert, rows };
  }

  test("rows come in the order of their whole key", async () => {
    const { rows } = await dataOf(
      "create table t (a, b, c, primary key (a, b)); insert into t values (1, 2, 'x'), (1, 1, 'y')",
    );
    expect((await rows()).map(({ c }) => c)).toEqual(["y", "x"]);
  });

  test("a row may give no value at all", async () => {
    const { insert } = await dataOf("create table t (a default 7)");
    expect([...(await insert({}))]).toEqual([["a", 7]]);
  });

  test.each([
    ["text", "'{}'", "{}"],
    ["integer", "'007a'", "007a"],
    ["datetime", "100000000000", "1973-03-03T09:46:40Z"],
    ["datetime", "1e300", 1e300],
  ])("the %s %s is read as %j", async (type, stored, value) => {
    const { rows } = await dataOf(`create table t (v ${type}); insert into t values (${stored})`);
    expect(String((await rows())[0].v)).toBe(String(value));
  });

  test("a rejection names the one foreign key that is broken", async () => {
    const { insert } = await dataOf(`create table p (id primary key, n, unique (id, n));
      insert into p values (1, 1);
      create table t (a references p, b, c, d references p, e references p,
        foreign key (b, c) references p (id, n))`);
    await expect(insert({ a: 2, b: 1, c: 1, d: null, e: 1 })).rejects.toThrow(
      "FOREIGN KEY constraint failed: t(a) refers to no row of p",
    );
  });

  test("a rejection names its constraint, also beside a broken foreign key", async () => {
    const { insert } = await dataOf("create table t (a primary key references t, b not null)");
    await expect(insert({ a: 1, b: null })).rejects.toMatchObject({ constraint: "t.b" });
  });

  test("a table that is gone is no rejection of the row", async () => {
    const { insert, handle } = await dataOf("create table t (a)");
    handle.exec("drop table t");
    await expect(insert({ a: 1 })).rejects.not.toHaveProperty("constraint");
  });

  test.each(["begin;", "  BEGIN  DEFERRED  TRANSACTION ;", "begin immediate;", "begin exclusive;"])(
    "a script may have its own %j",
    async (begin) => {
      const { data, rows } = await dataOf("create table t (a)");
      await data.script(`${begin} insert into t values (1); commit`);
      expect(await rows()).toEqual([{ a: 1 }]);
    },
  );

  test("a script that only speaks of a transaction is all or none", async () => {
    const { data, rows } = await dataOf("create table t (a)");
    await data.script("insert into t values ('begin;'); wrong").catch(() => undefined);
    expect(await rows()).toEqual([]);
  });

  test("a script inside a transaction is a part of it", async () => {
    const { data, rows } = await dataOf("create table t (a)");
    await data.begin();
    await data.script("insert into t values (1)");
    await data.rollback();
    expect(await rows()).toEqual([]);
  });

  test("a dump does not leave foreign keys off", async () => {
    const { data, handle } = await dataOf("create table t (a)");
    await data.script("pragma foreign_keys = off;\nbegin; commit");
    expect(handle.all("pragma foreign_keys")).toEqual([{ foreign_keys: 1 }]);
  });
});

describe("leases in files", () => {
  test("are only those that are whole, and have their own names", async () => {
    const files = { "run-a": { id: "a" }, "run-b.new": { id: "b" }, "run-c": "{", d: { id: "d" } };
    const folder = new Project(temporaryFolder()).write(files);
    expect(await fileLeases(folder.path("run-")).list()).toEqual([{ id: "a" }]);
  });

  test("are renewed every ten seconds, until they are released", async () => {
    fakeTimers();
    const leases = fileLeases(`${temporaryFolder()}/run-`);
    const held = await holdLease(leases);
    jest.advanceTimersByTime(10_000);
    expect(await leases.list()).toMatchObject([{ renewed: Date.now() }]);
    await held.release();
    jest.advanceTimersByTime(10_000);
    expect(await leases.list()).toEqual([]);
  });
});
