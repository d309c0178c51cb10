import { findNode, locateNodes } from "../../src/json/json-path";
import { parseJson } from "../../src/json/parse";

const body = parseJson(
  '{"items": [{"pin": 1}], "byId": {"7": {"pin": 2}}, "meta": {"app.version": 3}, "a[]": 4, "all": {"*": 5}}',
);

test.each([
  ["items[*].pin", "$.items[*].pin"],
  ["items..pin", "$.items..pin"],
  ["..pin", "$..pin"],
  ["root->items[]->pin", "$.items[*].pin"],
  ["items[-1]", "$.items[-1]"],
  ["items[0:2].pin", "$.items[0:2].pin"],
  ["items[?@.pin==1]", "$.items[?@.pin==1]"],
  ["items[0", "$.items[0]"],
  ["items[0]pin", "$.items[0].pin"],
  ["items.", "$.items"],
  ["items]", "$.items"],
  ["meta[name]", "$.meta.name"],
  ["meta['a b']", "$.meta['a b']"],
  ["items.0.pin", "$.items[0].pin"],
  ["items.*.pin", "$.items[*].pin"],
  ["items.pin", "$.items[*].pin"],
  ["$.items.pin", "$.items[*].pin"],
  ["byId[7].pin", "$.byId['7'].pin"],
  ["byId.*.pin", "$.byId[*].pin"],
  ["meta.app.version", "$.meta['app.version']"],
  ["items ", "$.items"],
  ["/items/0/pin", "$.items[0].pin"],
])("%j fails, and suggests %s", (path, meant) => {
  expect(() => findNode(body, path)).toThrow(`Did you mean the JSONPath ${meant} ?`);
  expect(() => findNode(body, meant)).not.toThrow(/valid JSONPath|Did you mean/);
});

test.each([
  "absent.pin",
  "items[1]",
  "items.length",
  "items[0].pin.x",
  "/users",
  "$ref",
  "$..salt",
])("%s is only missing", (path) => {
  expect(findNode(body, path).found).toBe(false);
});

test("a key that is there is never a mistake", () => {
  expect(["a[]", "all.*", "$"].map((path) => findNode(body, path))).toEqual(
    [4, 5, body].map((value) => ({ found: true, value })),
  );
});

test("nodes are located by either kind of path", () => {
  expect(["items[0].pin", "$..pin", "absent"].map((path) => locateNodes(body, path))).toEqual([
    [["items", 0, "pin"]],
    [
      ["items", 0, "pin"],
      ["byId", "7", "pin"],
    ],
    [],
  ]);
});
