import { exposesKeys, refusePathsAsKeys } from "../../../src/assertions/exposed-keys";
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
    () => refusePathsAsKeys(body(), [written]),
    `"${written}" is a path, and this check takes the names of keys. Write "pin", which is at ${place}.`,
  );
});

test.each(["pin", "a.b", "card.pin", "ser.pin", "user.salt", "user.root.pin", "user.rootpin"])(
  "%s may be a key",
  (key) => {
    expect(() => refusePathsAsKeys(body(), [key])).not.toThrow();
  },
);
