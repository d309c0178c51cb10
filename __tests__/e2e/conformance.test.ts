import fs from "node:fs";
import path from "node:path";
import { engine } from "../support/engine";
import { emptyProject, ROOT } from "../support/project";
import { conformanceServer } from "../support/servers";

const { readFeature } = engine<typeof import("../../src/gherkin/feature")>("gherkin/feature");
const { Definitions } = engine<typeof import("../../src/dsl/definitions")>("dsl/definitions");
const { builtInSteps } = engine<typeof import("../../src/steps")>("steps");

const CASES = path.join(ROOT, "__tests__/conformance");
const DIALECTS = {
  imbo1: undefined,
  webapi: undefined,
  templates: undefined,
  extras: undefined,
  imbo: "imbo",
  behatch: "behatch",
  gherkin: "behatch",
};

const filesOf = (folder: string) =>
  fs.readdirSync(path.join(CASES, folder)).filter((name) => name.endsWith(".feature"));
const scenariosOf = (folder: string, file: string) =>
  readFeature(path.join(CASES, folder, file), CASES).scenarios;

let run: Awaited<ReturnType<ReturnType<typeof emptyProject>["jest"]>>;

beforeAll(async () => {
  const baseUri = await conformanceServer();
  const project = emptyProject();
  fs.cpSync(CASES, project.root, { recursive: true });
  const projects = Object.entries(DIALECTS).map(([folder, dialect]) => ({
    rootDir: folder,
    preset: "behat-api-jest",
    testEnvironmentOptions: { behatApi: { baseUri, dialect } },
  }));
  run = await project.write({ "jest.config.json": { projects } }).jest();
});

const resultsOf = (folder: string, file: string) =>
  run.files.find(({ name }) => name.endsWith(path.join(folder, file)))?.assertionResults ?? [];

describe.each(Object.keys(DIALECTS))("%s", (folder) => {
  test.each(filesOf(folder))("%s has the known verdicts", (file) => {
    const expected = scenariosOf(folder, file).map(
      ({ title, tags, steps }) =>
        `${title}: ${tags.includes("@fails") ? `fails at ${steps.at(-1)?.line}` : "passed"}`,
    );
    const actual = resultsOf(folder, file).map(({ title, status, failureMessages: [message] }) => {
      const isVerdict =
        status === "failed" && !/Undefined step|Ambiguous step|\w+Error:/.test(message);
      return `${title}: ${isVerdict ? `fails at ${/\.feature:(\d+)/.exec(message)?.[1]}` : (message ?? status)}`;
    });
    expect(expected).not.toHaveLength(0);
    expect(actual).toEqual(expected);
  });
});

test("a failure prints both large integers exactly", () => {
  const [, ...failures] = resultsOf("extras", "large-integers.feature").map(
    ({ failureMessages }) => failureMessages[0]?.split("\n\n")[0],
  );
  expect(failures).toHaveLength(12);
  for (const message of failures) expect(message).toMatch(/9007199254740992[^]*9007199254740993/);
});

test("a negative step on a body that is neither JSON nor XML shows the body", () => {
  const messages = resultsOf("extras", "negative-steps.feature").map(
    ({ failureMessages }) => failureMessages[0],
  );
  expect(messages).toEqual(
    Array(13).fill(expect.stringMatching(/is not (JSON|well-formed XML)[^]*received: neither/)),
  );
});

test("every built-in step has a case in which it passes and one in which it fails", () => {
  const definitions = new Definitions(() => builtInSteps);
  const scenarios = Object.keys(DIALECTS).flatMap((folder) =>
    filesOf(folder).flatMap((file) => scenariosOf(folder, file)),
  );
  const seen = scenarios.flatMap(({ tags, steps }) =>
    steps.map(
      (step) =>
        `${tags.includes("@fails") && step === steps.at(-1) ? "fails" : "passes"}: ${definitions.match(step.text).definition.pattern.source}`,
    ),
  );
  const wanted = builtInSteps.flatMap(({ pattern }) => [
    `passes: ${pattern.source}`,
    `fails: ${pattern.source}`,
  ]);
  expect(wanted.filter((each) => !seen.includes(each))).toEqual([]);
});
