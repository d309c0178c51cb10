import type { MatcherContext, SyncExpectationResult } from "expect";
import { currentSuite, loadOutside } from "../sandbox";
import type { MatcherName } from "./types";

const NAMES: MatcherName[] = [
  "toHaveStatus",
  "toHaveHeader",
  "toContainJson",
  "toHaveJsonNode",
  "toMatchJsonSchema",
  "toMatchOpenApi",
  "toExposeKeys",
];

export interface Extendable {
  extend(
    matchers: Record<
      string,
      (this: MatcherContext, received: unknown, ...args: unknown[]) => SyncExpectationResult
    >,
  ): void;
}

/** This runs in the sandbox of every test file, so it only forwards. */
export function registerMatchers(expect: Extendable): void {
  const forward = (name: MatcherName) =>
    function (this: MatcherContext, received: unknown, ...args: unknown[]): SyncExpectationResult {
      return loadOutside<typeof import("./run")>("./matchers/run").runMatcher(
        name,
        this,
        currentSuite(),
        received,
        args,
      );
    };
  expect.extend(Object.fromEntries(NAMES.map((name) => [name, forward(name)])));
}
