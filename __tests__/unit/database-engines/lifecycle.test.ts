// What the engines share, on stand-ins that fail where a real database rarely does.
import { engine } from "../../support/engine";

const load = (name: string) =>
  engine<Record<string, CallableFunction>>(`services/database/engines/${name}`);
const { createConnection } = load("connection");
const { makeCopies } = load("copies");
const { checkSameSchema } = load("failures");
const { takeInPlace } = load("in-place");
const { haveEnded, holdLease, holdOnlyLease, isAlive } = load("leases");
const { SnapshotTracker } = engine<
  typeof import("../../../src/services/database/engines/snapshots")
>("services/database/engines/snapshots");
const { parseUrl } = load("url");

const failing = () => Promise.reject(new Error("no luck"));

/** An object whose methods do nothing, unless they are `given`, and note their names in `log`. */
const standIn = (log: string[], given: object = {}) =>
  new Proxy(given, {
    get(target, name: string) {
      if (name === "then" || typeof target[name] === "object") return target[name];
      return async (...args) => (log.push(name), target[name]?.(...args));
    },
  });

describe("copies", () => {
  async function copiesWith(given: object, options = {}) {
    const log: string[] = [];
    const server = standIn(log, {
      leftovers: () => [],
      sourceSize: () => 10,
      create: () => ({ url: "postgres://db.test/copy" }),
      ...given,
    });
    const source = parseUrl("postgres://db.test/shop", "/");
    return {
      log,
      copies: await makeCopies({ openServer: () => server }, source, { root: "/", ...options }),
    };
  }

  test.each([{ leftovers: failing }, { leftovers: () => ["a"], sweep: failing }])(
    "are made although leftovers cannot be dropped: %#",
    async (given) => {
      const { copies } = await copiesWith(given);
      expect(await copies.copy()).toMatchObject({ url: "postgres://db.test/copy", root: "/" });
    },
  );

  test("of a database that does not exist are an error", async () => {
    const { copies } = await copiesWith({ sourceSize: () => undefined });
    await expect(copies.copy()).rejects.toThrow(
      /^The database postgres:\/\/db.test\/shop does not exist/,
    );
  });

  test("need no source if they start empty", async () => {
    const { copies } = await copiesWith({ sourceSize: failing });
    expect(await copies.empty()).toHaveProperty("url");
  });

  test("take a source of just the largest size", async () => {
    const { copies } = await copiesWith({}, { maxBytes: 10 });
    expect(await copies.copy()).toHaveProperty("url");
  });

  test("warn of the source once, and not for each copy of a copy", async () => {
    const onProgress = jest.fn();
    const create = () => ({ url: "postgres://db.test/copy", warnings: ["Mind this."] });
    const { copies } = await copiesWith({ create }, { onProgress });
    await copies.copy(await copies.copy(await copies.copy()));
    expect(onProgress.mock.calls).toEqual([["Mind this."]]);
  });

  test("that cannot be dropped are named, and the server is still closed", async () => {
    const { copies, log } = await copiesWith({ dropCopies: failing });
    await expect(copies.close()).rejects.toThrow("are left for the next run to drop: no luck.");
    expect(log.at(-1)).toBe("close");
  });

  test.each([
    [{ sourceSize: () => undefined }, /^The database .* does not exist/],
    [{ create: failing }, /^Cannot copy postgres:\/\/db.test\/shop: no luck\.$/],
  ])("name the cause of a failure, and only once: %#", async (given, message) => {
    await expect((await copiesWith(given)).copies.copy()).rejects.toThrow(message);
  });

  test("are numbered from 1, and dropped once", async () => {
    const create = (number: number) => ({ url: String(number), warnings: ["Nobody listens."] });
    const { copies, log } = await copiesWith({ create });
    expect([await copies.copy(), await copies.empty()]).toMatchObject([{ url: "1" }, { url: "2" }]);
    await Promise.all([copies.close(), copies.close()]);
    expect(log.slice(-3)).toEqual(["create", "dropCopies", "close"]);
  });

  test("are not made after the close", async () => {
    const { copies, log } = await copiesWith({});
    await copies.close({ keep: true });
    await copies.copy().catch(() => undefined);
    expect(log).toEqual(["leftovers", "close"]);
  });
});

describe("in place", () => {
  function take(url: string, tracker: object = {}) {
    const log: string[] = [];
    const session = standIn(log, { tryLock: () => true, tracker: standIn(log, tracker) });
    return { log, taken: takeInPlace({ openSession: () => session }, parseUrl(url, "/"), "/") };
  }

  test.each([
    "test",
    "shop_test",
    "TEST-2",
    "shopTest",
    "shopTestData",
    "testShop",
    "TestShop",
    "test1",
  ])("the name %s is one for tests", (name) =>
    expect(take(`mysql://db.test/${name}`).taken).resolves.toHaveProperty("address"),
  );

  test.each(["shop", "latest", "testing", "LATEST", "shopTester", "latestShop", "MYTest", "tests"])(
    "the name %s is not",
    (name) => expect(take(`mysql://db.test/${name}`).taken).rejects.toThrow(`It is "${name}".`),
  );

  test.each([
    [false, []],
    [true, ["reset", "uninstall"]],
  ])("with a killed run's baseline: %s, %j come first", async (recovered, first) => {
    const { log, taken } = take("mysql://db.test/test", { hasBaseline: () => recovered });
    expect(await taken).toMatchObject({ recovered });
    expect(log).toEqual(["tryLock", "hasBaseline", ...first, "takeBaseline"]);
  });

  test("a baseline that fails leaves nothing of ours", async () => {
    const { log, taken } = take("mysql://db.test/test", {
      takeBaseline: failing,
      uninstall: failing,
    });
    await expect(taken).rejects.toThrow("no luck.");
    expect(log.slice(-2)).toEqual(["uninstall", "close"]);
  });

  test.each([
    [
      "postgres",
      failing,
      /after the run\. no luck\.\nThe next run tries again\..* table behat_api\.state\.$/,
    ],
    [
      "mysql",
      () => checkSameSchema({}, { a: "1" }),
      /Its schema has changed: a was created\. Undo that.* table _behat_api_state\.$/,
    ],
  ])(
    "a failed restore on %s keeps the baseline, and says how to go on",
    async (scheme, reset, message) => {
      const { log, taken } = take(`${scheme}://db.test/test`, { reset });
      await expect((await taken).close()).rejects.toThrow(message);
      expect(log.slice(-2)).toEqual(["reset", "close"]);
    },
  );

  test("a killed run that cannot be undone is named", async () => {
    const { taken } = take("mysql://db.test/test", { hasBaseline: () => true, reset: failing });
    await expect(taken).rejects.toThrow(
      "cannot be restored after an earlier run that did not finish",
    );
  });
});

describe("a connection", () => {
  function connect(data: object = {}, tracker: object = {}, engine = "sqlite") {
    const log: string[] = [];
    const session = {
      data: standIn(log, { tables: () => [], ...data }),
      tracker: standIn(log, tracker),
    };
    return { log, connection: createConnection({ engine }, session) };
  }

  test.each([
    ["sqlite", " SELECT 1; ", 1],
    ["sqlite", "update a set b = 1", 1],
    ["sqlite", "alter table a add b", 2],
    ["sqlite", "create table a as select 1", 2],
    ["sqlite", "select 1; drop table a", 2],
    ["mongodb", "select 1", 2],
  ])("on %s, around %j, reads the tables %i time(s)", async (engine, sql, times) => {
    const { log, connection } = connect({}, {}, engine);
    await connection.tables();
    await connection.query(sql);
    await connection.tables();
    expect(log.filter((name) => name === "tables")).toHaveLength(times);
  });

  test.each([
    ["reset", "The database cannot be reset. no luck."],
    ["takeBaseline", "The database's baseline cannot be taken. no luck."],
    ["mark", "no luck."],
  ])("says what a failed %s has stopped", async (method, message) => {
    const { connection } = connect({}, { [method]: failing });
    await expect(connection[method]()).rejects.toMatchObject({ message });
  });

  test.each(["begin", "commit"])("rolls back if its %s fails", async (method) => {
    const { log, connection } = connect({
      [method]: failing,
      rollback: () => Promise.reject("later"),
    });
    await expect(connection.transaction(async () => undefined)).rejects.toThrow("no luck.");
    expect(log.at(-1)).toBe("rollback");
  });

  test("makes a transaction within another a part of it", async () => {
    const { log, connection } = connect();
    await connection.transaction(() => connection.transaction(() => connection.insert()));
    expect(log).toEqual(["begin", "insert", "commit"]);
  });
});

describe("a reset", () => {
  /** A tracker with the baseline of one table, which has the next of `versions` at each look. */
  async function trackerOf(...versions: string[]) {
    const log: string[] = [];
    let state: string;
    const store = standIn(log, {
      readState: () => state,
      writeState: (text: string) => (state = text),
      definitions: () => ({}),
      versions: () => new Map([["users", versions.shift()]]),
    });
    const tracker = new SnapshotTracker(store as never);
    await tracker.takeBaseline();
    return { log, tracker };
  }

  test.each([
    [["a", "a"], 0],
    [["a", "b", "c", "d", "a"], 3],
  ])("that meets the versions %j restores %i times", async (versions, times) => {
    const { log, tracker } = await trackerOf(...versions);
    await tracker.reset("file");
    expect(log.filter((name) => name === "restore")).toHaveLength(times);
  });

  test("gives up on a table that is written all the time", async () => {
    const { tracker } = await trackerOf("a", "b", "c", "d", "e");
    await expect(tracker.reset("file")).rejects.toThrow("After the reset, users still differed");
  });
});

describe("a baseline that is rewound", () => {
  async function rewound(isSeparate: boolean) {
    const now = { definitions: { a: "1", b: "1", c: "1" }, versions: { a: "1", b: "1", c: "1" } };
    const log: string[] = [];
    const saved: string[] = [];
    let state: string | undefined;
    const store = standIn(log, {
      readState: () => state,
      writeState: (text: string) => (state = text),
      uninstall: () => (state = undefined),
      definitions: () => now.definitions,
      versions: () => new Map(Object.entries(now.versions)),
      save: (table: string) => saved.push(table),
    });
    const tracker = new SnapshotTracker(
      Object.create(store, { isSeparate: { value: isSeparate } }),
    );
    await tracker.takeBaseline();
    await tracker.rewind();
    saved.length = log.length = 0;
    return { tracker, now, saved, log };
  }

  test.each([true, false])("is none any more, if it is separate: %s", async (isSeparate) => {
    const { tracker } = await rewound(isSeparate);
    expect(await tracker.hasBaseline()).toBe(false);
    await expect(tracker.reset("file")).rejects.toThrow("Its baseline is gone");
  });

  test.each([
    [true, ["a", "b"]],
    [false, ["a", "b", "c"]],
  ])("and is separate: %s, saves %j for the next one", async (isSeparate, tables) => {
    const { tracker, now, saved, log } = await rewound(isSeparate);
    now.definitions.a = now.versions.b = "2";
    await tracker.takeBaseline();
    expect([saved, log.includes("uninstall")]).toEqual([tables, !isSeparate]);
  });
});

describe("leases", () => {
  function leasesWith(...others: { id: string }[]) {
    const all = new Map(others.map((lease) => [lease.id, lease]));
    return {
      list: async () => [...all.values()],
      put: async (lease) => all.set(lease.id, lease),
      remove: async (id: string) => all.delete(id),
    };
  }

  async function ownLease() {
    const leases = leasesWith();
    const held = await holdLease(leases);
    const [lease] = await leases.list();
    await held.release();
    return lease;
  }

  const elsewhere = (minutes: number) => ({
    id: "other",
    machine: "another",
    renewed: Date.now() - minutes * 60_000,
  });

  test.each([
    ["this process", { renewed: 0 }, true],
    ["an earlier process with this id", { started: "earlier" }, false],
    ["a process that is gone", { pid: 2 ** 31 - 1 }, false],
    ["another machine, renewed lately", elsewhere(1), true],
    ["another machine, renewed long ago", elsewhere(6), false],
  ])("that of %s is alive: %s", async (_, changes, alive) => {
    expect(isAlive({ ...(await ownLease()), ...changes })).toBe(alive);
  });

  test.each([
    [[], false],
    [[6, 1], false],
    [[6, 7], true],
  ])("those renewed %j minutes ago have ended: %s", (ages, ended) => {
    expect(haveEnded(ages.map(elsewhere))).toBe(ended);
  });

  test("one that has expired stays, as ended", async () => {
    const leases = leasesWith();
    await (await holdLease(leases)).expire();
    expect(haveEnded(await leases.list())).toBe(true);
  });

  test("the only lease replaces those that have ended", async () => {
    const leases = leasesWith(elsewhere(6));
    const held = await holdOnlyLease(leases);
    expect(await leases.list()).toMatchObject([{ id: held.id }]);
    await held.release();
  });

  test("there is none beside a living one, which stays", async () => {
    const leases = leasesWith(elsewhere(1));
    expect(await holdOnlyLease(leases)).toBeUndefined();
    expect(await leases.list()).toMatchObject([{ id: "other" }]);
  });
});
