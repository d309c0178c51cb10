import { engine } from "../support/engine";

const { featureFrom } = engine<typeof import("../../src/gherkin/feature")>("gherkin/feature");
const { mistakesIn } = engine<typeof import("../../src/gherkin/mistakes")>("gherkin/mistakes");

const isDefined = (text: string) =>
  /^(I request "[^"]*"|the code is \d+|(the )?response is empty|I am a guest)$/.test(text);
const mistakes = (source: string, tags?: string) =>
  mistakesIn(featureFrom(source, "a.feature", "."), isDefined, tags).map(
    ({ line, message }) => `${line}: ${message}`,
  );

const GOOD = 'Scenario: good\n  When I request "/"\n';
const inScenario = (lines: string) => `Feature: F\nScenario: S\n  ${lines}\n  When I request "/"`;
const inFeature = (lines: string) => `Feature: F\n${lines}\n${GOOD}`;
const outline = (text: string, examples: string) =>
  `Feature: F\nScenario Outline: O\n  When I request "${text}"\n${examples}`;

describe("a defined step that became description", () => {
  test.each([
    ["then the code is 500", 'Start it with "Then "'],
    ["GIVEN I am a guest", 'Start it with "Given "'],
    ["Givn I am a guest", 'Start it with "Given "'],
    ["Gvien I am a guest", 'Start it with "Given "'],
    ["Givenn I am a guest", 'Start it with "Given "'],
    ["Given: I am a guest", 'Start it with "Given "'],
    ["GivenI am a guest", 'Start it with "Given "'],
    ["\u200bGiven I am a guest", "is read as description"],
    ["Adn I am a guest", 'Start it with "And "'],
    ["The the code is 500", 'Start it with "Then "'],
    ["- I am a guest", 'Start it with "* "'],
    ["I am a guest", "Start it with a keyword"],
  ])("%s", (line, advice) => {
    expect(mistakes(inScenario(line))).toEqual([expect.stringContaining(advice)]);
  });

  test.each([
    ["a Feature", inFeature("Given I am a guest"), 2],
    ["a Rule", `Feature: F\nRule: R\n  prose\n  # comment\n\n  When I am a guest\n${GOOD}`, 6],
    ["a Background", inFeature("Background:\n  given I am a guest"), 3],
    ["Examples", outline("<a>", "Examples:\n  Then the code is <a>\n| a |\n| 200 |"), 5],
    [
      "an outline",
      outline("<a>", "Examples:\n| a |\n| 1 |").replace("\n  ", "\nthen the code is <a>\n"),
      3,
    ],
  ])("under %s", (_place, source, line) => {
    expect(mistakes(source)).toEqual([expect.stringMatching(`^${line}: .*read as description`)]);
  });

  test.each([
    ["fr", "Fonctionnalité: F\nScénario: S\nsoit I am a guest", 'Start it with "Soit "'],
    ["fr", "Fonctionnalité: F\nScénario: S\nEtant doné que I am a guest", "Start it with"],
    [
      "fr",
      "Fonctionnalité: F\nScénario: S\nGiven I am a guest",
      "no keyword in this file's language",
    ],
    ["fr", "Fonctionnalité: F\nScénario : S", 'Start it with "Scénario:"'],
    ["de", "Funktionalität: F\nSzenario: S\nAngenomen I am a guest", '"Angenommen "'],
    ["ru", "Функция: F\nСценарий: S\nкогда I am a guest", '"Когда "'],
    ["ru", "Функция: F\nПредистория:", '"Предыстория:"'],
    ["ja", "機能: F\nシナリオ：S\n前提I am a guest", '"シナリオ:"'],
  ])("in %s: %j", (language, source, advice) => {
    expect(mistakes(`# language: ${language}\n${source}`)).toEqual([
      expect.stringContaining(advice),
    ]);
  });
});

test.each([
  ["Backgroud:", "Background:"],
  ["background:\n  Given anything", "Background:"],
  ["Background\n  Given I am a guest", "Background:"],
  ["Scenario : S\n  Given anything", "Scenario:"],
  ["scenario: S", "Scenario:"],
  ["Senario: S", "Scenario:"],
  ["Scenario S\n  Given one thing\n  Then another", "Scenario:"],
  ["Scenario\n  Given I am a guest", "Scenario:"],
  ["Scenario 1: S\n  Given I am a guest", "Scenario:"],
  ["Scenarios: S\n  Given I am a guest", "Scenario:"],
  ["Scenario outline: S", "Scenario Outline:"],
  ["Rule : R", "Rule:"],
])("the heading %j that became description", (lines, meant) => {
  expect(mistakes(inFeature(lines))).toEqual([
    expect.stringMatching(`^2: .*not as a heading. Start it with "${meant}"`),
  ]);
});

test("a heading under an empty section, which would take its steps", () => {
  expect(mistakes('Feature: F\nBackground:\nScenario S\n  When I request "/"')).toEqual([
    expect.stringMatching(/^3: "Scenario S"/),
  ]);
});

test.each([
  "In order to read\nwhen I have time\nNote: none",
  "Given that this is prose\n| and no | table |",
  "Rules:\n- none\nRole: admin\nScenarios:\nExamples:\nexample: this one",
  "Background information: none\nbackground: we sell books\nScenario planning is hard",
  "Rules:\nWhen a guest comes\nAnd stays",
  "The response is empty",
  '* I request "/"\n> Given I am a guest\n## Scenario: markup',
  "Write this:\n```gherkin\nGiven I am a guest\nscenario: S\n```",
])("the prose %j is legal", (lines) => {
  expect(mistakes(inFeature(lines))).toEqual([]);
});

test.each(["Scenario checks the root", "The response is empty", "given time, it works"])(
  "the prose %j is legal in a scenario",
  (line) => expect(mistakes(inScenario(line))).toEqual([]),
);

describe("outlines", () => {
  test.each([
    ["<a>", "", '2: the outline has no example rows. Write "Examples:"'],
    ["<a>", "Examples:", "4: the outline has no example rows"],
    ["<a>", "Examples:\n| 500 |", "4: the outline has no example rows"],
    ["<a>", "Examples:\n| a |\n# | 1 |", "4: the outline has no example rows"],
    ["<code>", "Examples:\n| 500 |\n| 404 |", "Is the header missing?"],
    [
      "<a>",
      "Examples:\n| a |\n| 1 |\nExamples:\n| 2 |",
      "3: <a> is no column of the examples in line 7",
    ],
    ["<a>", "Examples:\n| a |\n| 1 |\nExample:\n| a |\n| 2 |", '7: "Example:" starts a scenario'],
    [
      "<wrod>",
      "Examples:\n| word |\n| 1 |",
      "3: <wrod> is no column of the examples in line 4. Did you mean <word>?",
    ],
    ["<a><Id>", "Examples:\n| a | id |\n| 1 | 2 |", "Did you mean <id>?"],
    ["<a>< id >", "Examples:\n| a | id |\n| 1 | 2 |", "Did you mean <id>?"],
    ["<a><user_name>", "Examples:\n| a | userName |\n| 1 | 2 |", "Did you mean <userName>?"],
    ["<word><wrod>", "Examples:\n| word |\n| 1 |", "Did you mean <word>?"],
    [
      "<a><b>",
      "Examples:\n| a | b |\n| 1 | 2 |\nExamples:\n| a |\n| 1 |",
      "other examples have it",
    ],
  ])("%s with %j", (text, examples, message) => {
    expect(mistakes(outline(text, examples))).toEqual([expect.stringContaining(message)]);
  });

  test("a placeholder in a doc string is named by its own line", () => {
    const source = outline("<a>", '"""\n{\n<nmae>}\n"""\nExamples:\n| a | name |\n| 1 | 2 |');
    expect(mistakes(source)).toEqual([expect.stringMatching(/^6: <nmae>/)]);
  });

  test.each([
    ["<a><html>", "| a | note |\n| 1 | 2 |"],
    ["<a><names>x</names>", "| a | name |\n| 1 | 2 |"],
    ["<name><names>", "| name |\n| 1 |"],
    ["<a><br>", "| a | nr |\n| 1 | 2 |"],
    ["<a>(?P<ids>.)<<idx>>", "| a | idy |\n| 1 | 2 |"],
    ["/", "| run |\n| 1 |"],
    ["<a>", "| a |\n| 1 |\nExamples: none yet\n| a |"],
  ])("%s with %j is legal", (text, table) => {
    expect(mistakes(outline(text, `Examples:\n${table}`))).toEqual([]);
  });

  test("a Background cannot use a column, and may hold markup", () => {
    const withBackground = (text: string) =>
      outline("<id>", "Examples:\n| id |\n| 1 |").replace("\n", `\nBackground:\nGiven ${text}\n`);
    expect(mistakes(withBackground("<id>"))).toEqual([expect.stringMatching(/^3: .*Background/)]);
    expect(mistakes(withBackground("<html><id>1</id>"))).toEqual([]);
  });

  test("one that does not run may be unfinished", () => {
    const tagged = (tag: string) => outline("<a>", "").replace("\n", `\n${tag}\n`);
    expect([mistakes(tagged("@skip")), mistakes(tagged("@wip"), "~@wip")]).toEqual([[], []]);
    expect(mistakes(tagged("@file:a.csv"))).toEqual([
      expect.stringContaining("belongs right above"),
    ]);
  });
});

describe("a file tag whose rows would not run", () => {
  const TABLE = "Examples:\n| a |\n| 1 |\n";

  test.each([
    "@files:d.csv",
    "@File:d.csv",
    "@flie:d.txt",
    "@file d.csv",
    "@file=d.csv",
    "@csv:d.csv",
    "@examples:d.xlsx",
  ])("%s beside other examples", (tag) => {
    expect(mistakes(outline("<a>", `${TABLE}${tag}\nExamples:`))).toEqual([
      expect.stringContaining(`7: the tag "${tag}" reads no file. Write @file:`),
    ]);
  });

  test("a misspelt one above a table", () => {
    expect(mistakes(outline("<a>", `@files:d.csv\n${TABLE}`))).toEqual([
      expect.stringContaining('4: the tag "@files:d.csv" reads no file.'),
    ]);
  });

  test.each(["Examples: @file:d.csv", "Examples:\nfile:d.csv"])("%j", (examples) => {
    expect(mistakes(outline("<a>", TABLE + examples))).toEqual([
      expect.stringMatching(/^7: "@?file:d.csv" is read as description/),
    ]);
  });

  test.each([
    ["above the outline", outline("<a>", TABLE).replace("\n", "\n@file:d.csv\n"), 2],
    [
      "above the Feature",
      `@file:d.csv\n${outline("<a>", `${TABLE}Scenario: S\n* <a>\n${TABLE}`)}`,
      1,
    ],
    ["under its Examples", outline("<a>", `${TABLE}Examples:\n@file:d.csv\n${GOOD}`), 8],
    [
      "on a scenario with placeholders",
      'Feature: F\n@file:d.csv\nScenario: S\n* I request "<a>"',
      2,
    ],
  ])("%s", (_place, source, line) => {
    expect(mistakes(source)).toEqual([
      expect.stringContaining(`${line}: the tag "@file:d.csv" reads no file here.`),
    ]);
  });

  test.each([
    inFeature("@file:d.csv"),
    outline("<a>", `@file:upload @fixture:d.json @files\n${TABLE}`),
    outline("<a>", TABLE).replace("\n", "\n@file:upload @files:d.csv\n"),
  ])("a label is no such tag: %j", (source) => {
    expect(mistakes(source)).toEqual([]);
  });
});
