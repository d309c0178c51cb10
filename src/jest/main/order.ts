import type { Test } from "@jest/test-result";
import type { Config } from "@jest/types";

const DIGITS = 20;

/** Behat's order: case plays no part, and 2.feature comes before 10.feature. */
function sortKey(file: string): string {
  return file
    .toUpperCase()
    .replaceAll("\\", "/")
    .replace(/\d+/g, (digits) => digits.padStart(DIGITS, "0"));
}

function byPath(a: Test, b: Test): number {
  const [first, second] = [sortKey(a.path), sortKey(b.path)];
  if (first === second) return a.path < b.path ? -1 : 1;
  return first < second ? -1 : 1;
}

function hasOwnOrder({ testSequencer, randomize }: Config.GlobalConfig): boolean {
  const isJests = /[\\/]@jest[\\/]test-sequencer[\\/]/.test(testSequencer);
  return Boolean(randomize) || !(isJests || testSequencer === require.resolve("./sequencer"));
}

/**
 * For feature files that run one at a time. Jest's order changes with each run's times and
 * failures, and a Behat suite may count on what an earlier file left behind.
 */
export function inPathOrder(tests: Test[], globalConfig: Config.GlobalConfig): Test[] {
  return hasOwnOrder(globalConfig) ? tests : tests.toSorted(byPath);
}
