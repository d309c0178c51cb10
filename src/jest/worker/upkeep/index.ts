import { closePreviousStorage } from "./circus-storage";
import { cacheCompiledPackages } from "./compile-cache";
import { collectOldSandboxes } from "./old-sandboxes";

/**
 * Keeps a worker quick and small over hundreds of test files. Returns what to call when this file
 * ends.
 */
export function prepareWorker(): () => void {
  cacheCompiledPackages();
  collectOldSandboxes();
  return closePreviousStorage();
}
