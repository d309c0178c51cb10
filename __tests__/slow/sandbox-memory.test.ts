// What keeps a worker quick and small over many sandboxes must not show in any of them.
import { AsyncLocalStorage } from "node:async_hooks";
import { feature, project, steps } from "../support/project";
import { run } from "../support/run";

const features = Object.fromEntries(
  [1, 2, 3, 4].map((n) => [`${n}.feature`, feature({ S: "Given all is fresh" })]),
);

test("packages are fresh for each file, and the user's own async storage keeps working", async () => {
  const own = steps(`const storage = new (require("node:async_hooks").AsyncLocalStorage)();
    Given("all is fresh", () => storage.run("mine", async () => {
      await new Promise(setImmediate);
      expect([storage.getStore(), require("counter").next(), typeof gc]).toEqual(["mine", 1, "undefined"]);
      expect(require("counter").list()).toStrictEqual([]);
    }));`);
  const counter = "let count = 0;\nmodule.exports = { next: () => ++count, list: () => [] };";
  const files = { "features/steps/a.js": own, "node_modules/counter/index.js": counter };
  await project({ ...features, ...files }, { isolate: true }).passes(4, ["-i"]);
});

test("the storage that jest-circus opens for a feature file is closed with it", async () => {
  const opening = jest.spyOn(AsyncLocalStorage.prototype, "run");
  const closing = jest.spyOn(AsyncLocalStorage.prototype, "disable");
  await run(features, { isolate: true }, { steps: 'Given("all is fresh", () => {});' });
  // Only jest-circus stores a test.
  const storages = new Set(
    opening.mock.contexts.filter((_, call) => Object(opening.mock.calls[call]?.[0]).test),
  );
  const open = [...storages].filter((storage) => !closing.mock.contexts.includes(storage));
  jest.restoreAllMocks();
  expect({ opened: storages.size, open: open.length }).toEqual({ opened: 4, open: 0 });
});

test("no test file sees a patched Node", async () => {
  const functions = `(() => {
    const { prototype } = require("node:async_hooks").AsyncLocalStorage;
    return [require("node:vm").compileFunction, prototype.run, prototype.getStore];
  })()`;
  const check = `expect(${functions}).toEqual(require("node:vm").runInThisContext("original"))`;
  const files = {
    "spy.cjs": `globalThis.original = ${functions};`,
    "features/steps/a.js": steps(`Given("all is fresh", () => ${check});`),
    "a.test.js": `test("plain", () => ${check});`,
  };
  await project({ ...features, ...files }).passes(5, ["-i"], {
    NODE_OPTIONS: "--require ./spy.cjs",
  });
});
