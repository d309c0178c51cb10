import type { Registry } from "../dsl/registry";
import type { Suite } from "../suite/suite";

/** A suite with its steps and hooks, and what running them needs from the test framework. */
export interface StepSuite extends Suite {
  registry: Registry;
  /** Throws a failure that Jest holds back until the test ends, as it does for snapshots. */
  throwDeferredFailure(): void;
  /** Throws if the value differs from Jest's next snapshot of the running scenario. */
  matchSnapshot(value: unknown): void;
  /** The stored string that `matchSnapshot` will compare with next. None under `jest -u`. */
  storedSnapshot(): string | undefined;
  /** Returns the way to undo the snapshots that the running scenario takes from now on. */
  markSnapshots(): () => void;
}
