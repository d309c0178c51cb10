import { dump } from "../support/database-dump";
import {
  closing,
  connected,
  copiesOf,
  copyOf,
  engines,
  expectReset,
  plain,
  print,
  shop,
} from "../support/database-engines";
import { adminUrl, createDatabase, open, runOnce } from "../support/databases";
import { ROOT } from "../support/project";

const resets = (schema: string, ...writes: string[]) => expectReset("postgres", schema, ...writes);
const FAILS = `create function fails() returns trigger language plpgsql as $$ begin
  if current_setting('application_name') = 'behat-api-jest' then raise 'fired'; end if; return coalesce(new, old); end $$;`;

describe("a reset copes with", () => {
  test("a cycle of required foreign keys", () =>
    resets(
      `create table a (id int primary key, b int not null); create table b (id int primary key, a int not null references a on delete cascade);
       alter table a add foreign key (b) references b on delete restrict;
       with x as (insert into a values (1, 1)) insert into b values (1, 1)`,
      "with x as (insert into a values (2, 2)) insert into b values (2, 2); update a set b = 2",
      "truncate a cascade",
    ));

  test("unique values that were swapped, under a foreign key that cascades", () =>
    resets(
      `create table a (id int primary key, code text unique); insert into a values (1, 'x'), (2, 'y');
       create table b (code text references a (code) on update cascade on delete cascade); insert into b values ('x'), ('x'), ('y')`,
      "update a set code = 't' where id = 1; update a set code = 'x' where id = 2; update a set code = 'y' where id = 1",
      "delete from a where id = 1; insert into a values (3, 'x')",
    ));

  test("triggers and rules, which it does not fire", () =>
    resets(
      `${shop("postgres")}; ${FAILS}
       create trigger rows before insert or update or delete on users for each row execute function fails();
       create trigger statements after delete on loans execute function fails();
       create constraint trigger late after update on users initially deferred for each row execute function fails();
       alter table users enable always trigger rows;
       create table soft (id int, gone boolean); create rule soft as on delete to soft do instead update soft set gone = true`,
      "insert into users (email) values ('b')",
      "update users set email = 'c'",
      "delete from users",
      "insert into soft values (1)",
    ));

  test("partitions, and a row that moves between them", () =>
    resets(
      `create table events (id serial, kind int, primary key (id, kind)) partition by list (kind);
       create table one partition of events for values in (1);
       create table two (kind int not null, id int not null); alter table events attach partition two for values in (2);
       create table notes (id int, kind int, foreign key (id, kind) references events on update cascade);
       insert into events (kind) values (1), (2); insert into notes values (1, 1); ${FAILS}
       create trigger rows after insert or delete on events for each row execute function fails()`,
      "update events set kind = 2",
      "insert into one (kind) values (1)",
      "truncate events restart identity cascade",
    ));

  test("inheritance, several schemas, quoted names and dropped columns", () =>
    resets(
      `create schema "A b"; create table "A b"."c""d" ("Id" int primary key, gone int, t text, r text, "m.n" text);
       alter table "A b"."c""d" drop column gone; create table child (more int) inherits ("A b"."c""d"); create table nothing ();
       insert into "A b"."c""d" values (1, 'a', '', '(")'); insert into child values (1, 'b', null, E'\\\\', 2)`,
      `update "A b"."c""d" set t = 'x'`,
      `delete from "A b"."c""d"; insert into nothing default values`,
    ));

  test("generated and identity columns", () =>
    resets(
      `create table t (code text primary key, n int generated always as identity, twice int generated always as (n * 2) stored);
       insert into t (code) values ('a')`,
      "update t set n = default",
      "delete from t; insert into t (code) values ('b')",
    ));

  test("values that the API's settings would write in another way", () =>
    resets(
      `create table t (f float8, at timestamptz, span interval, bytes bytea, j json, p point, list int[], x xml);
       insert into t values (0.1 + 1e-16, now(), '-1 day +2 hours', '\\x00ff', '{"a":  1, "a": 2}', '(1,2)', '[0:1]={1,2}', '<a/>')`,
      `set extra_float_digits = -5; set datestyle = 'SQL, DMY'; set timezone = 'Asia/Kolkata'; set intervalstyle = sql_standard;
       update t set f = 1`,
    ));

  test("a table of an extension", () =>
    resets(
      `create extension citext; create table settings (name citext primary key); insert into settings values ('a');
       alter extension citext add table settings`,
      "update settings set name = 'A'",
    ));

  test("views, and a materialized view that was refreshed", () =>
    resets(
      `${shop("postgres")}; create view people as select * from users; create materialized view totals as select count(*) from users;
       create unique index on totals (count)`,
      "insert into people (email) values ('b'); refresh materialized view concurrently totals",
      "delete from people; refresh materialized view totals",
    ));

  test("sequences that no column owns, or that were set", () =>
    resets(
      "create sequence invoices start 100; create table t (id serial)",
      "select nextval('invoices')",
      "insert into t values (5); select setval('t_id_seq', 6, false)",
      "alter sequence invoices restart with 7",
    ));

  test("a sequence whose values the API has cached", async () => {
    const { api } = await resets("create sequence cached cache 20", "select nextval('cached')");
    expect(await api.run("select nextval('cached')::int")).toEqual([{ nextval: 1 }]);
  });

  test("a temporary table, ANALYZE and VACUUM, which are no change of the schema", () =>
    resets(
      shop("postgres") as string,
      "create temp table scratch (id int); delete from users; analyze",
    ));

  test("a journal that has grown large", () =>
    resets(
      shop("postgres") as string,
      "insert into users (email) select generate_series(1, 5000)",
      "delete from users",
    ));

  test("row security that is forced on the owner, which hides no row from a check", async () => {
    const { api, database, insert, rows } = await copyOf(
      "postgres",
      `create table t (tenant text); insert into t values ('a'); alter table t enable row level security, force row level security;
       create policy own on t using (tenant = current_setting('app.tenant', true))`,
    );
    await api.run("set app.tenant = 'b'; insert into t values ('b')");
    await database.transaction(() => insert("t", { tenant: "c" }));
    expect(await rows("t")).toHaveLength(3);
    await database.reset("file");
    expect(await rows("t")).toEqual([{ tenant: "a" }]);
    expect(await api.run("select * from t")).toEqual([]);
  });
});

test("a mark gives the rows of a partition as its table's", async () => {
  const { api, database } = await copyOf(
    "postgres",
    "create table t (n int) partition by list (n); create table one partition of t default",
  );
  const mark = await database.mark();
  await api.run("insert into one values (1), (1)");
  expect((await mark.changes()).map(({ table, after }) => [table.id, plain(after)])).toEqual([
    ["t", [{ n: 1 }, { n: 1 }]],
  ]);
});

test("a mark sees a transaction that began before it", async () => {
  const { api, database } = await copyOf("postgres");
  await api.run("begin; delete from loans");
  const mark = await database.mark();
  await api.run("commit");
  expect(await mark.changes()).toHaveLength(1);
});

test.each([
  ["bigint", "9007199254740993"],
  ["numeric(30, 2)", "9007199254740993.50"],
  ["float8", "0.1"],
  ["numeric", '"NaN"'],
  ["boolean", "false"],
  ["timestamptz", '"2031-04-09T10:00:00.123456Z"'],
  ["timestamp", '"2031-04-09T10:00:00Z"'],
  ["jsonb", '{"a":[9007199254740993]}'],
  ["json", '"text"'],
  ["text[]", '["a,b","NULL",null,"\\""]'],
  ["int8[][]", "[[1],[9007199254740993]]"],
  ["jsonb[]", '[{"a":1},[2]]'],
  ["bytea", '"\\\\x00ff"'],
  ["inet", '"10.0.0.1"'],
])("a column of the type %s gives back %s", async (type, json) => {
  const { insert } = await copyOf("postgres", `create table t (v ${type})`);
  expect(print(await insert("t", `{"v":${json}}`))).toBe(`{"v":${json}}`);
});

test("enums and domains give their labels, lengths and defaults", async () => {
  const { table } = await copyOf(
    "postgres",
    `create type level as enum ('b', 'a'); create domain code as varchar(3) not null default 'x';
     create table t (levels level[], code code, fee numeric(8, 2))`,
  );
  expect((await table("t")).columns).toMatchObject([
    { type: "array", element: "enum", labels: ["b", "a"] },
    { type: "text", length: 3, nullable: false, hasDefault: true },
    { type: "decimal", length: 8, scale: 2 },
  ]);
});

test("a given id does not collide with one that the API takes from Doctrine's sequence", async () => {
  const { api, insert } = await copyOf(
    "postgres",
    "create sequence book_id_seq; create table book (id int primary key)",
  );
  await insert("book", { id: 4 });
  expect(await api.run("select nextval('book_id_seq')::int")).toEqual([{ nextval: 5 }]);
});

test("Prisma's ?schema= decides which table a bare name is", async () => {
  const { url } = await createDatabase(
    "postgres",
    "create table t (); create schema app; create table app.t ()",
  );
  const { database } = await connected(await (await copiesOf(`${url}?schema=app`)).copy());
  expect((await database.tables()).map(({ id }) => id)).toEqual(["t", "public.t"]);
});

test("a script from pg_dump leaves no setting behind", async () => {
  const { database } = await copyOf("postgres");
  await database.script(
    "\\restrict abc\nSELECT pg_catalog.set_config('search_path', '', false);\nINSERT INTO public.users VALUES (2, 'b');",
  );
  expect(await database.query("select * from users")).toHaveLength(2);
});

test("a copy has the settings of its source, and can be written though the source cannot", async () => {
  const { url, name, run } = await createDatabase("postgres", `create schema "My app"`);
  await run(
    `alter database ${name} set search_path = "My app", public; alter database ${name} set default_transaction_read_only = on`,
  );
  const copy = await (await copiesOf(url)).copy();
  expect(await runOnce(copy.url, "create table t (); select current_schema")).toEqual([
    { current_schema: "My app" },
  ]);
});

describe("a source that cannot be a template", () => {
  test("because another user owns it, is dumped", async () => {
    const { url, name } = await createDatabase("postgres", shop("postgres"));
    await runOnce(
      `${adminUrl("postgres")}/${name}`,
      `alter database ${name} owner to limited; alter default privileges grant select on tables to limited`,
    );
    const copying = copiesOf(url).then((copies) => copies.copy());
    await copying.finally(() =>
      runOnce(`${adminUrl("postgres")}/postgres`, `alter database ${name} owner to shop`),
    );
    expect(await dump((await copying).url)).toEqual(await dump(url));
  });

  test("is an error if the dump misses a table", async () => {
    const { url, name } = await createDatabase("postgres", shop("postgres"));
    await runOnce(`${adminUrl("postgres")}/${name}`, "create table hidden ()");
    await closing(open(url));
    await expect((await copiesOf(url)).copy()).rejects.toThrow(
      /because others are connected to it \(shop\)\. That failed:\n.*permission denied/,
    );
  });
});

test("in place, a schema of the user's that has our name is not touched", async () => {
  const { url } = await createDatabase(
    "postgres",
    "create schema behat_api; create table behat_api.mine ()",
    "_test",
  );
  await expect(engines.openInPlace(url, ROOT)).rejects.toThrow('schema "behat_api" already exists');
  expect(await dump(url)).toEqual({ "behat_api.mine": [] });
});

test("a table that the user may write but not watch is an error", async () => {
  const { url, name } = await createDatabase("postgres");
  await runOnce(
    `${adminUrl("postgres")}/${name}`,
    "create table theirs (); create table readable (); grant insert on theirs to shop",
  );
  await expect(connected(await (await copiesOf(url)).copy())).rejects.toThrow(
    "The user may write to theirs, but not add the triggers",
  );
});

test("a foreign table that leads to the source can be read, but not written", async () => {
  const { url, name, run } = await createDatabase("postgres", shop("postgres"));
  const { host, port, user, password } = engines.parseUrl(url, ROOT);
  await runOnce(
    `${adminUrl("postgres")}/${name}`,
    "create extension postgres_fdw; grant usage on foreign data wrapper postgres_fdw to shop",
  );
  await run(`create server own foreign data wrapper postgres_fdw options (host '${host}', port '${port}', dbname '${name}');
    create user mapping for shop server own options (user '${user}', password '${password}');
    create foreign table remote (id int, user_id int) server own options (table_name 'loans')`);
  const { api } = await connected(await (await copiesOf(url)).copy());
  for (const sql of [
    "delete from remote",
    "update remote set id = 2",
    "insert into remote values (2, 1)",
  ])
    await expect(api.run(sql)).rejects.toThrow("has stopped a write to the foreign table remote");
  await expect(api.run("truncate remote")).rejects.toThrow("does not allow truncates");
  expect(await api.run("select * from remote")).toEqual([{ id: 1, user_id: 1 }]);
});

test.each([
  [
    "create or replace function today() returns int language sql as 'select 2'",
    "today() was altered",
  ],
  ["alter type level add value 'b'", "the type level was altered"],
  ["alter sequence t_id_seq increment 2", "t_id_seq was altered"],
  ["alter table t drop column note, add column note text", "t was altered"],
  [
    "alter table t disable trigger user; insert into t default values; alter table t enable trigger user",
    "The triggers of t were turned off",
  ],
])("a reset after `%s` is an error", async (sql, cause) => {
  const { api, database } = await copyOf(
    "postgres",
    "create table t (id serial, note text); create type level as enum ('a'); create function today() returns int language sql as 'select 1'",
  );
  await api.run(sql);
  await expect(database.reset("file")).rejects.toThrow(cause);
});

test("an app may turn all triggers off as it starts", async () => {
  const { api, database, rows } = await copyOf("postgres");
  await database.rewind();
  await api.run("alter table loans disable trigger user");
  await database.takeBaseline();
  await api.run("delete from loans");
  await database.reset("file");
  expect(await rows("loans")).toHaveLength(1);
});
