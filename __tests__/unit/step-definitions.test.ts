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
