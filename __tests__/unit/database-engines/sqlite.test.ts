import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import {
  closing,
  connected,
  copiesOf,
  copyOf,
  engines,
  expectReset,
  print,
  shop,
} from "../../support/database-engines";
import { createDatabase, open } from "../../support/databases";
import { testEngine } from "../../support/engine-cases";
import { ROOT, temporaryFolder, until } from "../../support/project";

testEngine("sqlite");

const pathOf = (url: string) => engines.parseUrl(url, ROOT).path;

describe("a reset copes with", () => {
  test("triggers, which it does not fire", () =>
    expectReset(
      "sqlite",
      `create table notes (text); create table audit (what); insert into notes values ('a');
       create trigger noted after insert on NOTES begin insert into audit values ('in'); end;
       create trigger kept before delete on notes begin select raise(abort, 'no'); end`,
      "insert into notes values ('b')",
    ));

  test("REPLACE, which deletes without a trigger", () =>
    expectReset("sqlite", shop("sqlite"), "replace into users values (9, 'ada')"));

  test("quoted names, generated columns, views and tables without a rowid", () =>
    expectReset(
      "sqlite",
      `create table "a ""b"" c" ("select" text primary key, n int, twice as (n * 2) stored, half as (n / 2)) without rowid;
       create table odd (rowid text, value); insert into odd values ('x', 1), ('y', '1'), ('z', 1.0), ('w', x'00');
       insert into "a ""b"" c" values ('k', 1); create view v as select * from odd`,
      `update "a ""b"" c" set n = 5`,
      "delete from odd where rowid = 'x'",
    ));

  test("a full-text table", async () => {
    const schema =
      "create virtual table search using fts5 (body); insert into search values ('oak')";
    const { api } = await expectReset(
      "sqlite",
      schema,
      "delete from search; insert into search values ('ash')",
    );
    expect(await api.run("select body from search where search match 'oak OR ash'")).toEqual([
      { body: "oak" },
    ]);
  });

  test("a next id that was set directly", () =>
    expectReset("sqlite", shop("sqlite"), "update sqlite_sequence set seq = 50"));
});

test("reading the tables waits for the API's transaction, and leaves no lock behind", async () => {
  const { api, database } = await copyOf("sqlite", "create table first (v)");
  await api.run("begin exclusive");
  await api.run("create table second (v)");
  const reading = database.tables();
  await new Promise(setImmediate);
  await api.run("commit");
  expect((await reading).map(({ id }) => id)).toEqual(["first", "second"]);
  await api.run("insert into second values (1)");
});

test("a mark sees a row of a full-text table", async () => {
  const { api, database } = await copyOf("sqlite", "create virtual table search using fts5 (body)");
  const mark = await database.mark();
  await api.run("insert into search values ('oak')");
  expect((await mark.changes()).map(({ table }) => table.id)).toEqual(["search"]);
});

test.each([
  ["integer", "9007199254740993"],
  ["real", "0.1"],
  ["decimal(10, 2)", "10.5"],
  ["boolean", "false"],
  ["varchar(9)", '"007"'],
  ["datetime", '"2031-04-09T10:00:00.123456Z"'],
  ["date", '"2031-04-09"'],
  ["json", '{"a":[9007199254740993]}'],
  ["blob", '"\\\\x00ff"'],
  ["", "7"],
])("a column of the type '%s' gives back %s", async (type, json) => {
  const { insert } = await copyOf("sqlite", `create table t (v ${type})`);
  expect(print(await insert("t", `{"v":${json}}`))).toBe(`{"v":${json}}`);
});

test.each(["1933495200000", "1933495200", "'2031-04-09 12:00:00.000 +02:00'"])(
  "%s is read as an instant",
  async (stored) => {
    const { rows } = await copyOf(
      "sqlite",
      `create table t (v datetime); insert into t values (${stored})`,
    );
    expect(await rows("t")).toEqual([{ v: "2031-04-09T10:00:00Z" }]);
  },
);

test("a check with a list of texts is an enum", async () => {
  const { table } = await copyOf(
    "sqlite",
    `create table t ("role" varchar CHECK( "role" IN ('a''b', 'c') ))`,
  );
  expect((await table("t")).columns).toMatchObject([{ type: "enum", labels: ["a'b", "c"] }]);
});

test("a foreign key without columns refers to the parent's key, in its own spelling", async () => {
  const { table } = await copyOf(
    "sqlite",
    "create table Parent (Code text primary key); create table t (p references PARENT)",
  );
  expect((await table("t")).foreignKeys).toMatchObject([{ table: "Parent", references: ["Code"] }]);
});

test("a script may have its own transaction, as a dump does", async () => {
  const { database, rows } = await copyOf("sqlite");
  await database.script(
    "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nINSERT INTO users VALUES(2,'b');\nCOMMIT;",
  );
  expect(await rows("users")).toHaveLength(2);
});

describe("the file", () => {
  test("is copied with the rows that are still in its WAL, and nothing beside it changes", async () => {
    const { url } = await createDatabase("sqlite", shop("sqlite"));
    const writer = await closing(open(url));
    await writer.run(
      "pragma locking_mode = exclusive; pragma journal_mode = wal; insert into users (email) values ('wal')",
    );
    const folder = path.dirname(pathOf(url));
    const stats = () =>
      fs.readdirSync(folder).map((name) => [name, fs.statSync(path.join(folder, name)).mtimeMs]);
    const before = stats();
    const { rows } = await connected(await (await copiesOf(url)).copy());
    expect(await rows("users")).toContainEqual({ id: 2, email: "wal" });
    expect(stats()).toEqual(before);
  });

  test("that is not there is copied as an empty database, and is not created", async () => {
    const file = path.join(temporaryFolder(), "new.db");
    const { database } = await connected(await (await copiesOf(`sqlite:${file}`)).copy());
    expect(await database.tables()).toEqual([]);
    expect(fs.existsSync(file)).toBe(false);
  });

  test("that is no database is an error", async () => {
    const copies = await copiesOf(`sqlite:${path.join(ROOT, "package.json")}`);
    await expect(copies.copy()).rejects.toThrow(
      /^Cannot copy sqlite:.+: file is not a database\.$/,
    );
  });

  test("must exist in place", () =>
    expect(engines.openInPlace("sqlite:missing_test.db", ROOT)).rejects.toThrow(
      "missing_test.db does not exist.",
    ));
});

describe("the next run", () => {
  test("drops a kept copy", async () => {
    const { url } = await createDatabase("sqlite", shop("sqlite"));
    const copies = await copiesOf(url);
    const copy = await copies.copy();
    await copies.close({ keep: true });
    await copiesOf(url);
    expect(fs.existsSync(pathOf(copy.url))).toBe(false);
  });

  test("leaves a folder that has only the name of ours", async () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "behat-api-jest-sqlite-"));
    fs.writeFileSync(path.join(folder, "run-notes"), "{}");
    await copiesOf((await createDatabase("sqlite", shop("sqlite"))).url);
    expect(fs.existsSync(folder)).toBe(true);
    fs.rmSync(folder, { recursive: true });
  });
});

describe("a project without a driver", () => {
  const opening = async () =>
    copiesOf((await createDatabase("sqlite", shop("sqlite"))).url, { root: temporaryFolder() });

  if (process.getBuiltinModule("node:sqlite"))
    test("uses node:sqlite", async () => {
      const { api, database, rows } = await connected(await (await opening()).copy());
      await api.run("delete from users");
      await database.reset("file");
      expect(await rows("users")).toEqual([{ id: 1, email: "ada" }]);
    });
  else
    test("is told what to install", () =>
      expect(opening()).rejects.toThrow("npm install --save-dev better-sqlite3"));
});

test("a link to the source is copied as the file that it leads to", async () => {
  const { url } = await createDatabase("sqlite", shop("sqlite"));
  const link = path.join(temporaryFolder(), "link.db");
  fs.symlinkSync(pathOf(url), link);
  const before = fs.readFileSync(link);
  const { api, rows } = await connected(await (await copiesOf(`sqlite:${link}`)).copy());
  await api.run("insert into users (email) values ('grace')");
  expect(await rows("users")).toHaveLength(2);
  expect(fs.readFileSync(link).equals(before)).toBe(true);
});

test("a copy that takes long shows progress", async () => {
  const { url } = await createDatabase("sqlite", shop("sqlite"));
  const lines: string[] = [];
  const { copyFile } = fs.promises;
  // The file is copied once the first line has come.
  const slow = jest.spyOn(fs.promises, "copyFile").mockImplementation(async (...args) => {
    await until(() => lines.length > 0);
    return copyFile(...args);
  });
  const copies = await copiesOf(url, { onProgress: (line: string) => lines.push(line) });
  await copies.copy().finally(() => slow.mockRestore());
  expect(lines[0]).toMatch(/^Copying sqlite:.+ \(\d+ s\)$/);
});
