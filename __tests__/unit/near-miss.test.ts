import { engine } from "../support/engine";

const { nearMiss } = engine<typeof import("../../src/dsl/near-miss")>("dsl/near-miss");
const { Registry } = engine<typeof import("../../src/dsl/registry")>("dsl/registry");
const { builtInSteps } = engine<typeof import("../../src/services/steps")>("services/steps");

const { dsl, definitions } = new Registry(() => builtInSteps, { takesLoneQuote: false });
dsl.Given("I own {int} copies of {string}:", () => undefined);

test.each([
  [
    "I send a GET request to /books/7",
    'I send a GET request to "/books/7"',
    "/books/7 needs quotes",
  ],
  [
    "the response should contain 'Ada'",
    'the response should contain "Ada"',
    "needs double quotes, not single ones",
  ],
  [
    'I send a POST request to "/a" with JSON body',
    'I send a POST request to "/a" with JSON body:',
    "it needs a colon",
  ],
  ["the response code is 200:", "the response code is 200", "it takes no colon"],
  ['I request "/a".', 'I request "/a"', "it takes no full stop"],
  [
    'the JSON node "title" should be equal to "Say \\"when\\""',
    `the JSON node "title" should be equal to 'Say "when"'`,
    "a backslash does not escape a quote",
  ],
  ['I request "/a', 'I request "/a"', "needs the same quote on both sides"],
  [
    'the JSON node "a" should be equal to "b',
    'the JSON node "a" should be equal to "b"',
    "the same quote",
  ],
  [
    "the JSON node lines[0] should be equal to Ada Lovelace",
    'the JSON node "lines[0]" should be equal to "Ada Lovelace"',
    "Ada Lovelace needs quotes",
  ],
  [
    'the response status code should be "200"',
    "the response status code should be 200",
    '"200" takes no quotes',
  ],
  ['The response should contain "a"', 'the response should contain "a"', "starts in lower case"],
  ['I  request "/a  b"', 'I request "/a  b"', "several spaces"],
  [
    "I own 2 copies of Flatland",
    'I own 2 copies of "Flatland":',
    "Flatland needs quotes; it needs a colon",
  ],
])("%s", (text, sentence, problem) => {
  expect(() => definitions.match(text)).toThrow("Undefined step");
  const miss = nearMiss(text, definitions.all);
  expect([miss?.sentence, miss?.problems.join("; ")]).toEqual([
    sentence,
    expect.stringContaining(problem),
  ]);
});

test.each([
  "I request the list of all my books",
  'I send a POST request to "/a" with json:',
  "the shelf is full",
  `I request ${"/a ".repeat(500)}`,
])("case %# is no near miss", (text) => {
  expect(nearMiss(text, definitions.all)).toBeUndefined();
});
