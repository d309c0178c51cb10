import { jsonOf } from "../../../src/assertions/body";
import { fieldsOf } from "../../../src/coverage/fields";
import { noticedFields } from "../../../src/coverage/probe";
import type { HttpResponse } from "../../../src/http/messages";
import { toApproximate } from "../../../src/json/plain";
import { responseTo } from "./support";

const BODY = `{ "id": 7, "name": "A\\u0064a", "price": 2.50, "open": true, "gone": null, "tags": [ ],
  "owner": {"role": "user"}, "rows": [{"n": 1, "s": "a"}, {"n": 2, "s": "b"}] }`;

// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Check = (json: any, response: HttpResponse) => unknown;

function checkedBy(check: Check, args: unknown[] = [], body: unknown = BODY) {
  const response = responseTo({ body });
  const passes = (each: HttpResponse) => Boolean(check(toApproximate(jsonOf(each)), each));
  expect(passes(response)).toBe(true);
  return noticedFields(response, { passes, args }, fieldsOf(jsonOf(response))).sort();
}

test("list items are folded into one field", () => {
  const fields = (body: string) => fieldsOf(jsonOf(responseTo({ body })));
  expect(fields(BODY).join(" ")).toBe("id name price open gone tags owner.role rows[].n rows[].s");
  expect([fields('[[1], {"a": {}}]'), fields("1")]).toEqual([["[][]", "[].a"], ["(root)"]]);
});

test.each<[string, Check, string[], unknown[]?]>([
  ["equality", (json) => json.id === 7 && json.owner.role === "user", ["id", "owner.role"]],
  ["one item of a list", (json) => json.rows[1].n === 2, ["rows[].n"]],
  [
    "a flag, a null and an empty list",
    (json) => json.open && json.gone === null && !json.tags.length,
    ["gone", "open", "tags"],
  ],
  ["a lower and an upper limit", (json) => json.id > 0 && json.price < 100, ["id", "price"]],
  ["not being empty", (json) => json.name !== "", ["name"]],
  ["an order", (json) => json.rows[0].s <= json.rows[1].s, ["rows[].s"]],
  ["what throws", (json) => new URL(`http://${json.name}`), ["name"]],
  ["existence and length", (json) => "id" in json && json.rows.length === 2, []],
  [
    "types",
    (json) => Number.isInteger(json.id) && json.price % 1 !== 0 && typeof json.name === "string",
    [],
  ],
  [
    "a value that is ruled out",
    (json) => json.owner.role !== "admin",
    ["owner.role"],
    ["owner.role", "admin"],
  ],
  ["a word that is ruled out anywhere", (_, { text }) => !text.includes("admin"), [], ["admin"]],
  [
    "the text as it was written",
    (_, { text }) => text.includes('\\u0064a", "price": 2.50'),
    ["name", "price"],
  ],
])("%s", (...[, check, expected, args]) => {
  expect(checkedBy(check, args)).toEqual(expected);
});

test("a check that fails the second time anyway has checked nothing", () => {
  let calls = 0;
  expect(checkedBy(() => calls++ === 0)).toEqual([]);
});

test("a long list is sampled at its ends, and where the step points", () => {
  const rows = Array.from({ length: 5000 }, (_, n) => ({ n, s: "x" }));
  const at = (index: number, args?: string[]) =>
    checkedBy((json) => json[index].n === index, args, rows);
  expect([at(0), at(4999), at(2500), at(2500, ["[2500].n"])]).toEqual([
    ["[].n"],
    ["[].n"],
    [],
    ["[].n"],
  ]);
});

test("a check that notices nothing runs twice, however many fields there are", () => {
  const body = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`k${n}`, n]));
  let runs = -1;
  checkedBy(() => ++runs >= 0, [], body);
  expect(runs).toBe(2);
});
