import { warn } from "../../output/warn";

/**
 * Without workers, an app or a step that calls `process.exit(0)` ends Jest itself, which would
 * pass with any number of tests failed or not run. Returns the way to end the watch.
 */
export function failOnEarlyExit(cleanUp: () => void): () => void {
  const onExit = (code: number): void => {
    warn("the process was ended before its tests were, so the run fails.");
    process.exitCode = code || 1;
    cleanUp();
  };
  process.once("exit", onExit);
  return () => void process.off("exit", onExit);
}
