import { afterAll, expect } from "@jest/globals";
import { registerMatchers } from "../matchers/register";
import { closeConnections, loadOutside } from "../sandbox";

loadOutside<typeof import("./compile-cache")>("./jest/compile-cache").cacheCompiledPackages();
const stopWatching = loadOutside<typeof import("./circus-storage")>("./jest/circus-storage").closePreviousStorage();

registerMatchers(expect);

afterAll(() => {
  stopWatching();
  closeConnections();
});
