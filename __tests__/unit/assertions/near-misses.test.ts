// What a check for an absence says of a name that is nearly there.
import { exposesKeys } from "../../../src/assertions/exposed-keys";
import { headerExists } from "../../../src/assertions/headers";
import { nodeExists, selectsNodes } from "../../../src/assertions/nodes";
import { firstNearMiss, not } from "../../../src/assertions/verdict";
import { headers, json } from "./helpers";

const BODY = json('{"user": {"password": 1, "Password": 2}}');
const warning = (kind: string, written: string, present: string) =>
  `the check passes because there is no ${kind} "${written}", but there is "${present}". Is it misspelt?`;

test.each([
  ["a node", nodeExists(BODY, "user.pasword")],
  ["a negated check", not(nodeExists(BODY, "user.pasword"))],
  ["a JSONPath", selectsNodes(BODY, "$..pasword", 0)],
  ["exposed keys", exposesKeys(BODY, ["salt", "pasword"], "it")],
])("a misspelt key is named for %s", (_name, verdict) => {
  expect(verdict.nearMiss?.()).toBe(warning("key", "pasword", "password"));
});

test("a misspelt header is named", () => {
  const verdict = headerExists(headers("x-trace: 1"), "x-trcae");
  expect(verdict.nearMiss?.()).toBe(warning("header", "x-trcae", "x-trace"));
});

test.each([
  ["a node that exists", nodeExists(BODY, "user.password")],
  ["a JSONPath that selects one", selectsNodes(BODY, "$..password", 1)],
  ["a header that exists", headerExists(headers("x-trace: 1", "xtrace: 1"), "x-trace")],
  ["another name", nodeExists(BODY, "user.salt")],
])("nothing is named for %s", (_name, verdict) => {
  expect(verdict.nearMiss?.()).toBeUndefined();
});

test("a name that is there is no near-miss of its neighbour", () => {
  expect(firstNearMiss("key", ["title"], new Set(["titles", "title"]))).toBeUndefined();
});
