// The advice that the engines give when something is wrong.
import { loadDriver } from "../../../src/services/database/engines/drivers";
import {
  checkSameSchema,
  connectFailure,
  mayNotCreate,
  openTransaction,
  reasonOf,
} from "../../../src/services/database/engines/failures";
import { isCopyOf, RUN_NAME, runName } from "../../../src/services/database/engines/engine";
import { parseUrl } from "../../../src/services/database/engines/url";
import { temporaryFolder } from "../../support/project";

const url = parseUrl("postgres://ada:hush@db.test/shop", "/");

test.each([
  ...["28P01", "28000", "ER_ACCESS_DENIED_ERROR", 18].map((code) => [
    code,
    "Check the user and the password",
  ]),
  ...["42501", "ER_DBACCESS_DENIED_ERROR", 13].map((code) => [code, "Give the user access"]),
  ...["3D000", "ER_BAD_DB_ERROR"].map((code) => [code, "Create it, or correct its name."]),
  ...["ECONNREFUSED", undefined, 118, 181, 113, 131].map((code) => [code, "Start the server"]),
])("a connection that fails with the code %s gets the advice: %s", (code, advice) => {
  expect(connectFailure(url, Object.assign(new Error("No."), { code })).message).toContain(
    `Cannot connect to postgres://ada@db.test/shop: No. ${advice}`,
  );
});

test("a driver that asks for a password gets that advice without a code", () => {
  expect(connectFailure(url, "Password must be a string").message).toContain("Check the user");
});

test.each([
  [new AggregateError([new Error("first"), new Error("second")]), "first"],
  [new Error("One. Two."), "One. Two"],
  [undefined, "undefined"],
])("the reason of %p is %j", (error, reason) => expect(reasonOf(error)).toBe(reason));

test("a user who may not create databases is given the grant, and the other way", () => {
  expect(mayNotCreate(url, "ada", "ALTER ROLE ada CREATEDB").message).toMatch(
    /^The user "ada" may not create .* run: ALTER ROLE ada CREATEDB\nOr use the option database.inPlace/,
  );
});

test.each([
  [undefined, /open for \d\d? seconds\..* after an error\.$/],
  [["one", "two"], /after an error\.\n {2}one\n {2}two$/],
])("an open transaction is named with the details %j", (details, message) => {
  expect(openTransaction(details).message).toMatch(message);
});

test("a changed schema is described table by table", () => {
  expect(() =>
    checkSameSchema({ a: "1", b: "1", same: "1" }, { a: "2", c: "1", same: "1" }),
  ).toThrow("since the baseline: a was altered, b was dropped, c was created.");
});

test("a missing driver is named by its package", () => {
  expect(() => loadDriver("no-such-driver/promise", temporaryFolder())).toThrow(
    /npm install --save-dev no-such-driver$/,
  );
});

test("a password may stand in the query", () => {
  expect(parseUrl("postgres://db.test/shop?user=ada&password=hush", "/")).toMatchObject({
    user: "ada",
    password: "hush",
  });
});

test.each([
  ["shop", "shop_behat_1a"],
  ["é".repeat(21), `${"é".repeat(20)}_behat_1a`],
])("the copies of %s have a name that fits a server's limit", (name, start) => {
  expect(runName({ ...url, name }, "1a")).toBe(start);
});

test.each([
  ["shop_behat_0a1b2c3_12", "0a1b2c3", true],
  ["shop_behat_0a1b2c3", "0a1b2c3", false],
  ["shop_behat_0a1b2c3_1_backup", undefined, false],
  ["shop_behat_0a1b2c3d_1", undefined, false],
  ["shop_behat_archive_1", undefined, false],
  ["mart_behat_0a1b2c3_1", "0a1b2c3", false],
])("the database %s is of the run %s, and a copy of ours: %s", (name, run, isCopy) => {
  expect([RUN_NAME.exec(name)?.[1], isCopyOf("shop_behat_0a1b2c3", name)]).toEqual([run, isCopy]);
});
