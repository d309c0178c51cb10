import { Failure } from "./failure";

/** `what` reads "Feature files need". */
export function runnerMissing(what: string): Failure {
  return new Failure(
    `${what} the runner of behat-api-jest, and this Jest config has another. Add this line to it, or remove its own "runner":\n\n  runner: "behat-api-jest/runner",`,
  );
}
