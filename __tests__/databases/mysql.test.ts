import { setTimeout as pause } from "node:timers/promises";
import { dump } from "../support/database-dump";
import {
  connected,
  copiesOf,
  copyOf,
  engines,
  expectReset,
  plain,
  print,
  shop,
} from "../support/database-engines";
import { adminUrl, createDatabase, PASSWORD, runOnce, urlOf } from "../support/databases";
import { ROOT } from "../support/project";

const resets = (schema: string, ...writes: string[]) => expectReset("mysql", schema, ...writes);
const AUDITED = `${shop("mysql")}; create table audit (what text);
  create trigger second after insert on users for each row insert into audit values ('it''s \\\\ å');
  create trigger first after insert on users for each row precedes second begin insert into audit values ('1'); end;
  create trigger gone after delete on users for each row insert into audit values ('gone')`;

describe("a reset copes with", () => {
  test("TRUNCATE", () => resets(shop("mysql") as string, "truncate loans"));

  test("triggers, which it does not fire, and which keep their order", () =>
    resets(AUDITED, "insert into users (email) values ('b')", "delete from users"));

  test("changes that a collation or a rounding would hide", () =>
    resets(
      "create table t (id varchar(200) primary key, a text, b text, f float); insert into t values ('k', 'ab', 'c', 1.0000001)",
      "update t set id = 'K'",
      "update t set a = 'ab '",
      "update t set a = 'a', b = 'bc'",
      "update t set b = null",
    ));

  test("an id of 0, a zero date, generated columns, views and quoted names", () =>
    resets(
      "set sql_mode = 'NO_AUTO_VALUE_ON_ZERO'; create table `a``b?` (id int auto_increment primary key, `s t` date, twice int as (n * 2) stored, n int, bits bit(9), j json);" +
        "insert into `a``b?` (id, `s t`, n, bits, j) values (0, '0000-00-00', 1, 300, '[1]');" +
        "create view z as select id from `a``b?`; create view a as select * from z",
      "delete from `a``b?`",
    ));

  test("a table without a key or transactions", () =>
    resets(
      "create table t (n int) engine = MyISAM; insert into t values (1), (1)",
      "delete from t limit 1",
    ));

  test("a slow transaction that began in the second of the table's last write", async () => {
    const { api, database, rows } = await copyOf("mysql");
    await api.run(`do sleep(1 - microsecond(now(6)) / 1e6);
      update users set email = 'b'; update users set email = 'ada'; begin; delete from users; do sleep(3.1)`);
    const mark = await database.mark();
    await api.run("commit");
    expect(await mark.changes()).toHaveLength(2);
    await database.reset("file");
    expect(await rows("users")).toHaveLength(1);
  });

  test("a write to a table that had been still for a while", async () => {
    const { api, database, rows } = await copyOf("mysql");
    await pause(3100);
    await database.reset("file");
    await api.run("delete from users");
    await database.reset("file");
    expect(await rows("loans")).toHaveLength(1);
  });
});

test("a trigger, a routine and a view that name the source work on the copy", async () => {
  const source = await createDatabase("mysql", `${shop("mysql")}; create table audit (what text)`);
  await source.run(`create procedure note() insert into \`${source.name}\`.audit values ('called');
    create trigger noted after insert on ${source.name}.users for each row call ${source.name}.note();
    create view notes as select * from ${source.name}.audit`);
  const { api } = await connected(await (await copiesOf(source.url)).copy());
  await api.run("insert into users (email) values ('b')");
  expect(await api.run("select * from notes")).toEqual([{ what: "called" }]);
  expect(await source.run("select * from audit")).toEqual([]);
});

test("a routine that builds its SQL as text, and a foreign key, stay in the copy", async () => {
  const source = await createDatabase("mysql", shop("mysql"));
  await source.run(`create table notes (user_id int, foreign key (user_id) references ${source.name}.users (id) on delete cascade);
    insert into notes values (1);
    create procedure empty_table(t text) begin
      set @sql = concat('delete from ${source.name}.', t); prepare s from @sql; execute s; end`);
  const before = await dump(source.url);
  const { api, rows } = await connected(await (await copiesOf(source.url)).copy());
  await api.run("call empty_table('users')");
  expect(await rows("notes")).toEqual([]);
  expect(await dump(source.url)).toEqual(before);
});

test("a trigger that setup has pointed at the source is an error", async () => {
  const { url, name } = await createDatabase("mysql", shop("mysql"));
  const empty = await (await copiesOf(url)).empty();
  await runOnce(
    empty.url,
    `create table t (n int); create trigger tidy after insert on t for each row delete from ${name}.users`,
  );
  await expect(connected(empty)).rejects.toThrow(
    `the trigger tidy would work on the database ${name} itself`,
  );
});

test("a trigger that uses a third database gives a warning", async () => {
  const other = await createDatabase("mysql", "create table log (n int)");
  const { url } = await createDatabase(
    "mysql",
    `create table t (n int); create trigger noted after insert on t for each row insert into ${other.name}.log values (new.n)`,
  );
  const onProgress = jest.fn();
  await (await copiesOf(url, { onProgress })).copy();
  expect(onProgress).toHaveBeenCalledWith(
    expect.stringContaining(`a write to them is real: the trigger noted uses ${other.name}.`),
  );
});

test("a table whose rows are stored elsewhere is neither copied nor reset", async () => {
  const other = await createDatabase(
    "mysql",
    "create table t (n int) engine = MyISAM; insert into t values (1)",
  );
  const { url } = await createDatabase(
    "mysql",
    `create table every (n int) engine = MERGE union = (${other.name}.t) insert_method = last`,
    "_test",
  );
  await expect((await copiesOf(url)).copy()).rejects.toThrow(
    /The rows of every \(\w+\) are stored elsewhere/,
  );
  await expect(engines.openInPlace(url, ROOT)).rejects.toThrow("are stored elsewhere");
  expect(await other.run("select * from t")).toEqual([{ n: 1 }]);
});

test.each(["script", "query"] as const)("a %s cannot reach the source", async (method) => {
  const { database, source } = await copyOf("mysql");
  const before = await dump(source.url);
  for (const [sql, advice] of [
    ["/* a dump */ USE`@`;\ndelete from users", "remove its USE statement"],
    ["/*!40000 DROP DATABASE IF EXISTS `@`*/;", "remove its DROP DATABASE statement"],
    ["INSERT INTO `@`.`users` VALUES (2, 'b')", `Remove "${source.name}." from its names`],
    ["create table @.more (n int)", `Remove "${source.name}." from its names`],
  ])
    await expect(database[method](sql!.replace("@", source.name))).rejects.toThrow(advice);
  expect(await dump(source.url)).toEqual(before);
});

test("a script may have such words in its values", async () => {
  const { database, source, rows } = await copyOf("mysql");
  await database.script(
    `insert into users (email) values ('a;\nuse it'), ('${source.name}.users')`,
  );
  expect(await rows("users")).toHaveLength(3);
});

test("a reset after a routine was created is an error", async () => {
  const { api, database } = await copyOf("mysql");
  await api.run("create function today() returns int deterministic return 1");
  await expect(database.reset("file")).rejects.toThrow("today() was created");
});

test("in place, a trigger that the user could not create again is never dropped", async () => {
  const { url, name } = await createDatabase("mysql", shop("mysql"), "_test");
  await runOnce(
    `${adminUrl("mysql")}/${name}`,
    "create trigger theirs before delete on users for each row begin end",
  );
  const before = await dump(url);
  await expect(engines.openInPlace(url, ROOT)).rejects.toThrow(
    "A reset must drop the trigger theirs and create it again",
  );
  expect(await dump(url)).toEqual(before);
});

test("in place, triggers return after a run that was killed while they were dropped", async () => {
  const { url, run } = await createDatabase("mysql", AUDITED, "_test");
  const before = await dump(url);
  const killed = await engines.connect({ url, root: ROOT });
  await killed.takeBaseline();
  await run("delete from users");
  // The first reset leaves the note of the dropped triggers, which is then made to stay.
  await killed.reset("file");
  await run(
    `create trigger _behat_api_stay before delete on _behat_api_dropped for each row signal sqlstate '45000'; delete from users`,
  );
  await expect(killed.reset("file")).rejects.toThrow();
  await killed.close();
  await run("drop trigger _behat_api_stay; drop trigger first; drop trigger gone");
  await (await engines.openInPlace(url, ROOT)).close();
  expect(await dump(url)).toEqual(before);
});

test.each([
  ["bigint unsigned", "18446744073709551615"],
  ["decimal(30, 2)", "9007199254740993.50"],
  ["float", "0.1"],
  ["boolean", "false"],
  ["bit(1)", "true"],
  ["bit(9)", "300"],
  ["datetime(6)", '"2031-04-09T10:00:00.123456Z"'],
  ["timestamp null", '"2031-04-09T10:00:00Z"'],
  ["json", '{"a":[9007199254740993]}'],
  ["varchar(9) charset utf8mb4", '"007 😀"'],
  ["varbinary(9)", '"\\\\x00ff"'],
])("a column of the type %s gives back %s", async (type, json) => {
  const { insert } = await copyOf("mysql", `create table t (v ${type})`);
  expect(print(await insert("t", `{"v":${json}}`))).toBe(`{"v":${json}}`);
});

test("a row whose key is a default is found again", async () => {
  const { insert, rows } = await copyOf(
    "mysql",
    "create table t (id char(36) default (uuid()) primary key, n int); insert into t (n) values (1)",
  );
  const stored = plain(await insert("t", { n: 2 }));
  expect(await rows("t")).toContainEqual(stored);
});

test("an enum gives its labels", async () => {
  const { table } = await copyOf("mysql", "create table t (v enum('a''b', 'c,d'))");
  expect((await table("t")).columns).toMatchObject([{ type: "enum", labels: ["a'b", "c,d"] }]);
});

test("a user who may only read the source gets a copy, and a warning of the triggers", async () => {
  const { name } = await createDatabase("mysql", AUDITED);
  const asAdmin = (sql: string) => runOnce(adminUrl("mysql"), sql);
  await asAdmin(`create user ${name} identified by '${PASSWORD}'; grant select on ${name}.* to ${name};
    grant all on \`${name}\\_behat\\_%\`.* to ${name}`);
  const onProgress = jest.fn();
  const copies = await copiesOf(urlOf("mysql", name, name), { onProgress });
  await copies.copy().finally(() => asAdmin(`drop user ${name}`));
  expect(onProgress).toHaveBeenCalledWith(
    expect.stringContaining(`cannot see the triggers of ${name}`),
  );
});

test("a plain source gives no warning", async () => {
  const onProgress = jest.fn();
  await (await copiesOf((await createDatabase("mysql", AUDITED)).url, { onProgress })).copy();
  expect(onProgress.mock.calls.filter(([line]) => !line.startsWith("Copying"))).toEqual([]);
});

test("a trigger that a reset has created again is no change of the schema", async () => {
  const { url } = await createDatabase("mysql", AUDITED, "_test");
  const { address, api, database } = await connected({ url, root: ROOT });
  await api.run("delete from users");
  await database.reset("file");
  await expect((await connected(address)).database.reset("file")).resolves.toBeUndefined();
});
