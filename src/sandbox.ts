// The few modules that Jest evaluates for each test file go through here to the engine, which each
// worker loads once. Outside the sandbox it can also require packages that are ES modules only, and
// fake timers and mocks do not reach it.
import vm from "node:vm";
import type { StepSuite } from "./runtime/suite";

// "This" context is always Node's own, under any test environment.
const outerRequire = (vm.runInThisContext("process") as NodeJS.Process)
  .getBuiltinModule("node:module")
  .createRequire(__filename);

/** `name` is relative to this file. */
export const loadOutside = (outerRequire("./loader") as typeof import("./loader")).load;

export function currentSuite(): StepSuite {
  return loadOutside<typeof import("./jest/worker/suites")>("./jest/worker/suites").suiteOf(
    globalThis,
  );
}

/** Loads another copy of `expect`, and leaves Jest's own matchers as they are. */
export function keepingMatchers<Loaded>(load: () => Loaded): Loaded {
  return loadOutside<typeof import("./jest/internals/matcher-table")>(
    "./jest/internals/matcher-table",
  ).keepingMatchers(globalThis, load);
}

/** Closes the test file's sockets, without loading the client if nothing has. */
export function closeConnections(): void {
  const name = "./http/connections";
  if (outerRequire.resolve(name) in outerRequire.cache)
    loadOutside<typeof import("./http/connections")>(name).closeConnections();
}
