import { parseJson } from "../../src/json/parse";
import type { Value } from "../../src/templates/value";
import { render } from "../../src/templates/render";

const variables = new Map<string, Value>([
  ["text", { json: 'a"b', form: "text" }],
  [
    "order",
    {
      json: parseJson(
        '{"lines": [{"sku": "k1", "gift": true}, {"sku": "k\\"2"}], "none": [], "total": 1.50}',
      ),
      form: "node",
    },
  ],
]);
const env = { HOME: "/home/ada" };

test.each([
  ["{{ env.HOME }} {{ env.NOPE|default('x') }}", "/home/ada x"],
  ["{{ '}}' }}{{ \"it's\"|upper }}{{! a comment }}", "}}IT'S"],
  ['[{{#order.lines}}"{{ sku }}",{{/order.lines}}{{ order.total }}]', '["k1","k\\"2",1.50]'],
  ["{{#order.lines}}{{#gift}}gift{{/gift}}{{^gift}}plain{{/gift}};{{/order.lines}}", "gift;plain;"],
  ["a\n{{^order.none}}\nempty\n{{/order.none}}\nb", "a\nempty\nb"],
  [
    '{"a": {{ text|json_encode }}, "b": "\\"{{ text }}", "c": {{ order.lines|length }}}',
    '{"a": "a\\"b", "b": "\\"a\\"b", "c": 2}',
  ],
  ['<a b="{{ text }}"/>', '<a b="a&quot;b"/>'],
  ["\uE000{{ text }}\uE001", '\uE000a"b\uE001'],
])("%j renders as %j", (template, rendered) => {
  expect(render(template, { variables, env })).toBe(rendered);
});

test.each([
  ["{{ order.lnes }}", 'order has no "lnes": it has: lines, none, total. Did you mean "lines"?'],
  ["{{#oder}}x{{/oder}}", 'Did you mean "order"?'],
  ["{{ env.constructor }}", "is not set"],
  ["{{ text|uper }}", 'Did you mean "upper"?'],
  ["{{ text ~ 'a' }}", "cannot be read"],
  ["{{ text }", "cannot be read"],
  ["{% for line in order.lines %}", "Write {{#lines}}"],
])("%j fails", (template, message) => {
  expect(() => render(template, { variables, env }, { isTemplate: true })).toThrow(message);
});

test("without variables, only what is certainly ours is touched", () => {
  const foreign = "{{ limit }} {{#a}}{{/b}} {{> c}} {{! d }} {{ e|f }} {% g %} {{";
  expect(render(`${foreign} {{ env.HOME }}`, { variables: new Map(), env })).toBe(
    `${foreign} /home/ada`,
  );
  expect(() => render("{{ $uiid }}", { variables: new Map(), env })).toThrow(
    'Did you mean "$uuid"?',
  );
});

test("generated values are fresh at each use", () => {
  const [first, second, timestamp, now] = render(
    "{{ $uuid }} {{ $uuid }} {{ $timestamp }} {{ $now }}",
    {
      variables,
      env,
    },
  ).split(" ");
  expect(first).not.toBe(second);
  expect(Math.abs(Date.parse(now) / 1000 - Number(timestamp))).toBeLessThan(60);
});

describe("in a GraphQL request", () => {
  const inQuery = (template: string, json: string) =>
    render(
      template,
      { variables: new Map([["v", { json, form: "node" }]]), env },
      { role: "graphql" },
    );

  test.each([
    ['# a 5" nail\n{ a(t: "{{ v }}") }', 'x"', '# a 5" nail\n{ a(t: "x\\"") }'],
    ['# a 5" nail\n{ a(t: {{ v }}) }', "x", '# a 5" nail\n{ a(t: "x") }'],
    ['{ a(t: "#\\"", u: {{ v }}) }', "x", '{ a(t: "#\\"", u: "x") }'],
    ['{ a(t: "\\\\", u: "", v: {{ v }}) }', "x", '{ a(t: "\\\\", u: "", v: "x") }'],
    ['{ a(t: "{{ v }}", u: {{ v }}) }', "", '{ a(t: "", u: "") }'],
    ['{ a(t: """5" # \\""" """, u: {{ v }}) }', "x", '{ a(t: """5" # \\""" """, u: "x") }'],
    ['{ a(t: """{{ v }}""") }', '"C:\\temp"\nb', '{ a(t: """"C:\\temp"\nb""") }'],
    ['{ a(t: """{{ v }}""", u: {{ v }}) }', '"""', '{ a(t: """\\"""""", u: "\\"\\"\\"") }'],
    ["# {{ v }}\n{ a }", "x\n{ b }", "# x { b }\n{ a }"],
  ])("%j with %j is %j", (template, value, query) => {
    expect(inQuery(template, value)).toBe(query);
  });

  test.each([
    ['"""{{ v }}"""', 'a"'],
    ['"""{{ v }}"""', "a\\"],
    ['""" "{{ v }} """', '""a'],
  ])("%j with %j would end the block string elsewhere, which is an error", (template, value) => {
    expect(() => inQuery(template, value)).toThrow("would join the quotes beside it");
  });
});
