import { followNodePath } from "../../src/json/node-path";
import { compareDecimals } from "../../src/json/numbers";
import { parseJson } from "../../src/json/parse";
import { fromPlain, toPlain } from "../../src/json/plain";
import { printJson } from "../../src/json/print";
import { numberFrom } from "../../src/json/value";

test("numbers keep their spelling, and keys their order", () => {
  const text = '{"2":1.10,"1":9007199254740993,"a":[1e2,-0,1E-7],"__proto__":{}}';
  expect(printJson(parseJson(text))).toBe(text);
});

test("plain values have a bigint only where a number would round", () => {
  expect(toPlain(parseJson("[9007199254740991, 9007199254740993, 1.10, 1e21]"))).toEqual([
    9007199254740991,
    9007199254740993n,
    1.1,
    1e21,
  ]);
});

test.each([
  ['{\n "a": 1,\n}', 'expected a key in double quotes but found "}" at line 3, column 1'],
  ["[01]", 'expected "," or "]" but found "1" at line 1, column 3'],
  ['"a\nb"', "expected a closing quote"],
  ['"\\x"', "expected a valid escape"],
  ["\uFEFF{}", "found a byte-order mark"],
  ["{} x", "expected the end"],
  ["", "expected a value but found the end"],
])("%j is refused with its place", (text, message) => {
  expect(() => parseJson(text)).toThrow(message);
});

test.each([
  [{ a: [NaN] }, "NaN at a[0]"],
  [{ a: new Map([[1, 2]]) }, "a Map at a"],
  [[undefined], "undefined at [0]"],
])("what JSON.stringify would change in silence is refused: %#", (value, message) => {
  expect(() => fromPlain(value, "It")).toThrow(message);
});

test("a missing node says where the path ends", () => {
  expect(followNodePath(parseJson('{"a": [{"b": 1}]}'), "root->a[0].c")).toEqual({
    found: false,
    reason: "a[0] has: b",
  });
});

test("decimals compare exactly, however they are spelled", () => {
  const ascending = [
    ["-1e999"],
    ["-10", "-1e1"],
    ["-9.99999999999999999999"],
    ["0", "-0.0", "0e5"],
    ["1e-999"],
    ["0.1", "10E-2"],
    ["0.10000000000000001"],
    ["9007199254740992"],
    ["9007199254740993", "9.007199254740993e+15"],
  ];
  const ranked = ascending.flatMap((equals, rank) => equals.map((text) => ({ text, rank })));
  for (const a of ranked)
    for (const b of ranked)
      expect([a.text, b.text, compareDecimals(numberFrom(a.text), numberFrom(b.text))]).toEqual([
        a.text,
        b.text,
        Math.sign(a.rank - b.rank),
      ]);
});
