import path from "node:path";
import {
  actualVerdict,
  casesOf,
  expectedVerdict,
  filesOf,
  FOLDERS,
  projectOfCases,
} from "../support/conformance";
import { engine } from "../support/engine";
import { conformanceServer } from "../support/servers";

const { Definitions } = engine<typeof import("../../src/dsl/definitions")>("dsl/definitions");
const { builtInSteps } = engine<typeof import("../../src/services/steps")>("services/steps");

let baseUri: string;
beforeAll(async () => {
  baseUri = await conformanceServer();
});

const runs = new Map<string, ReturnType<ReturnType<typeof projectOfCases>["jest"]>>();

/** A folder runs when a test first asks for it, so `-t` runs only what it selects. */
async function resultsOf(folder: keyof typeof FOLDERS, file: string) {
  if (!runs.has(folder)) runs.set(folder, projectOfCases(folder, baseUri).jest(["--ci"]));
  const { files, stderr } = await runs.get(folder)!;
  const results = files.find(({ name }) => path.basename(name) === file)?.assertionResults;
  if (!results?.length) throw new Error(`${file} did not run.\n${stderr}`);
  return results;
}

describe.each(Object.keys(FOLDERS))("%s/", (folder: keyof typeof FOLDERS) => {
  test.each(filesOf(folder))("%s has the known verdicts, for the known reasons", async (file) => {
    const cases = casesOf(folder, file);
    const results = await resultsOf(folder, file);
    expect(results.map((result, index) => actualVerdict(result, cases[index]?.reason))).toEqual(
      cases.map(expectedVerdict),
    );
  });
});

test("a failure prints both large integers exactly", async () => {
  const [, ...failures] = (await resultsOf("extras", "large-integers.feature")).map(
    ({ failureMessages }) => failureMessages[0]?.split("\n\n")[0],
  );
  expect(failures).toHaveLength(12);
  for (const message of failures) expect(message).toMatch(/9007199254740992[^]*9007199254740993/);
});

test("a negative step on a body that is neither JSON nor XML shows the body", async () => {
  const results = await resultsOf("extras", "negative-steps.feature");
  expect(results.map(({ failureMessages }) => failureMessages[0])).toEqual(
    Array(13).fill(expect.stringMatching(/is not (JSON|well-formed XML)[^]*received: neither/)),
  );
});

test("every built-in step has a case in which it passes and one in which it fails", () => {
  const definitions = new Definitions(() => builtInSteps);
  const cases = Object.keys(FOLDERS).flatMap((folder) =>
    filesOf(folder).flatMap((file) => casesOf(folder, file)),
  );
  const seen = cases.flatMap(({ tags, steps }) =>
    steps.map((step) => {
      const verdict = tags.includes("@fails") && step === steps.at(-1) ? "fails" : "passes";
      return `${verdict}: ${definitions.match(step.text).definition.pattern.source}`;
    }),
  );
  const wanted = builtInSteps.flatMap(({ pattern }) => [
    `passes: ${pattern.source}`,
    `fails: ${pattern.source}`,
  ]);
  expect(wanted.filter((each) => !seen.includes(each))).toEqual([]);
});
