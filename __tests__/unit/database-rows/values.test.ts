// How a cell is read by its column's type, and compared with what is stored.
import { cell, column, json, parseJson, printJson, rowsModule } from "./support";

const { equalsStored, readValue } = rowsModule("values");

const read = (type: string, value: unknown, form = "bare", more = {}) =>
  printJson(readValue(cell(value, form), column("c", type, more)));

const UUID = "0a1b2c3d-0000-4000-8000-00000000abcd";

test.each([
  ["integer", "007", "7"],
  ["integer", "+7", "7"],
  ["integer", " -12 ", "-12"],
  ["integer", "0", "0"],
  ["integer", "1.0", "1"],
  ["integer", "15e2", "1500"],
  ["integer", "1e99", `1${"0".repeat(99)}`],
  ["integer", "9007199254740993", "9007199254740993"],
  ["integer", "TRUE", "1"],
  ["integer", "false", "0"],
  ["decimal", ".5", "0.5"],
  ["decimal", "-012.50", "-12.50"],
  ["decimal", "5.", "5"],
  ["decimal", "NaN", '"NaN"'],
  ["float", "Infinity", '"Infinity"'],
  ["float", "-Infinity", '"-Infinity"'],
  ...["true", "T", "Yes", "1"].map((word) => ["boolean", word, "true"]),
  ...["FALSE", "f", "no", "0"].map((word) => ["boolean", word, "false"]),
  ["timestamp", "2031-04-09 10:00", '"2031-04-09T10:00:00Z"'],
  ["timestamp", "2031-04-09T10:00:00.102000Z", '"2031-04-09T10:00:00.102Z"'],
  ["timestamp", "2031-04-09 12:00:00 +02:00", '"2031-04-09T10:00:00Z"'],
  ["timestamp", "2031-04-09 08:00:00.25 -02:00", '"2031-04-09T10:00:00.25Z"'],
  ["timestamp", "infinity", '"infinity"'],
  ["date", "-infinity", '"-infinity"'],
  ["date", "2031-04-09", '"2031-04-09"'],
  ["date", "2031-04-09T00:00:00Z", '"2031-04-09"'],
  ["time", "9:05", '"09:05:00"'],
  ["time", "-838:59:59", '"-838:59:59"'],
  ["time", "10:00:30.000", '"10:00:30"'],
  ["time", "10:00:30.250+02", '"10:00:30.25+02"'],
  ["time", "10:00-03:30", '"10:00:00-03:30"'],
  ["binary", "hé", '"\\\\x68c3a9"'],
  ["binary", "\\x0AfF", '"\\\\x0aff"'],
  ["binary", "\\x", '"\\\\x"'],
  ["uuid", UUID.toUpperCase(), `"${UUID}"`],
  ["uuid", UUID.replaceAll("-", ""), `"${UUID}"`],
  ["enum", "any label", '"any label"'],
  ["json", '{"a": [1]}', '{"a":[1]}'],
  ["json", "12", "12"],
  ["text", "007", '"007"'],
  ["any", "12", "12"],
  ["any", "007", '"007"'],
  ["any", "word", '"word"'],
])("the %s %j is %s", (type, text, value) => expect(read(type, text)).toBe(value));

test.each([
  ...["1.5", "1e101", "x", "untrue", "trues"].map((text) => ["integer", text, "a whole number"]),
  ...["1,5", "xNaN", "NaNx"].map((text) => ["decimal", text, "a number"]),
  ["float", "x", "a number"],
  ["boolean", "2", "true or false"],
  ...["soon", "to infinity", "infinity!"].map((text) => [
    "timestamp",
    text,
    "a date and time such as 2031-04-09 10:00",
  ]),
  ...["2031-04-09 10:00", "soon"].map((text) => ["date", text, "a date such as 2031-04-09"]),
  ...["10", "10:60", "10:00:60", "at 10:00", "10:00 pm", "1000:00", "10:00+2"].map((text) => [
    "time",
    text,
    "a time such as 10:00",
  ]),
  ...["\\x0", "\\xzz", "\\xz\\x00"].map((text) => [
    "binary",
    text,
    "text, or \\x and pairs of hexadecimal digits",
  ]),
  ...[`0${UUID}`, `${UUID}0`, UUID.replace("a", "g")].map((text) => ["uuid", text, "a UUID"]),
  ["json", "word", "JSON, in which a string has double quotes"],
  ["array", "word", 'a JSON list such as ["a", "b"]'],
])("the %s %j is an error", (type, text, wanted) => {
  const message = `the type ${type} takes ${wanted}, and not ${JSON.stringify(text)}.`;
  expect(() => read(type, text)).toThrow(expect.objectContaining({ message }));
});

test("null in lower case gets advice", () => {
  expect(() => read("integer", "null")).toThrow("For no value, write NULL.");
});

test("an enum takes only its labels", () => {
  const more = { labels: ["new", "paid"] };
  expect(read("enum", "paid", "bare", more)).toBe('"paid"');
  expect(() => read("enum", "Paid", "bare", more)).toThrow("takes one of new, paid, and not");
});

test.each([
  ["integer", null, "bare", "null"],
  ["json", "12", "quoted", '"12"'],
  ["json", "12", "typed", '"12"'],
  ["json", " [1]", "typed", "[1]"],
  ["json", '"a [b"', "typed", '"\\"a [b\\""'],
  ["json", "[open", "typed", '"[open"'],
  ["json", { a: 1 }, "bare", '{"a":1}'],
  ["text", { a: 1 }, "typed", '"{\\"a\\":1}"'],
  ["text", 5, "typed", '"5"'],
  ["any", [1], "typed", '"[1]"'],
  ["any", true, "typed", "1"],
  ["any", 5, "bare", "5"],
  ["any", "12", "typed", '"12"'],
  ["any", "12", "quoted", '"12"'],
])("for the type %s, %j as a %s cell is %s", (type, value, form, result) => {
  expect(read(type, value, form)).toBe(result);
});

test("a file's number keeps its spelling in a text column", () => {
  expect(readValue({ value: 7, form: "typed", spelling: "007" }, column("c"))).toBe("007");
});

test.each([
  ["integer", '["01", [2], null]', "[1,[2],null]"],
  ["json", '[[1], "2"]', '[[1],"2"]'],
  [undefined, "[1]", '["1"]'],
])("a list of %s, %s, is %s", (element, text, value) => {
  expect(read("array", text, "bare", { element })).toBe(value);
});

describe("a stored value", () => {
  const TEN = "2031-04-09T10:00:00Z";
  const equals = (type, expected, stored, more = {}) =>
    equalsStored(json(expected), json(stored), column("c", type, more));

  test.each<[string, unknown, unknown, object?]>([
    ["timestamp", TEN, TEN],
    ["timestamp", TEN, "2031-04-09 10:00:00"],
    ["timestamp", TEN, "2031-04-09T10:00:00.000Z"],
    ["timestamp", "2031-04-09T10:00:00.12Z", "2031-04-09T10:00:00.120Z"],
    ["timestamp", TEN, 1933495200],
    ["timestamp", TEN, 1933495200000],
    ["timestamp", "1973-03-03T09:46:40Z", 1e11],
    ["date", "2031-04-09", "2031-04-09 00:00:00"],
    ["time", "10:00:00", "10:00"],
    ["uuid", UUID, UUID.toUpperCase()],
    ["text", "a b", "a b  ", { declared: "CHAR(5)" }],
    ["text", "a b  ", "a b", { declared: "character(5)" }],
    ["other", "1.50", 1.5],
    ["json", { a: 1, b: 2 }, { b: 2, a: 1 }],
    ["array", ["10:00:00", null], ["10:00", null], { element: "time" }],
  ])("of the type %s equals %j if it is %j", (...[type, expected, stored, more]) => {
    expect(equals(type, expected, stored, more)).toBe(true);
  });

  test.each<[string, unknown, unknown, object?]>([
    ["timestamp", TEN, "2031-04-09T10:00:01Z"],
    ["timestamp", TEN, "2031-04-09 10:00:01"],
    ["timestamp", TEN, 1e300],
    ["date", "2031-04-09", "2031-04-09 10:00:00"],
    ["time", "10:00:00", "10:01"],
    ["uuid", UUID, UUID.replace("a", "b")],
    ["text", "a", "a ", { declared: "varchar(5)" }],
    ["text", "a", "a ", { declared: "character varying(5)" }],
    ["text", "a", " a", { declared: "char(5)" }],
    ["text", "null", null, { declared: "char(5)" }],
    ["text", "a", ["a"], { declared: "char(5)" }],
    ["text", "1.50", 1.5],
    ["other", "1.50", 1.6],
    ["other", "1.50", "1.5"],
    ["other", "word", 1],
    ["integer", 1, 2],
    ["integer", 1, "1"],
    ["integer", null, 0],
    ["json", { a: 1 }, { a: 1, b: 2 }],
    ["array", [1], [1, 2]],
    ["array", [1, 2], [1, 3]],
    ["array", ["a"], "a"],
  ])("of the type %s differs from %j if it is %j", (...[type, expected, stored, more]) => {
    expect(equals(type, expected, stored, more)).toBe(false);
  });

  test("that is a number equals another spelling of it", () => {
    expect(equalsStored(parseJson("1.50"), 1.5, column("c", "decimal"))).toBe(true);
  });
});
