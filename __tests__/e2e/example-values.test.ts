// {{ $example.NAME }}: a row's cell as a value.
import { doc, run } from "../support/run";
import { json, serve } from "../support/servers";

const post = (body: string, kind = "JSON body") =>
  `When I send a POST request to "/a" with ${kind}:${doc(body)}`;
const outline = (steps: string, table = "| text |\n| a/b |") =>
  `Feature: F\nScenario Outline: o\n${steps}\nExamples:\n${table}\n`;
const fromFile = (steps: string, name: string, rows: string) => ({
  "a.feature": `Feature: F\nScenario Outline: o\n${steps}\n@file:${name}\nExamples:\n`,
  [name]: rows,
});

async function sending(
  input: Parameters<typeof run>[0],
  options = {},
  status = 200,
  steps?: string,
) {
  const { baseUri, requests } = await serve((_seen, response) => json(response, {}, status));
  const result = await run(input, { baseUri, dialect: "strict", ...options }, { steps });
  return {
    result,
    urls: requests.map(({ url }) => url),
    bodies: requests.map(({ body }) => String(body)),
  };
}

test("carries any cell into JSON intact, and never renders it", async () => {
  const csv = 'text\n"5"" nail"\n"a\nb"\nC:\\temp\n{{ x }}\n<text>\n';
  const { bodies } = await sending(fromFile(post('{"t":"{{ $example.text }}"}'), "r.csv", csv));
  const sent = bodies.map((body) => JSON.parse(body).t);
  expect(sent).toEqual(['5" nail', "a\nb", "C:\\temp", "{{ x }}", "<text>"]);
});

test("stands as it is outside the quotes of JSON", async () => {
  const { bodies } = await sending(outline(post('{"n":{{ $example.n }}}'), "| n |\n| 1.10 |"));
  expect(bodies).toEqual(['{"n":1.10}']);
});

test.each(["strict", "behatch"])("is escaped for a URL in the dialect %s", async (dialect) => {
  const source = outline('When I send a GET request to "/{{ $example.text|upper }}"');
  expect((await sending(source, { dialect })).urls).toEqual(["/A%2FB"]);
});

test.each([
  ["$example['first name']", "First Name"],
  ["$example.user.name", "user.name"],
])("%s finds the header of a CSV file with the column %s", async (name, column) => {
  const csv = `Our people\nid;${column}\n1;ada\n`;
  const { urls } = await sending(fromFile(`When I request "/{{ ${name} }}"`, "r.csv", csv));
  expect(urls).toEqual(["/ada"]);
});

describe("is the row's cell", () => {
  const GET = 'I request "/{{ $example.text }}"';
  const HELPER = `@helper\nScenario: get\n* ${GET}\n`;

  test.each([
    ["in a Background", outline("* I wait 0 seconds").replace("F\n", `F\nBackground:\n* ${GET}\n`)],
    ["in a helper", outline('* I run the scenario "get"') + HELPER],
    ["in a helper that cleans up", outline('* afterwards I run the scenario "get"') + HELPER],
    ["in step()", outline("* my step")],
  ])("%s", async (_name, source) => {
    const steps = `When("my step", ({ step }) => step(${JSON.stringify(GET)}));`;
    expect((await sending(source, {}, 200, steps)).urls).toEqual(["/a%2Fb"]);
  });

  test("of the helper, if that is a row itself", async () => {
    const helper = `@helper\nScenario Outline: get <text>\n* ${GET}\nExamples:\n| text |\n| own |\n`;
    const { urls } = await sending(outline(`* I run the scenario "get own"\n* ${GET}`) + helper);
    expect(urls).toEqual(["/own", "/a%2Fb"]);
  });
});

describe("is an error", () => {
  const get = (name: string) => `When I request "/{{ ${name} }}"`;

  test.each([
    [outline(get("$example.txet")), 'The example row has no column "txet". Did you mean "text"?'],
    [outline(get("$example")), "Name a column, as in {{ $example.text }}."],
    [outline(post("{{#$example.colour}}x{{/$example.colour}}", "body")), 'no column "colour"'],
    [
      `Feature: F\nScenario: o\n${get("$example.text")}`,
      "works only in the steps of a Scenario Outline",
    ],
  ])("in %j", async (source, message) => {
    const { result } = await sending(source, { dialect: "behatch" });
    expect(result.message("o")).toContain(message);
  });

  test("for a key that an item of a JSON file lacks, also in a helper", async () => {
    const files = fromFile(
      '* I run the scenario "get"\n* I wait <n> seconds',
      "r.json",
      '[{"n":0,"a":"x"},{"n":0}]',
    );
    files["a.feature"] += `@helper\nScenario: get\n${get("$example.a")}\n`;
    const { result } = await sending(files);
    expect(result.message("o (r.json, item 2)")).toContain('The example row has no column "a"');
  });

  test("in a login's steps, whose session another row may reuse", async () => {
    const users = { ada: { steps: ['I am using the bearer token "{{ $example.text }}"'] } };
    const { result } = await sending(outline('* I am logged in as "ada"'), { users });
    expect(result.message("o")).toContain("$example works only in");
  });
});

describe("is suggested", () => {
  const HINT =
    "<text> pastes the cell as it is, which breaks the JSON string around it. Write {{ $example.text }}";
  const BODY = '{"id": "<id>", "t": "a <text>"}';
  const NAIL = '| id | text |\n| 1 | 5" nail |';

  test.each([
    ["a JSON body", post(BODY)],
    ["a check", `When I request "/a"\nThen the response body contains JSON:${doc(BODY)}`],
    [
      "a body that the API refuses",
      `${post(BODY, "body")}Then the response status code should be 201`,
    ],
    ["a body whose refusal no step reads", post(BODY, "body")],
  ])("once, when a cell breaks %s", async (_name, steps) => {
    const { result } = await sending(outline(steps, NAIL), {}, 400);
    expect(result.message("o").split(HINT)).toHaveLength(2);
  });

  test("only if a cell is at fault", async () => {
    const { result } = await sending(outline(post('{"t": "<text>",}')));
    expect(result.message("o")).not.toContain("$example");
  });
});
