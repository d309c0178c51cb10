// Values for the required columns that a fixture leaves out.
import { column, plain, row, rowsModule, table } from "./support";

const { madeUpValues } = rowsModule("made-up");

function firstTwo(own: ReturnType<typeof column>, { rows = [] as object[], ...keys } = {}) {
  const next = madeUpValues(table("t", [own], keys), own, rows.map(row));
  return [next(), next()].map(plain);
}

const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/;
const UNIQUE = { uniqueKeys: [["other"], ["other", "c"]] };

test.each<[string, object, unknown[]]>([
  ["integer", {}, [1, 2]],
  ["float", {}, [1, 2]],
  ["decimal", {}, [1, 2]],
  ["decimal", { length: 3, scale: 2 }, [1, 2]],
  ["decimal", { length: 2, scale: 2 }, [0.01, 0.02]],
  ["boolean", {}, [false, true]],
  ["timestamp", {}, ["2001-01-01T00:00:00Z", "2001-01-02T00:00:00Z"]],
  ["date", {}, ["2001-01-01", "2001-01-02"]],
  ["time", {}, ["00:00:01", "00:00:02"]],
  ["json", {}, [{ n: 1 }, { n: 2 }]],
  ["array", {}, [["c-1"], ["c-2"]]],
  ["array", { element: "integer" }, [[1], [2]]],
  ["binary", {}, ["\\x00000001", "\\x00000002"]],
  ["binary", { length: 1 }, ["\\x01", "\\x02"]],
  ["enum", { labels: ["a", "b", "c"] }, ["a", "b"]],
  ["enum", { labels: ["a"] }, ["a", "a"]],
  ["enum", {}, ["", ""]],
  ["any", {}, ["c-1", "c-2"]],
  ["other", { declared: "INET" }, ["10.0.0.1", "10.0.0.2"]],
  ["other", { declared: "macaddr" }, ["020000000001", "020000000002"]],
  ["other", { declared: "interval" }, ["1 days", "2 days"]],
  ["other", { declared: "year" }, ["2001", "2002"]],
  ["other", { declared: "point" }, ["(1,0)", "(2,0)"]],
  ["other", { declared: "xml" }, ["<n>1</n>", "<n>2</n>"]],
  ["other", { declared: "own_inet_macaddr_interval_year_point_xml" }, ["1", "2"]],
])("a column of the type %s %j gets %j", (type, more, values) => {
  expect(firstTwo(column("c", type, more))).toEqual(values);
});

test.each([
  ["Full__Name2", undefined, "full-name2-1"],
  ["email", undefined, "email-1@example.test"],
  ["E-Mail", 21, "e-mail-1@example.test"],
  ["email", 10, "email-1"],
  ["code", 3, "001"],
  ["idea", 36, "idea-1"],
  ["user_id", 40, "user-id-1"],
])("the text %s of the length %s is %s", (name, length, value) => {
  expect(firstTwo(column(name, "text", { length }))[0]).toBe(value);
});

test.each([column("c", "uuid"), column("userId", "text", { length: 36 })])(
  "$name gets UUIDs that differ",
  (own) => {
    const values = firstTwo(own);
    expect(values).toEqual([expect.stringMatching(UUID), expect.stringMatching(UUID)]);
    expect(values[0]).not.toBe(values[1]);
  },
);

test.each([
  ["bigint", [10_001, 10_002]],
  ["TINYINT", [1, 2]],
])("a unique %s gets %j, to leave low keys free where there is room", (declared, values) => {
  expect(firstTwo(column("c", "integer", { declared }), UNIQUE)).toEqual(values);
});

test("a unique column gets the first values that no row has", () => {
  const rows = [{ c: "c-1" }, { c: "c-2" }, { c: "c-4" }];
  expect(firstTwo(column("c"), { ...UNIQUE, rows })).toEqual(["c-3", "c-5"]);
});

test("another column counts on from the rows", () => {
  expect(firstTwo(column("c"), { rows: [{ c: "c-2" }] })).toEqual(["c-3", "c-4"]);
});

test.each([
  ["boolean", [true], {}, true],
  ["enum", ["b"], {}, "b"],
  ["enum", ["a"], UNIQUE, "b"],
])("a %s beside %j with the keys %j gets %j", (type, taken, keys, value) => {
  const own = column("c", type, { labels: ["a", "b"] });
  expect(firstTwo(own, { ...keys, rows: taken.map((c) => ({ c })) })[0]).toBe(value);
});
