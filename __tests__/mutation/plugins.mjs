// Stryker's plug-ins: the test runner of ./runner.cjs, and a checker that draws a random sample.
import { hash } from "node:crypto";
import { createRequire } from "node:module";
import path from "node:path";

const { MUTATE_SAMPLE = "1", MUTATE_SEED = "1" } = process.env;

/** Stryker calls this in its sandbox, which has the copy of the runner to use. */
function createRunner() {
  return createRequire(import.meta.url)(path.resolve("__tests__/mutation/runner.cjs"));
}

/** Each mutant has the same chance. Stryker lists the others as errors, and leaves them out of the score. */
function draw({ fileName, location, replacement }) {
  const key = [MUTATE_SEED, fileName.split(/[\\/]src[\\/]/).at(-1), location, replacement];
  const chance = hash("sha1", JSON.stringify(key), "buffer").readUInt32BE() / 2 ** 32;
  return chance < Number(MUTATE_SAMPLE)
    ? { status: "passed" }
    : { status: "compileError", reason: "It is not in the sample." };
}

const createSampler = () => ({
  init: async () => undefined,
  group: async (mutants) => [mutants.map(({ id }) => id)],
  check: async (mutants) => Object.fromEntries(mutants.map((each) => [each.id, draw(each)])),
});

export const strykerPlugins = [
  { kind: "TestRunner", name: "in-process", factory: createRunner },
  { kind: "Checker", name: "sample", factory: createSampler },
];
