import fs from "node:fs";
import path from "node:path";
import { engine } from "../support/engine";

const { searchSteps } = engine<typeof import("../../src/cli/step-search")>("cli/step-search");
const { builtInSteps } = engine<typeof import("../../src/services/steps")>("services/steps");

test.each([
  ["upload", "I attach :path to the request as :partName"],
  ["uploading files", "I attach :path to the request as :partName"],
  ["wait", "within :seconds second(s), <assertion>"],
  ["polling", "within :seconds second(s), <assertion>"],
  ["save", "I remember JSON node :node as :name"],
  ["capture", "I remember JSON node :node as :name"],
  ["LOGIN", "I am logged in as :name"],
  ["log in", "I am logged in as :name"],
  ["clean up", "afterwards <sentence>"],
  ["header", "the :header request header is :value"],
])("a search for %j recommends %j, among few", (words, sentence) => {
  const found = searchSteps(builtInSteps, words).recommended.map(({ pattern }) => pattern.source);
  expect(found).toContain(sentence);
  expect(found.length).toBeLessThan(8);
});

test("the recommended sentences are few enough to read", () => {
  const { recommended, others } = searchSteps(builtInSteps, "");
  expect(recommended.length).toBeGreaterThanOrEqual(30);
  expect(recommended.length).toBeLessThanOrEqual(40);
  expect(recommended.length + others.length).toBe(builtInSteps.length);
});

test("an example has what its step declares that it takes", () => {
  const wrong = builtInSteps.filter(({ example = "", docString, table }) => {
    const hasDocString = example.includes('\n"""');
    return (
      (hasDocString ? !docString : docString === "required") || (example.includes("\n|") && !table)
    );
  });
  expect(wrong.map(({ pattern }) => pattern.source)).toEqual([]);
});

test("the step reference is current", () => {
  const { stepReference } = engine<{ stepReference: string }>(
    "../__tests__/support/step-reference.js",
  );
  expect(fs.readFileSync(path.join(__dirname, "../../docs/steps.md"), "utf8")).toBe(stepReference);
});

test("each step's example is an example of that step", () => {
  const { Definitions } = engine<typeof import("../../src/dsl/definitions")>("dsl/definitions");
  const definitions = new Definitions(() => builtInSteps);
  const matched = builtInSteps.map(
    ({ example }) => definitions.match(example!.split("\n")[0]).definition.pattern.source,
  );
  expect(matched).toEqual(builtInSteps.map(({ pattern }) => pattern.source));
});

test("each of a step's keywords finds it", () => {
  const isFound = (step: (typeof builtInSteps)[number], word: string) =>
    word !== "" && Object.values(searchSteps([step], word)).flat().length > 0;
  const wrong = builtInSteps.filter(
    (step) => step.keywords?.length === 0 || step.keywords?.some((word) => !isFound(step, word)),
  );
  expect(wrong.map(({ pattern }) => pattern.source)).toEqual([]);
});

test("a step that takes a URL declares that, so that values in it are encoded", () => {
  const wrong = builtInSteps.filter(
    ({ pattern, kinds }) => /:url\b|"url"/.test(pattern.source) && kinds?.url !== "url",
  );
  expect(wrong.map(({ pattern }) => pattern.source)).toEqual([]);
});

describe("what a step declares", () => {
  type Step = (typeof builtInSteps)[number];
  const { Definitions } = engine<typeof import("../../src/dsl/definitions")>("dsl/definitions");
  const definitions = new Definitions(() => builtInSteps);
  const sentencesWhere = (isWrong: (step: Step) => unknown) =>
    builtInSteps.filter(isWrong).map(({ pattern }) => pattern.source);

  /** How a template's value must be escaped in an argument, by the step's own wording. */
  function escapingOf({ pattern, example, keyword, task }: Step, name: string) {
    const { source, names } = pattern;
    if (name === "docString" && /GraphQL request/.test(source)) return "graphql";
    if (name === "docString") return /form data:/.test(source) ? "form" : undefined;
    const value = definitions.match(example!.split("\n")[0]).args[names.indexOf(name)];
    if (/^(url|path)$/.test(name) && String(value).startsWith("/")) return "url";
    const setsHeader = keyword === "Given" && (task === "Headers" || /header|bearer/.test(source));
    if (name === "mimeType" || (setsHeader && /^(value|token)$/.test(name))) return "header";
    return /with a body containing/.test(source) && name === "text" ? "text" : undefined;
  }

  test("values are escaped for URLs, headers, forms and GraphQL, and nowhere else", () => {
    const isWrong = (step: Step) =>
      [...step.pattern.names, ...(step.docString ? ["docString"] : [])].some(
        (name) => name && step.kinds?.[name] !== escapingOf(step, name),
      );
    expect(sentencesWhere(isWrong)).toEqual([]);
  });

  test("within sends nothing for a check of what is not a response", () => {
    const isAside = ({ keyword, task }: Step) =>
      keyword === "Then" && /^(Email|Mocks|Event streams|The database)/.test(task!);
    expect(sentencesWhere((step) => isAside(step) !== Boolean(step.waits))).toEqual([]);
  });

  test("a service's step names the option that it needs", () => {
    const options = { Email: "mail", "The database": "database", "The clock": "app" };
    const optionOf = ({ task, pattern }: Step) =>
      /with the claims|invalid token/.test(pattern.source) ? "tokens" : options[task!];
    expect(sentencesWhere((step) => step.needs !== optionOf(step))).toEqual([]);
  });

  test("an unknown name is an error in each of Twig's steps", () => {
    expect(sentencesWhere(({ origin, template }) => origin === "Twig" && !template)).toEqual([]);
  });

  describe("about secrets", () => {
    const { Secrets } = engine<typeof import("../../src/secrets/secrets")>("secrets/secrets");
    const { noteStepSecrets } =
      engine<typeof import("../../src/runtime/step-secrets")>("runtime/step-secrets");
    const VALUE = "k3pt-qu1et";

    /** Whether the step's VALUE is hidden in other output, if its NAME is this one. */
    function hides(name: string, sentence: string, below?: string | string[][]) {
      const fill = (text: string) => text.replace("NAME", name).replace("VALUE", VALUE);
      const step = {
        text: fill(sentence),
        docString: typeof below === "string" ? fill(below) : undefined,
        table: Array.isArray(below) ? below.map((row) => row.map(fill)) : undefined,
      };
      const secrets = new Secrets({ secrets: [], showSecrets: false });
      noteStepSecrets(step, definitions.match(step.text), secrets);
      return !secrets.hide(`it is ${VALUE}`).includes(VALUE);
    }

    const PAIRS = [["NAME", "VALUE"]];
    const NAMED_ROWS = [["name", "value"], ...PAIRS];
    const COLUMNS = [["NAME"], ["VALUE"]];
    const NAMED: [string, (string | string[][])?][] = [
      ['the "NAME" request header is "VALUE"'],
      ['the "NAME" request header contains "VALUE"'],
      ['I set header "NAME" with value "VALUE"'],
      ['when consuming the endpoint I use the "headers/NAME" of "VALUE"'],
      ['I add "NAME" header equal to "VALUE"'],
      ['the query parameter "NAME" is "VALUE"'],
      ['the query parameter "NAME" is:', [["value"], ["VALUE"]]],
      ['the "NAME" response header is "VALUE"'],
      ['the "NAME" response header is not "VALUE"'],
      ['the response header "NAME" should be equal to "VALUE"'],
      ['the header "NAME" should be equal to "VALUE"'],
      ['the header "NAME" should not be equal to "VALUE"'],
      ['the header "NAME" should contain "VALUE"'],
      ['the JSON node "NAME" should be equal to "VALUE"'],
      ['the JSON node "NAME" should not be equal to "VALUE"'],
      ['the JSON node "NAME" should be equal to the string "VALUE"'],
      ['the JSON node "NAME" should be equal to the number "VALUE"'],
      ['the JSON node "NAME" should contain "VALUE"'],
      ['the JSON node "NAME" should be greater than "VALUE"'],
      ['the JSON node "NAME" should have exactly these items:', "VALUE"],
      ['the JSON node "NAME" should match the pattern:', "VALUE"],
      ['every JSON node "NAME" should be equal to "VALUE"'],
      ['the XML element "NAME" should be equal to "VALUE"'],
      ['the XML element "NAME" should not be equal to "VALUE"'],
      ['the XML element "NAME" should contain "VALUE"'],
      ['the XML element "NAME" should not contain "VALUE"'],
      ['the XML attribute "NAME" on element "a" should be equal to "VALUE"'],
      ['the XML attribute "NAME" on element "a" should not be equal to "VALUE"'],
      ['a variable "NAME" with value "VALUE"'],
      ['a variable "NAME" with value:', "VALUE"],
      ['that answer has the header "NAME" equal to "VALUE"'],
      ['the "a" mock should have received GET "/" with the header "NAME" equal to "VALUE"'],
      ["the following form parameters are set:", NAMED_ROWS],
      ["the following multipart form parameters are set:", NAMED_ROWS],
      ["the following query parameters are set:", NAMED_ROWS],
      ['I send a POST request to "/" with parameters:', NAMED_ROWS],
      ['I send a POST request to "/" with values:', PAIRS],
      ["the JSON nodes should be equal to:", PAIRS],
      ['I run the scenario "A":', PAIRS],
      ['I run the scenario "A" from "a.feature":', PAIRS],
      ['I send a multipart POST request to "/" with form data:', COLUMNS],
      ["there are users with the following details:", COLUMNS],
      ['the "users" table should contain:', COLUMNS],
    ];

    test.each([
      ["password", true],
      ["colour", false],
    ])("a value under the name %s is hidden: %s", (name, isHidden) => {
      expect(NAMED.filter((step) => hides(name, ...step) !== isHidden)).toEqual([]);
    });

    const GRANT =
      'I get an OAuth token using password grant from "/t" with "ada" and "PASSWORD" in scope "a" using client ID "b"';

    test.each([
      'I am authenticating as "ada" with password "VALUE"',
      'I am authenticating as "ada" with "VALUE" password',
      'I am successfully logged in with username: "ada", and password: "VALUE"',
      'I am using the bearer token "VALUE"',
      GRANT.replace("PASSWORD", "VALUE"),
      `${GRANT.replace("PASSWORD", "VALUE")} and client secret "c"`,
      `${GRANT} and client secret "VALUE"`,
      'the cookie "sid" should be equal to "VALUE"',
      'the response body contains a JWT identified by "a", signed with "VALUE":',
    ])("it is always hidden in: %s", (sentence) => expect(hides("", sentence)).toBe(true));
  });
});
