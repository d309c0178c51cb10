import { render } from "../../src/templates/render";
import type { Value } from "../../src/templates/value";

const variables = new Map<string, Value>([
  ["day", { json: "2032-01-31T22:04:05.678+02:00", form: "text" }],
  ["role", { json: 'a"<b', form: "node" }],
  ["end", { json: ">x]]>y", form: "text" }],
]);
const rendered = (template: string, options = {}) =>
  render(template, { variables, env: {} }, options);

test.each([
  ["day|date('Y-m-d H:i:s.v')", "2032-01-31 20:04:05.678"],
  ["day|date('c')", "2032-01-31T20:04:05+00:00"],
  ["day|date('r')", "Sat, 31 Jan 2032 20:04:05 +0000"],
  ["day|date('l jS F y, g:i a A')", "Saturday 31st January 32, 8:04 pm PM"],
  ["day|date('N w z t L n W o U u')", "6 6 30 31 1 1 05 2032 1959192245 678000"],
  ["day|date('Y-m-d\\\\TH:i:sp e')", "2032-01-31T20:04:05Z UTC"],
  ["day|date", "January 31, 2032 20:04"],
  ["'2031-04-09'|date('c')", "2031-04-09T00:00:00+00:00"],
  ["'2031-04-12 10:00:00'|date('jS H')", "12th 10"],
  ["'86400'|date('Y-m-d')", "1970-01-02"],
  ["'Wed, 09 Apr 2031 10:00:00 GMT'|date('c')", "2031-04-09T10:00:00+00:00"],
  ["day|date_modify('+2 days')", "2032-02-02T20:04:05.678Z"],
  ["day|date_modify('-1 hour')|date('H:i')", "19:04"],
  ["day|date_modify('+1 week 2 days -30 minutes')|date('m-d H:i')", "02-09 19:34"],
  ["day|date_modify('+1 month')|date('Y-m-d')", "2032-03-02"],
  ["day|date_modify('2 years ago')|date('Y-m-d')", "2030-01-31"],
  ["day|date_modify('last day of next month')|date('Y-m-d')", "2032-02-29"],
  ["day|date_modify('tomorrow')|date('c')", "2032-02-01T00:00:00+00:00"],
  ["day|date_modify('yesterday 09:30')|date('m-d H:i:s')", "01-30 09:30:00"],
  // These results are PHP 8.2's.
  ["day|date_modify('this week')|date('Y-m-d H:i')", "2032-01-26 20:04"],
  ["day|date_modify('next week')|date('Y-m-d')", "2032-02-02"],
  ["day|date_modify('last week +2 days noon')|date('Y-m-d H:i')", "2032-01-21 12:00"],
  ["'2032-02-01'|date_modify('this week')|date('Y-m-d')", "2032-01-26"],
  ["day|date_modify('next fortnight')|date('Y-m-d')", "2032-02-14"],
  ["day|date_modify('first day of next month -1 hour')|date('m-d H:i')", "02-01 19:04"],
  ["day|date_modify('+2 days midnight')|date('m-d H:i')", "02-02 00:00"],
  ["day|date_modify('1 day 2 hours ago')|date('m-d H:i')", "01-30 18:04"],
  ["'ada:é'|base64_encode", "YWRhOsOp"],
  ["$int(-3, -3)", "-3"],
])("{{ %s }} is %j", (expression, text) => {
  expect(rendered(`{{ ${expression} }}`)).toBe(text);
});

test.each([
  ["'2031-02-30'|date('Y')", '"2031-02-30" is not a date'],
  ["'10:30'|date('Y')", "is not a date"],
  ["'1959192245678'|date('Y')", "is not a date"],
  ["day|date('Y', 'Europe/Oslo')", "Dates are always in UTC"],
  ["day|date(Y)", "takes one string"],
  ["day|date_modify('+2 dasy')", 'date_modify cannot read "+2 dasy"'],
  ["day|date_modify('first day of next month -1 day')", "Put them in a second date_modify"],
  ["day|date_modify('last day of this week')", 'beside "last day of"'],
  ["day|date_modify('next week +1 month')", "in a date_modify each"],
  ["day|date_modify('next week 2 days ago')", 'a minus sign instead of "ago"'],
  ["day|date_modify('+2 days tomorrow')", 'Put "tomorrow" first'],
  ["day|date_modify('09:30 today')", 'Put "today" first'],
  ["day|date_modify('noon 09:30')", "two times of day"],
  ["day|date_modify('nextday')", "It takes amounts"],
  ["day|date_modify('noonday')", "It takes amounts"],
  ["day|date_modify('')", "date_modify cannot read"],
  ["day|date_modify('+999999999 years')", "beyond the years"],
  ["$int(5, 1)", "$int needs two whole numbers"],
  ["$int(1.5, 2)", "$int needs two whole numbers"],
  ["$int", "$int needs two whole numbers"],
  ["$letters(0)", "$letters needs one length"],
  ["$leters(3)", 'Did you mean "$letters"?'],
])("{{ %s }} fails", (expression, message) => {
  expect(() => rendered(`{{ ${expression} }}`)).toThrow(message);
});

test("random values cover their range, and are fresh at each use", () => {
  expect(new Set(rendered("{{ $int(1, 3) }}".repeat(200)))).toEqual(new Set("123"));
  const [first, second] = rendered("{{ $letters(20) }} {{ $letters(20) }}").split(" ");
  expect([first, first === second]).toEqual([expect.stringMatching(/^[a-z]{20}$/), false]);
});

test.each([
  ["[{{ role }}] hello", '[a"<b] hello'],
  ["[{{ role }}] [{{ role }}]", '[a"<b] [a"<b]'],
  ["[note: {{ role }}]", '[note: a"<b]'],
  ['"{{ role }}" she said', '"a"<b" she said'],
  ["{see {{ role }} }", '{see a"<b }'],
  ['{"a": 1} or {{ role }}', '{"a": 1} or a"<b'],
  ["<{{ role }}@example.test>", '<a"<b@example.test>'],
  ["<3 {{ role }}", '<3 a"<b'],
  ["[{{ role }}, 1e3, null]", '["a\\"<b", 1e3, null]'],
  ['"{{ role }}"', '"a\\"<b"'],
  ["<a>{{ role }}</a>", "<a>a&quot;&lt;b</a>"],
  ["<a><![CDATA[{{ role }}]]>{{ role }}</a>", '<a><![CDATA[a"<b]]>a&quot;&lt;b</a>'],
  ["<a><![CDATA[]]{{ end }}]]></a>", "<a><![CDATA[]]]]><![CDATA[>x]]]]><![CDATA[>y]]></a>"],
  ["<a><!-- <![CDATA[ -->{{ role }}</a>", "<a><!-- <![CDATA[ -->a&quot;&lt;b</a>"],
])("the cell %s is %s", (template, text) => {
  expect(rendered(template)).toBe(text);
});

test.each([
  ['{"a": "{{ role }}", broken', '{"a": "a\\"<b", broken'],
  ["<a>{{ role }}", "<a>a&quot;&lt;b"],
  ["[{{ role }}] hello", '[a"<b] hello'],
])("the doc string %s is %s", (template, text) => {
  expect(rendered(template, { isDocString: true })).toBe(text);
});
