// What every database engine must do. SQLite runs it in `npm test`, the others in test:databases.
import fs from "node:fs";
import { dump } from "./database-dump";
import {
  actions,
  closing,
  connected,
  copiesOf,
  copyOf,
  engines,
  expectReset,
  plain,
  shop,
  type Engine,
} from "./database-engines";
import { createDatabase, databasesLike, open, runOnce } from "./databases";
import { ROOT } from "./project";

const emails = (rows: { email: string }[]) => rows.map(({ email }) => email).sort();

export function testEngine(engine: Engine) {
  const { add, rename, removeAll } = actions(engine);

  async function exists({ url }: { url: string }) {
    const { path, name } = engines.parseUrl(url, ROOT);
    return path ? fs.existsSync(path) : (await databasesLike(engine, name)).includes(name);
  }

  describe("copies", () => {
    test("a copy holds what the source holds", async () => {
      const { source, dump: dumpCopy } = await copyOf(engine);
      expect(await dumpCopy()).toEqual(await dump(source.url));
    });

    test("writes to a copy reach neither the source nor another copy", async () => {
      const source = await createDatabase(engine, shop(engine));
      const before = await dump(source.url);
      const copies = await copiesOf(source.url);
      const first = await copies.copy();
      const second = await copies.copy(first);
      await (await connected(first)).api.run(removeAll);
      expect(await dump(source.url)).toEqual(before);
      expect(await dump(second.url)).toEqual(before);
    });

    test("the source is copied while someone is connected to it, who stays connected", async () => {
      const source = await createDatabase(engine, shop(engine));
      const other = await closing(open(source.url));
      const copy = await (await copiesOf(source.url)).copy();
      expect(await dump(copy.url)).toEqual(await dump(source.url));
      await expect(other.run(add("grace"))).resolves.not.toThrow();
    });

    test("an empty one has no tables, and what is built in it can be copied", async () => {
      const copies = await copiesOf((await createDatabase(engine, shop(engine))).url);
      const empty = await copies.empty();
      expect(await dump(empty.url)).toEqual({});
      await runOnce(empty.url, shop(engine));
      expect(emails(await (await connected(await copies.copy(empty))).rows("users"))).toEqual([
        "ada",
      ]);
    });

    test("closing drops them, though the API is still connected", async () => {
      const { copies, address } = await copyOf(engine);
      await copies.close();
      expect(await exists(address)).toBe(false);
    });

    test("closing drops one that is being made", async () => {
      const source = await createDatabase(engine, shop(engine));
      const copies = await copiesOf(source.url);
      const first = await copies.copy();
      const making = copies.copy().catch(() => first);
      await new Promise(setImmediate);
      await copies.close();
      expect(await exists(await making)).toBe(false);
    });

    test("another run leaves those of a living run", async () => {
      const source = await createDatabase(engine, shop(engine));
      const copy = await (await copiesOf(source.url)).copy();
      await (await copiesOf(source.url)).close();
      expect(await exists(copy)).toBe(true);
    });

    test("a kept copy that a run names as its source is not dropped", async () => {
      const { url } = await createDatabase(engine, shop(engine));
      async function survives() {
        const copies = await copiesOf(url);
        const kept = await copies.copy();
        await copies.close({ keep: true });
        await copiesOf(kept.url);
        return exists(kept);
      }
      // A run of another test file may drop it first.
      let tries = 1;
      while (tries < 10 && !(await survives())) tries++;
      expect(tries).toBeLessThan(10);
    });

    test("a source above the limit is an error that names the option", async () => {
      const copies = await copiesOf((await createDatabase(engine, shop(engine))).url, {
        maxBytes: 10,
      });
      await expect(copies.copy()).rejects.toThrow(
        /holds .+, and at most 10 bytes are copied. Raise the option database.maxSize/,
      );
    });
  });

  describe("the baseline", () => {
    test("a reset takes back inserts, updates and deletes, and the next ids", () =>
      expectReset(engine, shop(engine), add("grace"), rename("ada", "ADA"), removeAll));

    test("a second connection does not take a dirty state for it", async () => {
      const { api, address } = await copyOf(engine);
      await api.run(add("grace"));
      const second = await connected(address);
      await second.database.reset("baseline");
      expect(emails(await second.rows("users"))).toEqual(["ada"]);
    });

    test("after a rewind, it has what the app wrote as it started, and not what a scenario left", async () => {
      const { api, database, rows } = await copyOf(engine);
      await api.run(add("scenario"));
      await database.rewind();
      await api.run(add("start"));
      await database.takeBaseline();
      await api.run(removeAll);
      await database.reset("file");
      expect(emails(await rows("users"))).toEqual(["ada", "start"]);
    });

    test("what is kept for the file lasts until the next file", async () => {
      const { api, database, dump: dumpCopy } = await copyOf(engine);
      const baseline = await dumpCopy();
      await api.run(add("hook"));
      await database.keepForFile();
      const kept = await dumpCopy();
      for (const write of [add("scenario"), removeAll]) {
        await api.run(write);
        await database.reset("file");
        expect(await dumpCopy()).toEqual(kept);
      }
      await database.reset("baseline");
      await database.reset("file");
      expect(await dumpCopy()).toEqual(baseline);
    });

    test("a reset without one is an error", async () => {
      const { database } = await copyOf(engine);
      await database.rewind();
      await expect(database.reset("file")).rejects.toThrow(
        "The database cannot be reset. Its baseline is gone",
      );
    });
  });

  describe("a mark", () => {
    async function changesBy(before: unknown[], after: unknown[]) {
      const { api, database } = await copyOf(engine);
      for (const write of before) await api.run(write as string);
      const mark = await database.mark();
      for (const write of after) await api.run(write as string);
      return (await mark.changes()).map((change) => [
        change.table.id,
        emails(plain(change.before)),
        emails(plain(change.after)),
      ]);
    }

    test("gives a changed row before and after", async () =>
      expect(await changesBy([], [rename("ada", "Ada")])).toEqual([["users", ["ada"], ["Ada"]]]));

    test("compares with its own moment, and not with the baseline", async () =>
      expect(await changesBy([add("grace")], [rename("grace", "joan")])).toEqual([
        ["users", ["grace"], ["joan"]],
      ]));

    test("sees a write that goes back to the baseline", async () =>
      expect(await changesBy([rename("ada", "joan")], [rename("joan", "ada")])).toEqual([
        ["users", ["joan"], ["ada"]],
      ]));

    test("sees no change in a write of the same values", async () =>
      expect(await changesBy([add("grace")], [rename("ada", "ada")])).toEqual([]));

    test("sees the tables that a delete cascades to", async () =>
      expect((await changesBy([], [removeAll])).map(([id]) => id).sort()).toEqual([
        "loans",
        "users",
      ]));
  });

  describe("inserts", () => {
    test("give the stored row", async () => {
      const { insert, rows } = await copyOf(engine);
      const stored = plain(await insert("users", { email: "'); drop table users; -- ?" }));
      expect(await rows("users")).toContainEqual(stored);
    });

    test("name the constraint that rejects one", async () => {
      const { insert } = await copyOf(engine);
      const constraint = engine === "sqlite" ? "users.email" : "one_email";
      await expect(insert("users", { email: "ada" })).rejects.toMatchObject({ constraint });
    });

    test("are all or none in a transaction", async () => {
      const { database, insert, table } = await copyOf(engine);
      const both = database.transaction(async () => {
        await database.transaction(() => insert("users", { email: "grace" }));
        await insert("users", { email: "ada" });
      });
      await expect(both).rejects.toBeInstanceOf(engines.RejectedRow);
      expect(await database.count(await table("users"))).toBe(1);
    });

    test("of one transaction do not fail with another that overlaps it", async () => {
      const { database, insert, rows } = await copyOf(engine);
      await Promise.allSettled(
        ["grace", "ada", "joan"].map((email) =>
          database.transaction(() => insert("users", { email })),
        ),
      );
      expect(emails(await rows("users"))).toEqual(["ada", "grace", "joan"]);
    });
  });

  test("the API's writes show that it has connected", async () => {
    const { api, database } = await copyOf(engine);
    await api.run(add("grace"));
    expect(await database.othersConnected()).toBe(true);
  });

  describe("in place", () => {
    const inPlace = (url: string) => closing(engines.openInPlace(url, ROOT));

    test("the database ends as it began, with nothing of ours in it", async () => {
      const { url } = await createDatabase(engine, shop(engine), "_test");
      const before = await dump(url);
      const taken = await inPlace(url);
      const { api, database } = await connected(taken.address);
      await api.run(add("hook"));
      await database.keepForFile();
      await api.run(removeAll);
      await taken.close();
      expect(await dump(url)).toEqual(before);
    });

    test("a second run is an error until the first has ended", async () => {
      const { url } = await createDatabase(engine, shop(engine), "_test");
      const first = await inPlace(url);
      await expect(inPlace(url)).rejects.toThrow(/^Another run is using .+ in place/);
      await first.close();
      expect((await inPlace(url)).recovered).toBe(false);
    });

    test("a copy made meanwhile takes a baseline of its own", async () => {
      const { url, run } = await createDatabase(engine, shop(engine), "_test");
      await inPlace(url);
      await run(add("grace"));
      const { database, rows } = await connected(await (await copiesOf(url)).copy());
      await database.reset("baseline");
      expect(emails(await rows("users"))).toEqual(["ada", "grace"]);
    });
  });

  if (engine !== "mongodb") describe("SQL", () => testSql(engine));
}

function testSql(engine: Exclude<Engine, "mongodb">) {
  const { add } = actions(engine);

  test("the schema has keys, lengths and defaults", async () => {
    const { table } = await copyOf(engine);
    expect(await table("users")).toMatchObject({
      columns: [
        { name: "id", type: "integer", nullable: false, hasDefault: true, generated: "identity" },
        { name: "email", type: "text", length: 40, nullable: false, hasDefault: false },
      ],
      primaryKey: ["id"],
      uniqueKeys: [["email"]],
    });
    expect((await table("loans")).foreignKeys).toMatchObject([
      { columns: ["user_id"], table: "users", references: ["id"] },
    ]);
  });

  test("a missing parent names the foreign key", async () => {
    const { insert } = await copyOf(engine);
    const constraint = engine === "sqlite" ? "loans(user_id)" : "borrower";
    await expect(insert("loans", { user_id: 9 })).rejects.toMatchObject({ constraint });
  });

  test("generated ids go on above a given one, and not back to a lower one", async () => {
    const { api, insert, rows } = await copyOf(engine);
    await insert("users", { id: 7, email: "seven" });
    await insert("users", { id: 2, email: "two" });
    await api.run(add("next"));
    expect((await rows("users")).at(-1)).toEqual({ id: 8, email: "next" });
  });

  test("generated ids go on above those of a script", async () => {
    const { api, database, rows } = await copyOf(engine);
    await database.script(
      "insert into users values (5, 'a;b');\n-- more\ninsert into users values (6, 'c');",
    );
    await api.run(add("next"));
    expect((await rows("users")).at(-1)).toEqual({ id: 7, email: "next" });
  });

  test("a script that fails leaves no row", async () => {
    const { database, rows } = await copyOf(engine);
    await expect(database.script(`${add("grace")}; ${add("ada")};`)).rejects.toThrow(
      /unique|duplicate/i,
    );
    expect(emails(await rows("users"))).toEqual(["ada"]);
  });

  test("a query takes parameters", async () => {
    const { database } = await copyOf(engine);
    const sql = `select id, email from users where email = ${engine === "postgres" ? "$1" : "?"}`;
    expect(plain(await database.query(sql, ["ada"]))).toEqual([{ id: 1, email: "ada" }]);
  });

  test("a write that was rolled back is no change, and uses up no id of the next scenario", async () => {
    const { api, database, insert } = await copyOf(engine);
    const mark = await database.mark();
    await api.run(`begin; ${add("grace")}; rollback`);
    expect(await mark.changes()).toEqual([]);
    await database.reset("file");
    expect(plain(await insert("users", { email: "joan" })).id).toBe(2);
  });

  test.each([
    ["create table notes (id int)", "notes was created"],
    ["drop table loans", "loans was dropped"],
    ["alter table loans add column note text", "loans was altered"],
    ["alter table users rename column email to mail", "users was altered"],
    ["create index by_both on loans (user_id, id)", "loans was altered"],
  ])("a reset after `%s` is an error", async (sql, change) => {
    const { api, database } = await copyOf(engine);
    await database.reset("file");
    await api.run(sql);
    await expect(database.reset("file")).rejects.toThrow(
      new RegExp(`Its schema has changed since the baseline: .*${change}`),
    );
  });

  test("an app may migrate each time that it starts", async () => {
    const { api, database, rows } = await copyOf(engine);
    await database.rewind();
    await api.run(
      "drop table loans; create table loans (note text); insert into loans values ('seed')",
    );
    await database.takeBaseline();
    await api.run("delete from loans");
    await database.reset("file");
    expect(await rows("loans")).toEqual([{ note: "seed" }]);
  });

  test("in place, the rows outlast a change of the schema, and return once it is undone", async () => {
    const { url, run } = await createDatabase(engine, shop(engine), "_test");
    const before = await dump(url);
    const taken = await engines.openInPlace(url, ROOT);
    await run("delete from users; create table notes (id int)");
    await expect(taken.close()).rejects.toThrow(
      "cannot be restored after the run. Its schema has changed: notes was created.",
    );
    await run("drop table notes");
    await (await engines.openInPlace(url, ROOT)).close();
    expect(await dump(url)).toEqual(before);
  });

  test("in place, dropping the table that the failure names keeps the database as it is", async () => {
    const { url, run } = await createDatabase(engine, shop(engine), "_test");
    const taken = await engines.openInPlace(url, ROOT);
    await run(`${add("grace")}; create table notes (id int)`);
    const message = await taken.close().catch((error: Error) => error.message);
    await run(/drop the table (\S+)\.$/.exec(message!)![0].replace("the ", "").slice(0, -1));
    const wanted = await dump(url, { ours: false });
    await (await engines.openInPlace(url, ROOT)).close();
    expect(await dump(url)).toEqual(wanted);
  });
}
