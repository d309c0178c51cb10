import { anyInstant, compareInstants, isoInstant } from "../../../src/assertions/dates";

test.each([
  ["2031-04-09T10:00:00+02:00", "2031-04-09T09:00:00Z", -1],
  ["2031-04-09", "2031-04-09T00:00:00Z", 0],
  ["20310409T100000Z", "2031-04-09T10:00", 0],
  ["2031-04-09T10:00:00.1234561Z", "2031-04-09T10:00:00.123456Z", 1],
  ["2031-04-09T10:00:00.5Z", "2031-04-09T10:00:00,500Z", 0],
  ["2031-04-09T10:00:00.50Z", "2031-04-09T10:00:00.5Z", 0],
  ["2031-04-09T10:00:00.0Z", "2031-04-09T10:00:00Z", 0],
  ["1969-12-31T23:59:59.1Z", "1969-12-31T23:59:59.2Z", -1],
  ["2031-04-09T10:00:01Z", "2031-04-09T10:00:00.9Z", 1],
])("%s against %s is %i", (a, b, sign) => {
  expect(compareInstants(isoInstant(a)!, isoInstant(b)!)).toBe(sign);
});

test.each([
  "2031",
  "10:30",
  "20310409",
  "2031-04",
  "2031-02-30",
  "2031-04-09 10:00",
  "2031-04-09x",
  "+002031-04-09",
  "soon",
])("%s is no ISO date", (text) => {
  expect(isoInstant(text)).toBeUndefined();
});

test("anyInstant also reads a space and RFC 2822", () => {
  const dates = ["1970-01-01 00:01", "Thu, 01 Jan 1970 01:01:00 +0100", "soon"];
  expect(dates.map(anyInstant)).toEqual([
    { seconds: 60, fraction: "" },
    { seconds: 60, fraction: "" },
    undefined,
  ]);
});
