// The parts of the engines that need no database.
import { connectFailure, reasonOf } from "../../../src/services/database/engines/failures";
import { retarget } from "../../../src/services/database/engines/mysql/names";
import { parseUrl, urlWith } from "../../../src/services/database/engines/url";
import {
  fromText,
  toBytes,
  toInstant,
  toText,
} from "../../../src/services/database/engines/values";

describe("a URL", () => {
  test("gives its parts, decoded", () =>
    expect(
      parseUrl("postgresql://sh%40p:p@ss%2F@[::1]:5433/my%20shop?schema=a", "/"),
    ).toMatchObject({
      ...{ engine: "postgres", user: "sh@p", password: "p@ss/", host: "::1", port: "5433" },
      ...{ name: "my shop", shown: "postgresql://sh%40p@[::1]:5433/my%20shop" },
    }));

  test.each([
    ["postgres://h/a", "5432"],
    ["mariadb://h/a", "3306"],
    ["mongodb://h,i:1/a", "27017"],
  ])("%s has the port %s", (url, port) => expect(parseUrl(url, "/").port).toBe(port));

  test.each([
    ["sqlite:var/a.db", "/root/var/a.db"],
    ["file:./a%20b.db?x=1", "/root/a b.db"],
    ["sqlite://a.db", "/root/a.db"],
    ["sqlite:/var/a.db", "/var/a.db"],
    ["file:///var/a.db", "/var/a.db"],
    ["sqlite:////var/a.db", "/var/a.db"],
  ])("%s is the file %s", (url, file) => expect(parseUrl(url, "/root").path).toBe(file));

  test("with three slashes is relative if only that file exists", () =>
    expect(parseUrl("sqlite:///text.test.ts", __dirname).path).toBe(__filename));

  test.each([
    ["redis://u:hunter2@h/0", "must start with postgres://"],
    ["postgres://u:hunter2/x@h/a", "write / as %2F"],
    ["postgres://u:hunter2#x@h/a", "write / as %2F"],
    ["postgres://u:12?hunter2@h/a", "write / as %2F"],
    ["mysql://u:hunter2@h", "mysql://u@h/ names no database"],
    ["postgres://u:hunter2@h/a?dbname=b", 'the parameter "dbname"'],
    ["sqlite::memory:", "in memory cannot be shared"],
    ["file:a?mode=memory", "in memory cannot be shared"],
  ])("%s is an error without the password", (url, message) => {
    expect(() => parseUrl(url, "/")).toThrow(message);
    expect(() => parseUrl(url, "/")).not.toThrow(/hunter2|12/);
  });

  test.each([
    ["postgresql://u:p@h:1/shop?schema=a/b&x=%20", "postgresql://u:p@h:1/copy?schema=a/b&x=%20"],
    [
      "mariadb://shop@shop/shop?serverVersion=10.11",
      "mariadb://shop@shop/copy?serverVersion=10.11",
    ],
    ["mongodb://h,i/shop", "mongodb://h,i/copy"],
    ["mongodb://u:p@h/shop?w=1", "mongodb://u:p@h/copy?w=1&authSource=shop"],
    ["mongodb://u:p@h/shop?authSource=admin", "mongodb://u:p@h/copy?authSource=admin"],
    ["file:./a.db?connection_limit=1", "file:/tmp/a.db?connection_limit=1"],
    ["file:///var/a.db", "file:///tmp/a.db"],
    ["sqlite:///var/a.db", "sqlite:////tmp/a.db"],
  ])("of a copy of %s is %s", (url, copy) => {
    const source = parseUrl(url, "/");
    expect(urlWith(source, source.path ? "/tmp/a.db" : "copy")).toBe(copy);
  });
});

test("a driver's message loses the password of a URL", () =>
  expect(reasonOf(new Error("Bad mongodb://u:a@b@h/x."))).toBe("Bad mongodb://u@h/x"));

test.each([
  ["2031-04-09", "2031-04-09T00:00:00Z"],
  ["2031-04-09 10:00", "2031-04-09T10:00:00Z"],
  ["2031-04-09 10:00:10.120000+00", "2031-04-09T10:00:10.12Z"],
  ["2031-04-09T00:00:00.000001+05:30", "2031-04-08T18:30:00.000001Z"],
  ["2031-02-30 10:00", undefined],
  ["0000-00-00 00:00:00", undefined],
  ["infinity", undefined],
])("the time %s is %s", (text, instant) => expect(toInstant(text)).toBe(instant));

test.each([
  ["integer", "0070", 70],
  ["decimal", "NaN", "NaN"],
  ["boolean", "f", false],
  ["boolean", "2", 2],
  ["time", "10:00:00.500", "10:00:00.5"],
  ["time", "10:00:10.000", "10:00:10"],
  ["json", "null", null],
  ["json", "{", "{"],
] as const)("the %s %s is read as %s", (type, text, value) =>
  expect(fromText(type, text)).toBe(value),
);

test.each([
  ["insert into shop.audit", "insert into `copy`.audit"],
  ["from `Shop` . `audit`.`id`", "from `copy` . `audit`.`id`"],
  ["-- it's\nshop.audit /* shop.audit */", "-- it's\n`copy`.audit /* shop.audit */"],
  ["'shop.audit' 'it\\'s shop.audit'", "'shop.audit' 'it\\'s shop.audit'"],
  ["shop.id, myshop.audit", "shop.id, myshop.audit"],
  ["shop/* x */.\naudit", "`copy`/* x */.\naudit"],
  ["/*!50003 shop.audit*/", "/*!50003 `copy`.audit*/"],
  ['"a\\"b" shop.audit "c"', '"a\\"b" `copy`.audit "c"'],
  ["shop.audit.id, other.shop.audit", "`copy`.audit.id, other.shop.audit"],
  [
    "create table shop.new; delete from shop.new",
    "create table `copy`.new; delete from `copy`.new",
  ],
  ["prepare s from 'delete from shop.audit'", "prepare s from 'delete from `copy`.audit'"],
  ["execute immediate concat('drop shop.', t)", "execute immediate concat('drop `copy`.', t)"],
])("in a copy of MySQL's shop, %j becomes %j", (sql, moved) =>
  expect(retarget({ sql }, "shop", "copy", ["audit"])).toBe(moved),
);

test.each([
  ["ANSI_QUOTES", '"shop"."audit"', '`copy`."audit"'],
  ["NO_BACKSLASH_ESCAPES", "'\\' shop.audit ''", "'\\' `copy`.audit ''"],
])("in the mode %s, %j becomes %j", (mode, sql, moved) =>
  expect(retarget({ sql, mode }, "shop", "copy", ["audit"])).toBe(moved),
);

test("a login that needs MySQL's key says where the driver's option goes", () => {
  const error = new Error("It could recover the password. Set `allowPublicKeyRetrieval`.");
  expect(connectFailure(parseUrl("mysql://h/a", "/"), error).message).toContain(
    "?allowPublicKeyRetrieval=true",
  );
});

describe("an unusual URL", () => {
  test.each([
    ["MONGODB+SRV://h/a", { engine: "mongodb", port: "", user: "", password: "", path: "" }],
    ["mysql://h/a?mydb=1&dbx=2&by=a@b", { engine: "mysql", name: "a" }],
    ["mysql://h/a?to=file:b", { engine: "mysql" }],
    ["sqlite:a.db?x=1", { host: "", port: "", user: "", password: "", shown: "sqlite:a.db" }],
    ["sqlite:///no-such.db", { path: "/no-such.db" }],
    ["sqlite:/text.test.ts", { path: "/text.test.ts" }],
    ["file:///text.test.ts", { path: "/text.test.ts" }],
    ["sqlite:/var/c:/a.db", { path: "/var/c:/a.db" }],
  ])("%s has %j", (url, parts) => expect(parseUrl(url, __dirname)).toMatchObject(parts));

  test.each([
    ["jdbc:mysql://h/a", "must start with postgres://"],
    ["shop", "must start with postgres://"],
    ["mysql://h:port/a", "cannot be read"],
    ["mysql://h/a?b#c", "cannot be read"],
    ["mysql://h?ssl=1", "The URL mysql://h/ names no database"],
    ["mysql://h/a?DB=b", 'the parameter "DB"'],
    ["sqlite:", "in memory cannot be shared"],
  ])("%s is an error", (url, message) => expect(() => parseUrl(url, "/")).toThrow(message));

  test.each([
    ["mongodb://u@h/shop", "a b", "mongodb://u@h/a%20b?authSource=shop"],
    ["mysql://u@h/shop?to=mongodb:", "copy", "mysql://u@h/copy?to=mongodb:"],
    ["sqlite://a.db", "/tmp/a.db", "sqlite:///tmp/a.db"],
    ["sqlite:/a.db", "/tmp/1%?#.db", "sqlite:/tmp/1%25%3F%23.db"],
  ])("%s with %s is %s", (url, name, copy) => expect(urlWith(parseUrl(url, "/"), name)).toBe(copy));
});

test.each([
  ["2031-04-09 12:00+0200", "2031-04-09T10:00:00Z"],
  ["2031-04-09 10:00:00.000", "2031-04-09T10:00:00Z"],
  ["2031-04-09 25:00", undefined],
  ["on 2031-04-09", undefined],
  ["2031-04-09 or so", undefined],
])("the unusual time %s is %s", (text, instant) => expect(toInstant(text)).toBe(instant));

test.each([
  ["integer", "0", 0],
  ["integer", "100", 100],
  ["decimal", "00100", 100],
  ["decimal", "100", 100],
  ["decimal", "0.5", 0.5],
  ["float", "0.5", 0.5],
  ["boolean", "t", true],
  ["boolean", "1", true],
  ["boolean", "0", false],
  ["time", "10:00:00.0102", "10:00:00.0102"],
  ["time", "10:00:00.01200", "10:00:00.012"],
  ["integer", null, null],
] as const)("the stored %s %s is %s", (type, text, value) =>
  expect(fromText(type, text)).toBe(value),
);

test.each([
  ["timestamp", "2031-04-09T10:00:00Z", "2031-04-09 10:00:00"],
  ["text", "2031-04-09T10:00:00Z", "2031-04-09T10:00:00Z"],
  ["timestamp", "infinity", "infinity"],
  ["json", null, null],
  ["text", [1], "[1]"],
])("for the type %s, %j is written as %j", (type, value, text) => {
  expect(toText(type as never, value as never)).toBe(text);
});

test.each([
  ["\\x6869", "hi"],
  ["\\x686", "\\x686"],
  ["a\\x68", "a\\x68"],
])("the bytes of %s are %s", (text, bytes) => expect(String(toBytes(text))).toBe(bytes));
