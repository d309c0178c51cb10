import { exposesKeys, refuseMiswrittenKeys } from "../../../src/assertions/exposed-keys";
import { expectError, expectFails, expectHolds, json } from "./helpers";

const body = () => json('{"user": {"pin": 1}, "team": {"rows": [{"pin": null}], "a.b": 1}}');

test("keys are found at any depth, and shown without their values", () => {
  expectHolds(
    exposesKeys(body(), ["pin", "salt"], "it"),
    "Expected it not to expose pin, salt, but it does in 2 places: user.pin, team.rows[0].pin.",
  );
  expectFails(
    exposesKeys(body(), ["a", "salt"], "it"),
    "Expected it to expose one of the keys a, salt, but it has none of them.",
  );
  expectError(() => exposesKeys(body(), [], "it"), "Name at least one key to look for.");
});

test.each([
  ["user.pin", "user.pin"],
  ["$.user.pin", "user.pin"],
  ["root.user.pin", "user.pin"],
  ["$..pin", "user.pin"],
  ["rows[*].pin", "team.rows[0].pin"],
  ["rows[10].pin", "team.rows[0].pin"],
  ["team.rows.*.pin", "team.rows[0].pin"],
])("%s is a path", (written, place) => {
  expectError(
    () => refuseMiswrittenKeys(body(), [written]),
    `"${written}" is a path, and this check takes the names of keys. Write "pin", which is at ${place}.`,
  );
});

test.each(["pin", "a.b", "card.pin", "ser.pin", "user.salt", "user.root.pin", "user.rootpin"])(
  "%s may be a key",
  (key) => {
    expect(() => refuseMiswrittenKeys(body(), [key])).not.toThrow();
  },
);

test.each(["pin salt", "salt;pin", "'pin'", "salt, pin"])("%s is not one key", (written) => {
  expectError(
    () => refuseMiswrittenKeys(body(), [written]),
    `"${written}" is read as one key. Name each on its own, such as "pin", which is at user.pin.`,
  );
});

test("a key with other characters than letters is no list", () => {
  expect(() =>
    refuseMiswrittenKeys(json('{"x-pin": 1, "x": 1}'), ["x-pin", "first name", " "]),
  ).not.toThrow();
});
